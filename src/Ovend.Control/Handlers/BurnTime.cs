using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model.Text;

namespace Ovend.Control.Handlers;

/// <summary>When a status was said, by the daemon's clock.</summary>
/// <param name="IsKnown">Otherwise it was said at some time before.</param>
/// <param name="FollowsGap">An earlier one may have been missed.</param>
internal readonly record struct Timing(long At, bool IsKnown, bool FollowsGap);

/// <summary>The one place that counts burn time, and that says what a count is enough for.</summary>
internal sealed class BurnTime(PlantState state)
{
    /// <summary>A sign that the burn has not begun is journalled at most this often in the length of the burn.</summary>
    private const int SignsInABurn = 100;

    /// <summary>Call it before the status is noted as heard.</summary>
    /// <param name="status">With its date by the daemon's clock, if that can be believed.</param>
    public Timing TimingOf(StatusHeard status, bool isFresh)
    {
        var (session, batch) = (state.SessionOf(status.Oven), state.BatchInside(state.Oven(status.Oven)));
        var quietMs = Math.Min(state.Clock.Steady - session.HeardAt ?? long.MaxValue, state.Now - batch?.Burn.Since ?? 0);
        var wasOutOfTouch = !isFresh || session.IsInterrupted || (session.RepeatsItself && quietMs > state.Options.AllowanceMs);

        // Whoever kept this status for the daemon has kept those before it too.
        var wasQueued = status is { At: { } at, Delivery: not Delivery.Retained }
            && (!state.IsOnline || state.Now - at > AllowanceMs(batch?.BurnMs ?? 0));

        // A stop that was told while the daemon was away may have come at once.
        var isStop = status.State is ControllerState.Down or ControllerState.Loading;
        var undatedAt = isStop && !isFresh && !state.IsOnline ? state.OfflineSince : state.Now;
        var followsGap = wasOutOfTouch && !wasQueued && !status.IsDirect;
        return new(status.At ?? undatedAt, IsKnown: isFresh || status.At is not null, followsGap);
    }

    /// <summary>The batch as it is once its oven has said this.</summary>
    public BatchRecord After(BatchRecord batch, ControllerState said, Timing timing)
    {
        var (burn, at) = (batch.Burn, timing.At);
        var addsNothing = burn.Phase == BurnPhase.Waiting
            && (!timing.IsKnown || at - burn.Since <= Math.Max(AllowanceMs(batch.BurnMs), batch.BurnMs / SignsInABurn));
        var after = said switch
        {
            ControllerState.Running => burn.Run(at, timing.FollowsGap),
            ControllerState.Idle or ControllerState.Loading when !burn.HasBegun =>
                addsNothing ? burn : burn.Stop(at, BurnPhase.Waiting),
            ControllerState.Idle or ControllerState.Loading or ControllerState.Down when burn.Phase != BurnPhase.Stopped =>
                burn.Stop(at, BurnPhase.Stopped),
            _ when said.IsOutcome() && burn.Phase != BurnPhase.Stopped =>
                burn.Run(at, timing.FollowsGap || (said == ControllerState.Done && !burn.HasBegun)).Stop(at, BurnPhase.Stopped),
            _ => burn,
        };
        var (ranMs, stoppedAt) = (after.CountedMs - burn.CountedMs, batch.SinceCommandMs(after.Since));
        var runs = ranMs > 0 && batch.Band is not null ? [.. batch.Runs, new(stoppedAt - ranMs, stoppedAt)] : batch.Runs;
        return batch with { Burn = after, Runs = runs };
    }

    /// <summary>Counts a status towards the batch that the oven has, commanded or withdrawn, and gives that batch.</summary>
    public BatchRecord? Count(OvenRecord oven, ControllerState said, Timing timing) =>
        state.BatchInside(oven) is { } batch ? Count(batch, said, timing) : null;

    public BatchRecord Count(BatchRecord batch, ControllerState said, Timing timing)
    {
        var after = After(batch, said, timing);
        if (after.Burn != batch.Burn)
        {
            var isRunning = after.Burn.Phase == BurnPhase.Running;
            after = isRunning ? after with { EndsAt = Math.Max(after.EndsAt, SoonestEnd(after, timing.At)) } : after;
            state.Put(after, isRunning ? "burn started" : after.Burn.HasBegun ? "burn stopped" : "not burning");
        }

        WatchForOverBurn(after, timing.At);
        return after;
    }

    /// <summary>When it can have had its time, and someone is there to unload it.</summary>
    public long SoonestEnd(BatchRecord batch, long at) => state.Options.Staffed(at + batch.BurnMs - batch.Burn.Ms(at) + batch.LostMs);

    public Measurement Measure(BatchRecord batch, long at) =>
        (state.LogOf(batch)?.Stretches ?? new(batch.GapMs)).Measure(batch.RunsUntil(at));

    /// <summary>The part of the timed count that its readings show to be below the band.</summary>
    public long KnownColdMs(BatchRecord batch) => batch.IsMeasured ? Measure(batch, state.Now).BelowMs : 0;

    /// <summary>The batch with what its readings show if it ends then.</summary>
    public BatchRecord Measured(BatchRecord batch, long at)
    {
        var burnFrom = batch.RunsUntil(at + 1).Select(run => (long?)run.From).FirstOrDefault();

        // The word that it has the lots may have come late, and an oven overshoots just as it begins.
        var wasAbove = batch.StartedAt - batch.CommandedAt - batch.ClockShiftAtStartMs - state.Options.AllowanceMs is { } loadedFrom
            && state.LogOf(batch)?.Stretches.WasAbove(loadedFrom, burnFrom) == true;
        var found = batch.IsMeasured ? Measure(batch, at) : (Measurement?)null;
        return batch with { IsOverheated = batch.IsOverheated || wasAbove, MeasuredMs = found?.InsideMs, LostMs = found?.LostMs ?? 0 };
    }

    /// <summary>Whether every count that an ended batch has shows that much time.</summary>
    public bool Shows(BatchRecord batch, long neededMs)
    {
        var timedMs = batch.Burn.CountedMs;

        // A burn begins and ends between two readings. But no time that is known to be lost is let off.
        var allowanceMs = Math.Min(state.Options.AllowanceMs + batch.GapMs, neededMs / 10);
        var isMeasured = !(batch.MeasuredMs + allowanceMs < neededMs) && batch.LostMs <= Math.Max(0, timedMs - neededMs);

        // The controller's own count is late for nobody, but may be cut to whole seconds.
        return Covers(timedMs, neededMs) && isMeasured && !(batch.ReportedMs + 999 < neededMs);
    }

    /// <summary>Whether it has a count that shows what it has had, and not only the most that it can have had.</summary>
    public bool HasOwnCount(BatchRecord batch) => batch.IsMeasured || (batch.ReportedMs is not null && IsPossible(batch, batch.ReportedMs));

    /// <summary>The burn time of the jobs that it still has.</summary>
    public long NeededMs(BatchRecord batch) => state.JobsIn(batch).Select(job => job.RemainingMs).DefaultIfEmpty().Max();

    /// <summary>Whether a burn of this count can have lasted that long.</summary>
    public bool Covers(long countedMs, long neededMs) => countedMs + AllowanceMs(neededMs) >= neededMs;

    /// <summary>Whether the oven's <c>done</c> is to be believed, by the time that has passed.</summary>
    public bool AllowsDone(BatchRecord batch) =>
        state.Options.OnShortRun == ShortRunPolicy.Complete || Covers(batch.Burn.CountedMs, NeededMs(batch));

    /// <summary>Whether the count shows the full time by itself, as it must where no controller vouches for it.</summary>
    public bool ShowsFullTime(BatchRecord batch, long at) =>
        (!batch.HadOutage && Covers(LeastMs(batch, at), NeededMs(batch)))
        || (batch.IsMeasured && Shows(Measured(batch, at), NeededMs(batch)));

    /// <summary>Whether the daemon saw next to nothing of the burn, as when its start and its end came together.</summary>
    public bool IsAllAssumed(BatchRecord batch) => state.Options.OnShortRun == ShortRunPolicy.Hold && batch.Burn.AssumedMs > 0
        && batch.Burn.CountedMs - batch.Burn.AssumedMs <= Math.Max(AllowanceMs(batch.BurnMs), state.Options.ResendEveryMs);

    /// <summary>None if the status names no batch and this one was not seen to burn, as it may then be an earlier one's.</summary>
    public long? CreditOf(StatusHeard status, BatchRecord batch) => status.BatchId is null && IsAllAssumed(batch) ? null : status.CreditMs;

    /// <summary>A credit beyond the count is cut to it. One for more time than has passed at all shows a controller at fault.</summary>
    public bool AllowsCredit(BatchRecord batch, long? creditMs) =>
        state.Options.OnShortRun == ShortRunPolicy.Complete || IsPossible(batch, creditMs);

    /// <summary>Whether a lot that goes in now misses no more than the allowance.</summary>
    public bool HasBarelyBegun(BatchRecord batch) => batch.Burn.Ms(state.Now) <= AllowanceMs(batch.BurnMs);

    /// <summary>The job once it has left the batch, with the credit that the controller gave.</summary>
    public JobRecord Credited(JobRecord job, BatchRecord batch, long creditMs)
    {
        var countedMs = WithoutWait(batch, state.Now);

        // Credit comes in whole seconds.
        var mostMs = Math.Min((countedMs + 500) / 1000 * 1000, batch.MeasuredMs ?? long.MaxValue);
        creditMs = state.Options.OnShortRun == ShortRunPolicy.Hold ? Math.Min(creditMs, mostMs) : creditMs;

        // Time at a lower temperature does no harm, and must not keep a lot from the rest of its burn.
        countedMs = Math.Min(countedMs, batch.Burn.Ms(state.Now) - KnownColdMs(batch));
        return job with
        {
            CreditedMs = Math.Min(job.Spec.Duration, job.CreditedMs + (batch.HasRecipeOf(job.Spec) ? creditMs : 0)),
            ExposedMs = job.ExposedMs + Math.Max(creditMs, countedMs),
        };
    }

    /// <summary>What messages may be late by, and timers may differ by. A short burn gets less, so that it is still checked.</summary>
    public long AllowanceMs(long burnMs) => Math.Min(state.Options.AllowanceMs, burnMs / 10);

    /// <summary>Without what was assumed, and without the ramp, which many controllers report as running.</summary>
    private static long LeastMs(BatchRecord batch, long at) =>
        Math.Min(batch.Burn.Ms(at), batch.SinceStartMs(at) - batch.HandlingMs) - batch.Burn.AssumedMs;

    /// <summary>The count, but only the batch's own time if that was up with nobody there: the burn then stopped by itself.</summary>
    private long WithoutWait(BatchRecord batch, long at)
    {
        var (countedMs, countedTo) = (batch.Burn.Ms(at), batch.Burn.Phase == BurnPhase.Running ? at : batch.Burn.Since);
        var timeUp = countedTo - (countedMs - batch.BurnMs);
        var dueOut = Math.Min(countedTo, timeUp + batch.HandlingMs + state.Options.OverdueAfterMs);
        return countedMs > batch.BurnMs && !state.Options.IsStaffedThroughout(timeUp, dueOut) ? batch.BurnMs : countedMs;
    }

    private bool IsPossible(BatchRecord batch, long? claimMs) => !(claimMs > batch.SinceCommandMs(state.Now) + 1000);

    private void WatchForOverBurn(BatchRecord batch, long at)
    {
        var burntMs = Math.Min(LeastMs(batch, at), WithoutWait(batch, at));
        burntMs = Math.Min(burntMs, batch.Burn.Ms(at) - KnownColdMs(batch));
        foreach (var job in burntMs > 0 ? state.JobsOf(batch) : [])
        {
            if (job.BatchId == batch.Id && job.Spec.MaxDuration is { } most && job.ExposedMs + burntMs > most + AllowanceMs(most))
            {
                var message = $"{job.Id} has burnt for {DurationFormatter.FromMs(job.ExposedMs + burntMs)}, "
                    + $"of at most {DurationFormatter.FromMs(most)}. "
                    + $"Stop batch {batch.Id} in {batch.Oven} if it still runs. Check the lot before it ships, then acknowledge this.";
                state.Alarms.Raise(AlarmCodes.OverBurn, job.Id, message);
            }
        }
    }
}
