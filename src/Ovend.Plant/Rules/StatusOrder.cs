using Ovend.Plant.State;

namespace Ovend.Plant.Rules;

/// <summary>
/// Tells a late status from one whose controller has a wrong clock. The first must change nothing; the second must be heard.
/// </summary>
internal sealed class StatusOrder(FloorState state)
{
    private const long ToleranceMs = 5 * 60_000;
    private const long YearMs = 365 * 86_400_000L;

    /// <summary>The status with its times moved to the daemon's clock, or null if it is older than the last.</summary>
    public StatusHeard? Admit(StatusHeard status, OvenRecord oven, bool isFresh)
    {
        var contact = state.ContactWith(oven.Id);
        if (status.At is not { } at)
        {
            contact.FirstOutdated = null;
            return status;
        }

        if (state.StatusDate(oven.Id) is { } last && at < last && !ClockWasSetBack(status, at, last, oven, isFresh))
        {
            // Its next answer shows whether this one was late or its clock has moved.
            contact.FirstOutdated ??= isFresh ? (state.Clock.Steady, at) : null;
            return null;
        }

        contact.FirstOutdated = null;
        state.SetStatusDate(oven.Id, at);
        var aheadMs = at - state.Now;
        if (Math.Abs(aheadMs) <= ToleranceMs)
        {
            state.Alarms.Clear(AlarmCodes.OvenClock, oven.Id);
            return status;
        }

        // A status from the backlog is old by rights.
        if (isFresh || aheadMs > 0)
        {
            var error = $"{Spans.FromMs(Math.Abs(aheadMs))} {(aheadMs > 0 ? "ahead of" : "behind")}";
            state.Alarms.Raise(
                AlarmCodes.OvenClock, oven.Id, $"The clock of {oven.Id} is {error} the daemon's. Set the one that is wrong.");
        }

        return state.Alarms.Stands(AlarmCodes.OvenClock, oven.Id)
            ? status with { At = null, EndsAt = status.EndsAt - aheadMs, Until = status.Until - aheadMs }
            : status;
    }

    private bool ClockWasSetBack(StatusHeard status, long at, long last, OvenRecord oven, bool isFresh)
    {
        var wasCorrected = last > state.Now + ToleranceMs && at <= state.Now + ToleranceMs;

        // No message can name a batch before its command.
        var predatesItsBatch = state.LiveBatch(oven) is { } batch && status.BatchId == batch.Id
            && (batch.State == BatchState.Commanded || status.State is OvenState.Done or OvenState.Aborted)
            && at < batch.CommandedAt - ToleranceMs;
        var wasReset = isFresh && last - at > YearMs;
        return wasCorrected || predatesItsBatch || wasReset || (isFresh && KeepsTicking(at, state.ContactWith(oven.Id)));
    }

    /// <summary>Replayed messages come in a bunch or repeat one date. A clock that was set back runs on beside the daemon's.</summary>
    private bool KeepsTicking(long at, Contact contact)
    {
        if (contact.FirstOutdated is not var (heardAt, dated))
        {
            return false;
        }

        var passedMs = state.Clock.Steady - heardAt;
        if (passedMs < 2 * state.Rules.ResendEveryMs)
        {
            return false;
        }

        contact.FirstOutdated = null;
        return Math.Abs(at - dated - passedMs) <= passedMs / 2;
    }
}
