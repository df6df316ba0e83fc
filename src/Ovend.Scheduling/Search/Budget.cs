namespace Ovend.Scheduling.Search;

/// <summary>
/// What one call of the solver may spend: time, work, and the caller's patience. All its workers share it. Each counts its own work,
/// in steps of its own, so that where it stops does not depend on how the threads were scheduled.
/// </summary>
internal sealed class Budget
{
    private readonly TimeProvider? clock;
    private readonly long started;
    private readonly double ticks;
    private readonly CancellationToken stop;
    private volatile bool ended;

    /// <summary>Starts the clock.</summary>
    public Budget(SearchOptions options, CancellationToken stop)
    {
        if (options.TimeLimit is null && options.Iterations is null && !stop.CanBeCanceled)
        {
            throw new ArgumentException("Nothing would end the search. Give a time limit or a number of iterations.", nameof(options));
        }

        this.stop = stop;
        Iterations = options.Iterations;
        if (options.TimeLimit is { } limit)
        {
            clock = limit.Clock;
            started = clock.GetTimestamp();
            ticks = limit.Length.TotalSeconds * clock.TimestampFrequency;
        }
    }

    private Budget(Budget whole, double share) => (clock, started, ticks, stop, Iterations) =
        (whole.clock, whole.started, whole.ticks * share, whole.stop, (long?)(whole.Iterations * share));

    public long? Iterations { get; }

    /// <summary>With no clock, the plan must depend on neither the machine nor the number of threads.</summary>
    public bool IsReproducible => clock is null;

    /// <summary>Whether the time is up, the caller has cancelled, or a worker has called <see cref="End"/>. Reads the clock.</summary>
    public bool IsOver => ended || stop.IsCancellationRequested || (clock is not null && clock.GetTimestamp() - started >= ticks);

    /// <summary>The limit on work in a search's own steps; <see cref="long.MaxValue"/> if there is none.</summary>
    public long WorkLimit(long workPerIteration) =>
        Iterations is { } count && count < long.MaxValue / workPerIteration ? Math.Max(0, count) * workPerIteration : long.MaxValue;

    /// <summary>The share spent, from 0 to 1, of the time or of the work, whichever is more; 1 once it is over. Reads the clock.</summary>
    public double Spent(long work, long workLimit)
    {
        if (ended || stop.IsCancellationRequested || work >= workLimit)
        {
            return 1;
        }

        var ofTime = clock is null ? 0 : ticks <= 0 ? 1 : (clock.GetTimestamp() - started) / ticks;
        return Math.Min(1, Math.Max(ofTime, (double)work / workLimit));
    }

    /// <summary>The first part of it, for a search that takes all that it is given.</summary>
    public Budget Part(double share) => new(this, share);

    /// <summary>Stops every worker.</summary>
    public void End() => ended = true;
}
