using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model.Text;

namespace Ovend.Control.Handlers;

/// <summary>Changes around the plant: a start, the link to the broker, the daemon's clock, and a restored database.</summary>
internal sealed class SystemEvents(PlantState state, long lastChangeAt)
{
    /// <summary>The subject of the alarm that follows a restore.</summary>
    public const string Database = "database";

    /// <summary>Less is a time service at work, and worth no one's attention.</summary>
    private const long AlarmingJumpMs = 60_000;

    public void Start()
    {
        // Set back while the daemon was stopped, by this much at least. Left alone, it would put off every alarm about a batch.
        if (state.Now < lastChangeAt)
        {
            ShiftClock(state.Now - lastChangeAt);
        }

        // Whatever is still refused will be refused again.
        state.Alarms.Replace(AlarmCodes.BrokerRefused, new Dictionary<string, string>());
    }

    public void Apply(PlantEvent happened)
    {
        switch (happened)
        {
            case WentOnline:
                GoOnline();
                break;
            case WentOffline:
                state.SetOnline(false);
                break;
            case SessionLost:
                var message = "The broker lost the daemon's session, and any message that it had queued. "
                    + "Send again every job and request that has no receipt, and turn on the broker's persistence.";
                state.Alarms.Raise(AlarmCodes.SessionLost, "broker", message);
                break;
            case BrokerRefusal { Message: { } cause } refusal:
                state.Alarms.Raise(AlarmCodes.BrokerRefused, refusal.Topic, cause);
                break;
            case BrokerRefusal lifted:
                state.Alarms.Clear(AlarmCodes.BrokerRefused, lifted.Topic);
                break;
            case ClockSet set:
                ShiftClock(set.ByMs);
                break;
            case Restored:
                PauseAfterRestore();
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(happened), happened, "No handler takes this event.");
        }
    }

    private void GoOnline()
    {
        var trusted = state.Ovens.Where(oven =>
            oven is { State: ControllerState.Idle, StrayBatchId: null } && (oven.IsManual || state.OptionsOf(oven).TrustRetainedStatus));
        state.SetOnline(true);
        foreach (var oven in trusted)
        {
            var session = state.SessionOf(oven.Id);
            (session.IsReady, session.HeardAt) = (true, state.Clock.Steady);
            session.GraceFrom = state.LiveBatch(oven) is { State: BatchStatus.Running, DoneAt: null } ? state.Clock.Steady : null;
            state.Inputs.Changed($"oven {oven.Id} idle");
        }
    }

    private void PauseAfterRestore()
    {
        foreach (var oven in state.Ovens.Where(oven => !oven.Removed))
        {
            state.Put(oven with { Paused = true }, "paused");
        }

        var message = "The database was restored from a backup, and every oven is paused. Complete each lot that was burnt since the "
            + "backup, then unpause the ovens and acknowledge this.";
        state.Alarms.Raise(AlarmCodes.Restored, Database, message);
    }

    private void ShiftClock(long byMs)
    {
        state.Clock.Shift(byMs);
        state.Inputs.Changed("clock set", ofQueue: true);
        foreach (var oven in state.Ovens)
        {
            if (state.BatchInside(oven) is { } batch)
            {
                var burn = batch.Burn with { Since = batch.Burn.Since + byMs };
                batch = batch with { ClockShiftMs = batch.ClockShiftMs + byMs, EndsAt = batch.EndsAt + byMs, DoneAt = batch.DoneAt + byMs };
                state.Put(batch with { Burn = burn }, "clock set");
            }

            var shifted = oven with
            {
                Since = oven.Since + (oven.AwaitsUnloading || state.NotUnloaded(oven.Id).Count > 0 ? byMs : 0),
                StrayEndsAt = oven.StrayEndsAt + byMs,
                ClockAheadMs = state.StatusDate(oven.Id) is null ? 0 : oven.ClockAheadMs - byMs,
            };
            state.Put(shifted, "clock set");
        }

        if (Math.Abs(byMs) >= AlarmingJumpMs)
        {
            var jump = $"{(byMs > 0 ? "forward" : "back")} by {DurationFormatter.FromMs(Math.Abs(byMs))}";
            var message = $"The daemon's clock was set {jump}. No running batch gained time by it. Check that the clock is right.";
            state.Alarms.Raise(AlarmCodes.ClockJump, "clock", message);
        }
    }
}
