using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;

namespace Ovend.Literature.Common;

/// <summary>One call of a method: its random numbers, and what it may still spend. The papers' methods use one thread.</summary>
internal sealed class Run(SearchOptions options, CancellationToken stop = default)
{
    private const long StepsBetweenClockReadings = 20_000;

    private readonly Budget budget = new(options, stop);
    private long iterations;
    private long steps;
    private bool wasOver;
    private decimal? best;

    public SeededRandom Random { get; } = new(options.Seed);

    /// <summary>Whether the time is up or the caller has cancelled. Reads the clock.</summary>
    public bool IsOver => wasOver = wasOver || budget.IsOver;

    /// <summary>Whether another pass of the method's outer loop may begin.</summary>
    public bool CanIterate => !(iterations >= budget.Iterations) && !IsOver;

    /// <summary><see cref="IsOver"/> for inner loops: it reads the clock only when enough small steps have added up.</summary>
    public bool IsOverAfter(long work)
    {
        steps += work;
        if (steps < StepsBetweenClockReadings)
        {
            return wasOver;
        }

        steps = 0;
        return IsOver;
    }

    /// <summary>Begins a pass of the outer loop, if one may begin.</summary>
    public bool TryIterate()
    {
        var can = CanIterate;
        iterations += can ? 1 : 0;
        return can;
    }

    /// <summary>Passes a value on to the caller if it is the best so far.</summary>
    public void Report(decimal value)
    {
        if (!(value >= best))
        {
            best = value;
            options.OnImproved?.Invoke(value);
        }
    }
}
