using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model.Text;

namespace Ovend.Control.Handlers;

/// <summary>Watches the ovens' delays: polls the quiet ones, and raises and clears the alarms about them.</summary>
internal sealed class OvenWatch(PlantState state)
{
    /// <summary>The alarms that make an oven unreliable.</summary>
    public static readonly string[] Codes =
        [AlarmCodes.OvenSilent, AlarmCodes.UnconfirmedCommand, AlarmCodes.BatchOverdue, AlarmCodes.NotUnloaded, AlarmCodes.OvenRemoved];

    private PlantOptions Options => state.Options;

    private PlantClock Clock => state.Clock;

    public void Review()
    {
        // With no link, silence says nothing about an oven.
        if (!state.IsOnline)
        {
            return;
        }

        foreach (var oven in state.Ovens)
        {
            var session = state.SessionOf(oven.Id);
            var isUnreliable = false;
            foreach (var code in Codes)
            {
                if (AlarmMessage(code, oven, session) is { } message)
                {
                    state.Alarms.Raise(code, oven.Id, message);
                    isUnreliable = true;
                }
                else
                {
                    state.Alarms.Clear(code, oven.Id);
                }
            }

            if (state.Alarms.IsActive(AlarmCodes.OvenSilent, oven.Id))
            {
                state.NoteOutage(oven);
            }

            isUnreliable |= (oven.IsManual ? oven.State == ControllerState.Unknown : session.HeardAt is null)
                && Clock.Passed(Options.ResendEveryMs, session.Since);
            isUnreliable |= oven.StrayBatchId is not null
                && (oven.StrayEndsAt is not { } end || HaveHad(Options.OverdueAfterMs, end));
            if (isUnreliable != session.IsUnreliable)
            {
                session.IsUnreliable = isUnreliable;
                state.Inputs.Changed($"oven {oven.Id} {(isUnreliable ? "in doubt" : "back in service")}");
            }

            PollIfDue(oven, session);
        }
    }

    /// <summary>The alarm's message if its cause is there.</summary>
    private string? AlarmMessage(string code, OvenRecord oven, ControllerSession session)
    {
        var batch = state.LiveBatch(oven);

        // People confirm a batch when they have loaded it, which takes them as long as unloading one.
        var confirmMs = Math.Max(Options.UnconfirmedAfterMs, oven.IsManual ? Options.UnloadWithinMs + oven.Spec.Handling : 0);
        return code switch
        {
            AlarmCodes.OvenRemoved when oven.Removed && batch is not null =>
                $"{oven.Id} is no longer in the settings, but has batch {batch.Id}. Let it finish, or withdraw the batch.",
            AlarmCodes.OvenSilent when !oven.Removed && !oven.IsManual && IsSilent(oven, session) => session.FirstOutdated is null
                ? $"{oven.Id} has not answered for {DurationFormatter.FromMs(Options.SilentAfterMs)}. "
                    + "Check its controller and its link to the broker."
                : $"For {DurationFormatter.FromMs(Options.SilentAfterMs)} every status of {oven.Id} was dated before its last. "
                    + "Set its clock.",
            AlarmCodes.UnconfirmedCommand when batch is { State: BatchStatus.Commanded }
                && HaveHad(confirmMs, batch.CommandedAt + batch.ClockShiftMs) =>
                $"{oven.Id} has not confirmed batch {batch.Id}. {(oven.IsManual ? "Load it, and report that" : "Check its controller")}. "
                + "If the batch never ran, withdraw it.",
            AlarmCodes.UnconfirmedCommand when oven.StrayBatchId is { } withdrawn && state.HasJobsUnder(new(Hold.UntilIdle, withdrawn))
                && Clock.Passed(confirmMs, session.WithdrawnAt ?? session.Since) =>
                $"{oven.Id} has not said idle since batch {withdrawn} was withdrawn. If the lots are not inside, request resume for each.",
            AlarmCodes.BatchOverdue when batch is { State: BatchStatus.Running } && HaveHad(Options.OverdueAfterMs, batch.EndsAt) =>
                $"Batch {batch.Id} is still in {oven.Id}, {DurationFormatter.FromMs(Options.OverdueAfterMs)} after its end. "
                + "Check the oven.",
            AlarmCodes.NotUnloaded when oven.State != ControllerState.Loading && state.NotUnloaded(oven.Id) is [_, ..] jobs
                && HaveHad(Options.UnloadWithinMs, oven.Since) =>
                $"{oven.Id} aborted {JobRecord.List(jobs)}, and is not idle yet. They go to no other oven until it is. Unload it. "
                + "If it cannot say idle, take the lots out, then request hold and resume for each.",
            AlarmCodes.NotUnloaded when !oven.Removed && oven.AwaitsUnloading && HaveHad(Options.UnloadWithinMs, oven.Since) =>
                $"{oven.Id} said {oven.State.Name()} {DurationFormatter.FromMs(Math.Max(0, state.Now - oven.Since) / 1000 * 1000)} ago, "
                + "and is not idle yet. Unload it.",
            _ => null,
        };
    }

    /// <summary>Whether people have had this long since then. If not, it sets a timer.</summary>
    private bool HaveHad(long delayMs, long since) => Clock.Reached(Options.AfterStaffed(since, delayMs));

    private bool IsSilent(OvenRecord oven, ControllerSession session)
    {
        // An alarm from before a restart stands until the oven is heard. One that said it is offline has given notice.
        var wasSilent = session.HeardAt is null && state.Alarms.IsActive(AlarmCodes.OvenSilent, oven.Id);
        return Options.SilentAfterMs > 0 && !(oven.IsOut && oven.Until > state.Now)
            && (wasSilent || Clock.Passed(Options.SilentAfterMs, session.HeardAt ?? session.Since));
    }

    private void PollIfDue(OvenRecord oven, ControllerSession session)
    {
        // A running that was lost must be made good within the allowance.
        var quietMs = state.LiveBatch(oven) is { Burn.Phase: not BurnPhase.Running } ? Options.ResendEveryMs : Options.SilentAfterMs / 2;
        var isWanted = !session.HasAnswered || session.GraceFrom is not null || session.FirstOutdated is not null
            || (session.RepeatedBatchReport is var (batch, since, _) && batch != oven.StrayBatchId
                && Clock.Passed(Options.ResendEveryMs, since))
            || (Options.SilentAfterMs > 0 && Clock.Passed(quietMs, session.HeardAt ?? session.Since));
        if (!isWanted || oven.IsManual || oven is { Removed: true, BatchId: null, StrayBatchId: null })
        {
            return;
        }

        if (session.PolledAt is not { } last || Clock.Passed(Options.ResendEveryMs, last))
        {
            state.Send(new Poll(oven.Id));
            session.PolledAt = Clock.Steady;
            Clock.WakeAfter(Options.ResendEveryMs, Clock.Steady);
        }
    }
}
