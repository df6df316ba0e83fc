namespace Ovend.Scheduling.General.Bounds;

/// <summary>Equal steps from 0 to the horizon. No batch is shorter than a step.</summary>
internal sealed record TimeGrid(long Step, long Horizon)
{
    public int Steps { get; } = (int)(Horizon / Step) + 1;

    public long TimeOf(int step) => step * Step;

    public int StepOf(long time) => (int)(time / Step);
}
