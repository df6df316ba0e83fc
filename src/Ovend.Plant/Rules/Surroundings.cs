using Ovend.Plant.State;
using Ovend.Scheduling.Model;

namespace Ovend.Plant.Rules;

/// <summary>Changes around the floor: new settings, the link to the broker, and the daemon's clock.</summary>
internal sealed class Surroundings(FloorState state)
{
    /// <summary>Less is a time service at work, and worth no one's attention.</summary>
    private const long AlarmingJumpMs = 60_000;

    public void Start()
    {
        foreach (var spec in state.Rules.Ovens.Select(oven => oven.Spec))
        {
            if (state.FindOven(spec.Id) is not { } oven)
            {
                state.Put(new OvenRecord(spec, state.Now) { Family = spec.Family }, "added");
            }
            else if (oven.Removed || !AreAlike(oven.Spec, spec))
            {
                var family = spec.Family == oven.Spec.Family ? oven.Family : spec.Family;
                state.Put(oven with { Spec = spec, Family = family, Removed = false }, "settings changed");
            }
        }

        foreach (var oven in state.Ovens.ExceptBy(state.Rules.Ovens.Select(rules => rules.Spec.Id), oven => oven.Id))
        {
            state.Put(oven with { Removed = true }, "removed");
            state.Alarms.Clear(AlarmCodes.OvenClock, oven.Id);
        }
    }

    public void Apply(FloorEvent happened)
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
            case ClockSet set:
                ShiftClock(set.ByMs);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(happened), happened, "The floor has no rule for this event.");
        }
    }

    private static bool AreAlike(Oven one, Oven other) =>
        one == other with { Families = one.Families, Downtime = one.Downtime }
        && (one.Families ?? []).SequenceEqual(other.Families ?? [])
        && one.Downtime.SequenceEqual(other.Downtime);

    private void GoOnline()
    {
        var trusted = state.Ovens.Where(oven => oven is { State: OvenState.Idle, StrayBatchId: null } && state.RulesOf(oven).TrustRetainedStatus);
        state.SetOnline(true);
        foreach (var oven in trusted)
        {
            var contact = state.ContactWith(oven.Id);
            (contact.IsReady, contact.HeardAt) = (true, state.Clock.Steady);
            contact.GraceFrom = state.LiveBatch(oven) is { State: BatchState.Running } ? state.Clock.Steady : null;
            state.Inputs.Changed($"oven {oven.Id} idle");
        }
    }

    private void ShiftClock(long byMs)
    {
        state.Clock.Shift(byMs);
        state.Inputs.Changed("clock set", ofQueue: true);
        foreach (var oven in state.Ovens)
        {
            if (state.LiveBatch(oven) is { } batch)
            {
                state.Put(batch with { ClockShiftMs = batch.ClockShiftMs + byMs, EndsAt = batch.EndsAt + byMs }, "clock set");
            }

            state.Put(oven.AwaitsUnloading ? oven with { Since = oven.Since + byMs } : oven, "clock set");
        }

        if (Math.Abs(byMs) >= AlarmingJumpMs)
        {
            var jump = $"{(byMs > 0 ? "forward" : "back")} by {Spans.FromMs(Math.Abs(byMs))}";
            var message = $"The daemon's clock was set {jump}. No running batch gained or lost time by it. Check that the clock is right.";
            state.Alarms.Raise(AlarmCodes.ClockJump, "clock", message);
        }
    }
}
