using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model.Text;

namespace Ovend.Control.Handlers;

/// <summary>
/// Tells a late status from one whose controller has a wrong clock. The first is dated rightly, or changes nothing; the second
/// must be heard as of now.
/// </summary>
internal sealed class ControllerClocks(PlantState state)
{
    /// <summary>Less is the rounding of dates and the ordinary delay of messages.</summary>
    public const long NoiseMs = 2000;

    private const long ToleranceMs = 5 * 60_000;
    private const long QuarterHourMs = 15 * 60_000;
    private const long YearMs = 365 * 86_400_000L;

    /// <summary>The status with its times moved to the daemon's clock, or null if it is older than the last.</summary>
    public StatusHeard? Admit(StatusHeard status, OvenRecord oven, bool isFresh)
    {
        var (session, last) = (state.SessionOf(oven.Id), state.StatusDate(oven.Id));
        StatusHeard Undated(long aheadMs) => Corrected(status with { At = null }, oven, aheadMs);
        if (status.At is not { } at || MayBeWill(status, last, oven))
        {
            session.FirstOutdated = status.At is null ? null : session.FirstOutdated;
            return Undated(oven.ClockAheadMs);
        }

        var aheadMs = at - state.Now;
        if (WasNeverSet(at))
        {
            Warn(oven, aheadMs, isFresh);
            return Undated(aheadMs);
        }

        if (at < last && !WasSetBack(status, at, last.Value, oven, isFresh))
        {
            // Its next answer shows whether this one was late or its clock has moved.
            session.FirstOutdated ??= isFresh ? (state.Clock.Steady, at) : null;
            return null;
        }

        session.FirstOutdated = null;
        state.SetStatusDate(oven.Id, at);
        Warn(oven, aheadMs, isFresh && status.State != ControllerState.Offline);
        return at == last && HasStopped(status, at, oven, isFresh)
            ? Undated(aheadMs)
            : Corrected(status with { At = SaidAt(at, UpdateOffset(status, at, last, oven, isFresh)) }, oven, aheadMs);
    }

    /// <summary>An MQTT will is dated when it is set, and not when it is sent.</summary>
    private bool MayBeWill(StatusHeard status, long? last, OvenRecord oven) => status.State.IsOutage()
        && (status.At <= last || status.At - oven.ClockAheadMs < state.LiveBatch(oven)?.Burn.Since - NoiseMs);

    /// <summary>Such a date is a round one, like the midnight that began 1970 or 1990 in some zone.</summary>
    private bool WasNeverSet(long at) => state.Now - at > YearMs && at % QuarterHourMs == 0;

    /// <summary>Whether a status with the same date as the last shows that the clock stands still.</summary>
    private bool HasStopped(StatusHeard status, long at, OvenRecord oven, bool isFresh)
    {
        var session = state.SessionOf(oven.Id);
        if (isFresh && status.State == oven.State && at - state.Now < oven.ClockAheadMs - NoiseMs)
        {
            session.StoppedDate = at;
        }

        return at == session.StoppedDate || Math.Abs(oven.ClockAheadMs) > ToleranceMs;
    }

    /// <summary>Measures how far the clock is ahead again if it has moved, and gives the figure that now holds.</summary>
    private long UpdateOffset(StatusHeard status, long at, long? last, OvenRecord oven, bool isFresh)
    {
        var session = state.SessionOf(oven.Id);
        var firstLagging = session.FirstLagging;
        if (!(at < last || HasMoved(status, at, oven, isFresh)))
        {
            return oven.ClockAheadMs;
        }

        // If it lagged already when it dated the start of the burn, that start moves with it.
        if (at > last && state.LiveBatch(oven) is { Burn.Phase: BurnPhase.Running } batch && firstLagging is var (heardAt, dated)
            && Math.Abs(dated - oven.ClockAheadMs - batch.Burn.Since) <= NoiseMs)
        {
            var since = Math.Max(batch.Burn.Since, heardAt + state.Now - state.Clock.Steady);
            state.Put(batch with { Burn = batch.Burn with { Since = since } }, "clock compared");
        }

        session.FirstLagging = null;
        state.Put(oven with { ClockAheadMs = at - state.Now }, "clock compared");
        return at - state.Now;
    }

    /// <summary>By the daemon's clock. A date in whole seconds may stand for any instant of that second.</summary>
    private long SaidAt(long at, long aheadMs) => Math.Min(state.Now, at - aheadMs + (at % 1000 == 0 ? 999 : 0));

    /// <summary>An end further off than any job may take, or before the batch's command, is a PLC's word for "not set".</summary>
    private StatusHeard Corrected(StatusHeard status, OvenRecord oven, long aheadMs)
    {
        var errorMs = state.Alarms.IsActive(AlarmCodes.OvenClock, oven.Id) && Math.Abs(aheadMs) > ToleranceMs ? aheadMs : 0;
        var earliest = state.Now - (state.LiveBatch(oven)?.SinceCommandMs(state.Now) ?? 0) - ToleranceMs;
        long? IfSet(long? instant) => instant - errorMs is { } end && end >= earliest && end <= state.Now + (2 * YearMs) ? end : null;
        return status with { EndsAt = IfSet(status.EndsAt), Until = IfSet(status.Until) };
    }

    private void Warn(OvenRecord oven, long aheadMs, bool isFresh)
    {
        if (Math.Abs(aheadMs) <= ToleranceMs)
        {
            state.Alarms.Clear(AlarmCodes.OvenClock, oven.Id);
        }

        // A status from the backlog is old by rights, and so is a will.
        else if (isFresh || aheadMs > 0)
        {
            var error = $"{DurationFormatter.FromMs(Math.Abs(aheadMs))} {(aheadMs > 0 ? "ahead of" : "behind")}";
            state.Alarms.Raise(
                AlarmCodes.OvenClock, oven.Id, $"The clock of {oven.Id} is {error} the daemon's. Set the one that is wrong.");
        }
    }

    private bool WasSetBack(StatusHeard status, long at, long last, OvenRecord oven, bool isFresh)
    {
        var wasCorrected = last > state.Now + ToleranceMs && at <= state.Now + ToleranceMs;

        // No message can name a batch before its command.
        var predatesItsBatch = state.LiveBatch(oven) is { } batch && status.BatchId == batch.Id
            && (batch.State == BatchStatus.Commanded || status.State is ControllerState.Done or ControllerState.Aborted)
            && at < batch.CommandedAt - ToleranceMs;
        var wasReset = status.Delivery != Delivery.Retained && last - at > YearMs;
        var session = state.SessionOf(oven.Id);
        return wasCorrected || predatesItsBatch || wasReset
            || (isFresh && KeepsTime(at, session.FirstOutdated, () => session.FirstOutdated = null));
    }

    /// <summary>Whether a status that is in order shows the clock to be elsewhere than it was thought to be.</summary>
    private bool HasMoved(StatusHeard status, long at, OvenRecord oven, bool isFresh)
    {
        var (session, lagMs) = (state.SessionOf(oven.Id), state.Now - (at - oven.ClockAheadMs));
        if (lagMs <= NoiseMs)
        {
            session.FirstLagging = null;
            return lagMs < -NoiseMs;
        }

        var predatesItsBatch = state.LiveBatch(oven) is { } batch && lagMs > batch.SinceCommandMs(state.Now) + NoiseMs
            && (status.BatchId is null ? status.State is ControllerState.Loading or ControllerState.Running : status.BatchId == batch.Id);
        var keepsTime = isFresh && KeepsTime(at, session.FirstLagging, () => session.FirstLagging = null);
        session.FirstLagging ??= isFresh ? (state.Clock.Steady, at) : null;
        return predatesItsBatch || keepsTime;
    }

    /// <summary>Late messages come in a bunch or repeat one date. A clock that is behind runs on beside the daemon's.</summary>
    /// <param name="forget">Called once the first status has served for a comparison.</param>
    private bool KeepsTime(long at, (long HeardAt, long Dated)? first, Action forget)
    {
        if (first is not var (heardAt, dated) || state.Clock.Steady - heardAt is var passedMs && passedMs < 2 * state.Options.ResendEveryMs)
        {
            return false;
        }

        forget();
        return Math.Abs(at - dated - passedMs) <= Math.Min(passedMs / 2, 2 * NoiseMs);
    }
}
