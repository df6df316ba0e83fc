using Ovend.Formats.Errors;
using Ovend.Model;

namespace Ovend.Simulation;

/// <summary>The daemon counts milliseconds and plans in seconds. So a problem's tick, of whatever unit, is simulated as a second.</summary>
internal static class SimulatedTimes
{
    public const long TickMs = 1000;

    private const decimal MostTicks = 1e15m;

    /// <exception cref="InputException">Its times would overflow in milliseconds.</exception>
    public static Problem InMilliseconds(Problem problem)
    {
        var floor = problem.Floor;
        var overhead = (decimal)problem.Ovens.Select(oven => oven.Handling).Append(0).Max()
            + floor.Setups.Values.Concat(floor.Changeovers.Select(pair => pair.Time)).Append(0).Max()
            + (floor.Staffing is PeriodicStaffing periodic ? 2m * periodic.Every : 0);
        var instants = problem.Jobs.SelectMany(job => (long[])[job.Release, Math.Abs(job.Due ?? 0)])
            .Concat(problem.Ovens.SelectMany(oven => oven.Downtime.Select(window => window.To).Append(oven.AvailableFrom)));
        if (instants.Append(0).Max() + problem.Jobs.Sum(job => job.Duration + overhead) > MostTicks)
        {
            throw new InputException("the times have too many digits to simulate; round them, or use a larger unit");
        }

        return problem with
        {
            Jobs = [.. problem.Jobs.Select(InMilliseconds)],
            Ovens = [.. problem.Ovens.Select(InMilliseconds)],
            Floor = floor with
            {
                Setups = floor.Setups.ToDictionary(setup => setup.Key, setup => setup.Value * TickMs),
                Changeovers = [.. floor.Changeovers.Select(pair => pair with { Time = pair.Time * TickMs })],
                Staffing = floor.Staffing is { } staffing ? new ScaledStaffing(staffing, TickMs) : null,
            },
        };
    }

    private static Job InMilliseconds(Job job) => job with
    {
        Duration = job.Duration * TickMs,
        Due = job.Due * TickMs,
        Release = Math.Max(0, job.Release) * TickMs,
        MaxDuration = job.MaxDuration is { } most ? Math.Min(most, (long)MostTicks) * TickMs : null,
    };

    private static Oven InMilliseconds(Oven oven) => oven with
    {
        Handling = oven.Handling * TickMs,
        AvailableFrom = oven.AvailableFrom * TickMs,
        AvailableUntil = oven.AvailableUntil is { } until ? Math.Min(until, (long)MostTicks) * TickMs : null,
        Downtime = [.. oven.Downtime.Select(window => new Window(Math.Max(0, window.From) * TickMs, Math.Max(0, window.To) * TickMs))],
    };
}
