using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model.Text;

namespace Ovend.Control.Handlers;

/// <summary>Works out what a controller's status is about, applies it to the oven, and passes it on to the batch.</summary>
internal sealed class Statuses(
    PlantState state, BurnTime burnTime, LiveBatches liveBatches, StrayBatches strays, OwnBatches ownBatches, Readings readings)
{
    private readonly ControllerClocks clocks = new(state);

    public static string NoSuchOven(string id) => $"There is no oven '{id}'. Correct the topic, or add the oven to the settings.";

    public Verdict Apply(StatusHeard heard)
    {
        if (state.FindOven(heard.Oven) is not { } oven || oven is { Removed: true, BatchId: null, StrayBatchId: null })
        {
            var verdict = Verdict.Rejected(NoSuchOven(heard.Oven));
            state.Send(new Receipt(heard.Oven, verdict));
            return verdict;
        }

        if (WhyNotFromPerson(heard, oven) is { } refusal)
        {
            return refusal;
        }

        var session = state.SessionOf(oven.Id);
        var isFresh = heard.IsDirect || (state.IsOnline && heard.Delivery == Delivery.Live);
        var status = heard.IsDirect ? heard with { At = DateFromPerson(heard, oven) } : clocks.Admit(heard, oven, isFresh);

        // A will tells of the time when it was set.
        if (heard.Temperature is not null && heard.State != ControllerState.Offline)
        {
            readings.Apply(new(oven.Id, heard.Temperature) { At = heard.At, Delivery = heard.Delivery });
        }

        if (status is null)
        {
            return Verdict.Ignored("It is dated before the oven's last status.");
        }

        ownBatches.StartIfMissed(state.Oven(oven.Id), status);
        oven = state.Oven(oven.Id);
        var (timing, wasInTouch) = (burnTime.TimingOf(status, isFresh), session.HeardAt is not null);
        session.RepeatsItself |= !oven.IsManual && isFresh && wasInTouch && status.State == oven.State;
        session.HeardAt = isFresh ? state.Clock.Steady : session.HeardAt;
        strays.NoteRepeatedReport(session, status, isFresh);
        var (wasReady, isTrusted) = (session.IsReady, isFresh || state.OptionsOf(oven).TrustRetainedStatus);
        var wasBurning = state.LiveBatch(oven) is { Burn.Phase: BurnPhase.Running };
        var ignored = status.State switch
        {
            ControllerState.Idle when !isTrusted && status.Delivery != Delivery.Live => "It may be from before the daemon came online.",
            ControllerState.Idle => Idle(oven, timing, isTrusted, mayComplete: isFresh && wasInTouch),
            ControllerState.Down or ControllerState.Offline => Outage(oven, status, timing),
            _ => Report(oven, status, timing, isTrusted),
        };
        if (ignored is null)
        {
            session.IsReady = status.State == ControllerState.Idle && isTrusted;
            session.IsInterrupted = !isFresh || status.State == ControllerState.Offline;
        }

        // A gateway's state is of now, even if the id beside it is still the last batch's.
        if (ignored is not null && isFresh && status is { IsAssembled: true, State: ControllerState.Loading or ControllerState.Running })
        {
            state.Put(state.Oven(oven.Id).Saying(status.State, state.Now), status.State.Name());
            session.IsReady = false;
        }

        // A repeat of what the oven is known to be doing answers a poll as well as a change does.
        session.HasAnswered |= isFresh && (ignored is null || status.State == oven.State);

        if (status.Delivery == Delivery.Repeated)
        {
            session.AskAgain();
        }

        // If a late status stopped the count, the answer to a poll starts it again before much is lost.
        session.HasAnswered &= !(wasBurning && state.LiveBatch(state.Oven(oven.Id)) is { Burn.Phase: BurnPhase.Stopped });
        if (session.IsReady != wasReady)
        {
            state.Inputs.Changed($"oven {oven.Id} {status.State.Name()}");
        }

        return ignored is null ? Verdict.Accepted : Verdict.Ignored(ignored);
    }

    public Verdict Apply(SignOfLife sign)
    {
        var session = state.SessionOf(sign.Oven);
        session.HeardAt = session.HeardAt is null ? null : state.Clock.Steady;
        return Verdict.Accepted;
    }

    /// <summary>It may have said anything, so it counts as an outage would.</summary>
    public void Unreadable(string ovenId)
    {
        if (state.FindOven(ovenId) is not { } oven)
        {
            return;
        }

        state.NoteOutage(oven);
        var session = state.SessionOf(ovenId);
        (session.IsInterrupted, session.HasAnswered) = (true, false);
    }

    private Verdict? WhyNotFromPerson(StatusHeard status, OvenRecord oven) =>
        !status.IsDirect ? null
        : !oven.IsManual ? Verdict.Rejected($"{oven.Id} has a controller, which reports for it. If it has none, set Manual.")
        : (status.Seen ?? oven.Since) == oven.Since ? null
        : status.State == oven.State && IsAboutWhatIsInside(status, oven) ? new(Result.Duplicate)
        : Verdict.Rejected($"{oven.Id} has been reported {oven.State.Name()} meanwhile. Look at it again.");

    /// <summary>Whoever has loaded other lots than the oven is known to have must not be told that all is well.</summary>
    private bool IsAboutWhatIsInside(StatusHeard status, OvenRecord oven)
    {
        var batch = state.BatchInside(oven);
        var inside = batch?.JobsInside ?? state.NotUnloaded(oven.Id).Select(job => job.Id);
        return status.State is not (ControllerState.Loading or ControllerState.Running)
            || ((OwnBatches.WithBatchId(status, oven).BatchId ?? batch?.Id) == batch?.Id
                && status.Jobs?.ToHashSet().SetEquals(inside) != false);
    }

    /// <summary>One who reports late says when it was. But no batch begins before the report that the oven was empty.</summary>
    private long? DateFromPerson(StatusHeard status, OvenRecord oven) => status.At is not { } at || at >= state.Now ? null
        : state.BatchInside(oven) is null ? Math.Max(at, oven.Since)
        : at;

    private string? Idle(OvenRecord oven, Timing timing, bool isTrusted, bool mayComplete)
    {
        state.Put(oven.Saying(ControllerState.Idle, state.Now), "idle");
        var batch = burnTime.Count(oven, ControllerState.Idle, timing);
        if (isTrusted)
        {
            strays.OvenIsEmpty(oven.Id);
            if (batch is { IsLive: true })
            {
                liveBatches.OvenIsEmpty(batch, timing, mayComplete && state.OptionsOf(oven).CompleteOnIdle);
            }
        }

        return null;
    }

    private string? Outage(OvenRecord oven, StatusHeard status, Timing timing)
    {
        var until = oven.IsOut && DurationFormatter.AreMuchTheSame(oven.Until, status.Until, state.Now) ? oven.Until : status.Until;
        state.Put(oven.Saying(status.State, state.Now) with { Until = until }, status.State.Name());
        burnTime.Count(oven, status.State, timing);
        state.NoteOutage(oven);
        return null;
    }

    /// <summary>Applies a report on a batch, or says why not.</summary>
    private string? Report(OvenRecord oven, StatusHeard status, Timing timing, bool isTrusted)
    {
        var live = state.LiveBatch(oven);
        status = status.HasOldList && !ownBatches.MayBeLoadedAgain(oven, status) ? status with { Jobs = null } : status;
        if (status.IsAssembled && live is not null)
        {
            // The id may be the next batch's while the outcome is still the last one's. The plant's own name may lag behind its lots.
            var isUnproven = status.BatchId == live.Id && live.State == BatchStatus.Commanded && status.State.IsOutcome();
            status = status with { BatchId = isUnproven ? null : live.IsOwn ? live.Id : status.BatchId };
        }

        if (status.BatchId is null && status.Delivery != Delivery.Live)
        {
            // An old report that names no batch may be about an earlier one than the live one.
            var couldBeOlder = status.Delivery == Delivery.Retained
                ? !isTrusted || status.State.IsOutcome()
                : live is not { State: BatchStatus.Running };
            if (couldBeOlder)
            {
                return "It names no batch, and may be about an earlier one.";
            }
        }

        if (oven.IsAdvised && status.State == ControllerState.Loading && ownBatches.Load(oven, status))
        {
            return null;
        }

        if (oven.IsAdvised && status.State == ControllerState.Running)
        {
            ownBatches.Start(oven, status, timing.At);
            oven = state.Oven(oven.Id);
            status = oven.BatchId == live?.Id ? status : status with { BatchId = oven.BatchId };
            live = state.LiveBatch(oven);
        }

        status = OwnBatches.WithBatchId(status, oven);
        if (live is { DoneAt: not null } && (status.BatchId ?? live.Id) == live.Id)
        {
            // It may be late, or the oven may be busy again. A poll shows which.
            var session = state.SessionOf(oven.Id);
            (session.IsReady, session.HasAnswered) = (false, false);
            return StrayBatches.Finished;
        }

        if (live is null || (status.BatchId ?? live.Id) != live.Id)
        {
            var ignored = strays.ApplyReport(oven, status, timing);
            if (ignored is null)
            {
                state.NoteOutage(state.Oven(oven.Id));
            }

            return ignored;
        }

        state.Put(oven.Saying(status.State, state.Now), status.State.Name());
        liveBatches.ApplyReport(live, status, timing, oven.LastOutcome);
        return null;
    }
}
