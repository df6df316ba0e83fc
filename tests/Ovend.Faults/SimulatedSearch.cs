using Ovend.Plant;
using Ovend.Plant.Planning;
using Ovend.Scheduling.Checking;

namespace Ovend.Faults;

internal enum SearchFault
{
    None,
    Throws,
    Hangs,
    BreaksARule,
}

/// <summary>The real search, bounded by iterations, with its answer put off in simulated time.</summary>
internal sealed class SimulatedSearch(Timeline time, Action<FloorEvent> answer)
{
    private PlanRequest? running;

    public SearchFault Fault { get; set; }

    public void Start(PlanRequest request)
    {
        running = Fault == SearchFault.Hangs ? null : request;
        time.After(time.Between(1, Timeline.Second), () => Answer(request));
    }

    public void Finish()
    {
        var request = running;
        time.After(time.Between(1, 20), () => Answer(request));
    }

    public void Abandon() => running = null;

    private void Answer(PlanRequest? request)
    {
        if (request is not null && request == running)
        {
            running = null;
            answer(Fault == SearchFault.Throws ? new SearchFailed(request, "it threw") : Search(request));
        }
    }

    private FloorEvent Search(PlanRequest request)
    {
        var found = Planner.Search(request, new() { Iterations = 0 }, CancellationToken.None);
        if (Fault != SearchFault.BreaksARule || found.Plan.Batches is not [var first, ..] batches)
        {
            return new PlanFound(found);
        }

        try
        {
            return new PlanFound(new(request, found.Plan with { Batches = [first, .. batches] }));
        }
        catch (InvalidPlanException fault)
        {
            return new SearchFailed(request, fault.Message);
        }
    }
}
