namespace Ovend.Model;

/// <summary>
/// Maps fine times, such as epoch milliseconds, to a problem's ticks and back. Rounding errs on the safe side: nothing gets shorter,
/// is released sooner or falls due later.
/// </summary>
/// <param name="Origin">The fine time of the problem's present.</param>
/// <param name="Tick">The fine units in one tick.</param>
internal readonly record struct TimeFrame(long Origin, long Tick)
{
    /// <summary>Whole seconds from an instant in epoch milliseconds.</summary>
    public static TimeFrame SecondsFrom(long nowMs) => new(nowMs / 1000 * 1000, 1000);

    public long FromTicks(long ticks) => Origin + (ticks * Tick);

    public Problem ToTicks(Problem problem)
    {
        var frame = this;
        return problem with
        {
            Jobs = [.. problem.Jobs.Select(ToTicks)],
            Ovens = [.. problem.Ovens.Select(ToTicks)],
            Floor = ToTicks(problem.Floor),
            BoardsInUse =
            [
                .. problem.BoardsInUse.Select(
                    use => use with { From = frame.Down(use.From - frame.Origin), To = frame.NotBefore(use.To) }),
            ],
        };
    }

    public ShopFloor ToTicks(ShopFloor floor)
    {
        var frame = this;
        return floor with
        {
            Setups = floor.Setups.ToDictionary(setup => setup.Key, setup => frame.Up(setup.Value)),
            Changeovers = [.. floor.Changeovers.Select(changeover => changeover with { Time = frame.Up(changeover.Time) })],
            Staffing = floor.Staffing is { } fine ? new StaffingInTicks(fine, frame) : null,
        };
    }

    public Job ToTicks(Job job) => job with
    {
        Duration = Up(job.Duration),
        Due = job.Due is { } due ? Down(due - Origin) : null,
        Release = NotBefore(job.Release),
        MaxDuration = job.MaxDuration is { } most ? Math.Max(Down(most), Up(job.Duration)) : null,
    };

    public Oven ToTicks(Oven oven)
    {
        var frame = this;
        return oven with
        {
            Handling = Up(oven.Handling),
            AvailableFrom = NotBefore(oven.AvailableFrom),
            AvailableUntil = oven.AvailableUntil is { } until ? Down(until - Origin) : null,
            Downtime =
            [
                .. oven.Downtime
                    .Where(window => window.To > frame.Origin)
                    .Select(window => new Window(frame.Down(window.From - frame.Origin), frame.NotBefore(window.To))),
            ],
        };
    }

    /// <summary>A fine span in ticks, rounded up.</summary>
    public long Up(long span) => -Down(-span);

    public long Down(long span) => (span / Tick) - (span % Tick < 0 ? 1 : 0);

    private long NotBefore(long instant) => instant <= Origin ? 0 : Up(instant - Origin);
}
