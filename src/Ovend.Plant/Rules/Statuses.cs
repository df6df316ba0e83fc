using Ovend.Plant.State;

namespace Ovend.Plant.Rules;

/// <summary>Works out what a controller's status is about, and applies it to the oven and its live batch.</summary>
internal sealed class Statuses(FloorState state, BatchEndings endings, StrayBatches strays)
{
    /// <summary>Longer than any job may take. An end further off is a PLC's word for "not set".</summary>
    private const long HorizonMs = 2 * 365 * 86_400_000L;

    private readonly StatusOrder order = new(state);

    public Verdict Apply(StatusHeard heard)
    {
        if (state.FindOven(heard.Oven) is not { } oven || oven is { Removed: true, BatchId: null, StrayBatchId: null })
        {
            var verdict = Verdict.Rejected($"There is no oven '{heard.Oven}'. Correct the topic, or add the oven to the settings.");
            state.Send(new Receipt(heard.Oven, verdict));
            return verdict;
        }

        var contact = state.ContactWith(oven.Id);
        var isFresh = state.IsOnline && heard.Delivery == Delivery.Live;
        if (order.Admit(heard, oven, isFresh) is not { } status)
        {
            return Verdict.Ignored("It is dated before the oven's last status.");
        }

        var wasInTouch = contact.HeardAt is not null;
        contact.HeardAt = isFresh ? state.Clock.Steady : contact.HeardAt;
        status = status with { EndsAt = WithinHorizon(status.EndsAt), Until = WithinHorizon(status.Until) };
        strays.NoteInsisting(contact, status, isFresh);
        var (wasReady, isTrusted) = (contact.IsReady, isFresh || state.RulesOf(oven).TrustRetainedStatus);
        var ignored = status.State switch
        {
            OvenState.Idle when !isTrusted && status.Delivery != Delivery.Live => "It may be from before the daemon came online.",
            OvenState.Idle => Idle(oven, contact, isTrusted, mayComplete: isFresh && wasInTouch),
            OvenState.Down or OvenState.Offline => Outage(oven, status),
            _ => News(oven, contact, status, isTrusted),
        };
        if (ignored is null)
        {
            contact.IsReady = status.State == OvenState.Idle && isTrusted;
        }

        // A repeat of what the oven is known to be doing answers a poll as well as news does.
        contact.HasAnswered |= isFresh && (ignored is null || status.State == oven.State);
        if (status.Delivery == Delivery.Repeated)
        {
            contact.AskAgain();
        }

        if (contact.IsReady != wasReady)
        {
            state.Inputs.Changed($"oven {oven.Id} {status.State.Name()}");
        }

        return ignored is null ? Verdict.Accepted : Verdict.Ignored(ignored);
    }

    private string? Idle(OvenRecord oven, Contact contact, bool isTrusted, bool mayComplete)
    {
        state.Put(oven.Saying(OvenState.Idle, state.Now), "idle");
        if (!isTrusted)
        {
            return null;
        }

        strays.OvenIsEmpty(oven.Id);
        if (state.LiveBatch(oven) is { State: BatchState.Running } batch && contact.GraceFrom is null)
        {
            // Out of touch, the oven may have stopped at any time. A confirmation may lag the start by one repeat of the command.
            var burntMs = Math.Min(batch.SinceCommandMs(state.Now), batch.SinceStartMs(state.Now) + state.Rules.ResendEveryMs);
            if (state.RulesOf(oven).CompleteOnIdle && mayComplete && !batch.HadOutage && burntMs >= endings.NeededMs(batch))
            {
                endings.Done(batch, state.Now);
            }
            else
            {
                (contact.GraceFrom, contact.PolledAt) = (state.Clock.Steady, null);
            }
        }

        return null;
    }

    private string? Outage(OvenRecord oven, StatusHeard status)
    {
        var until = oven.IsOut && IsMuchTheSame(oven.Until, status.Until) ? oven.Until : status.Until;
        state.Put(oven.Saying(status.State, state.Now) with { Until = until }, status.State.Name());
        if (state.LiveBatch(oven) is { State: BatchState.Running, HadOutage: false } batch)
        {
            state.Put(batch with { HadOutage = true }, "outage");
        }

        return null;
    }

    /// <summary>Applies news of a batch, or says why not.</summary>
    private string? News(OvenRecord oven, Contact contact, StatusHeard status, bool isTrusted)
    {
        var live = state.LiveBatch(oven);
        var isOutcome = status.State is not (OvenState.Loading or OvenState.Running);
        if (status.BatchId is null && status.Delivery != Delivery.Live)
        {
            // Old news that names no batch may be about an earlier one than the live one.
            var couldBeOlder = status.Delivery == Delivery.Retained ? !isTrusted || isOutcome : live is not { State: BatchState.Running };
            if (couldBeOlder)
            {
                return "It names no batch, and may be about an earlier one.";
            }
        }

        if (live is null || (status.BatchId ?? live.Id) != live.Id)
        {
            return strays.News(oven, status, isOutcome);
        }

        contact.GraceFrom = null;
        state.Put(oven.Saying(status.State, state.Now), status.State.Name());
        if (status.State == OvenState.Rejected)
        {
            endings.Rejected(live);
            return null;
        }

        var batch = Confirm(live, status, isOutcome);
        var at = !state.IsOnline && status.At >= batch.CommandedAt ? Math.Min(status.At.Value, state.Now) : state.Now;
        if (status.State == OvenState.Done)
        {
            endings.Done(batch, at);
        }
        else if (status.State == OvenState.Aborted)
        {
            endings.Aborted(batch, at, status.CreditMs);
        }

        return null;
    }

    private BatchRecord Confirm(BatchRecord batch, StatusHeard status, bool isOutcome)
    {
        if (batch.State == BatchState.Commanded)
        {
            // Unless this answers a command of the present connection, the batch may have been in since its first command.
            var isTimely = state.ContactWith(batch.Oven).CommandedAt is not null && !isOutcome;
            var oven = state.Oven(batch.Oven);
            var ovenTimeMs = state.Rules.OvenTimeMs(oven.Spec with { Family = oven.Family }, batch.Family, batch.BurnMs);
            batch = batch with
            {
                State = BatchState.Running,
                StartedAt = isTimely ? state.Now : batch.CommandedAt,

                // Or it may have only just gone in, so an idle cannot show that it has had its time.
                HadOutage = !isTimely && !isOutcome,
                ClockShiftAtStartMs = isTimely ? batch.ClockShiftMs : 0,
                EndsAt = status.EndsAt ?? (isTimely ? state.Now + ovenTimeMs : batch.EndsAt),
            };
            state.Put(batch, "confirmed");
            state.Put(oven with { Family = batch.Family }, "changed over");
        }
        else if (status.EndsAt is { } endsAt && !IsMuchTheSame(batch.EndsAt, endsAt))
        {
            state.Put(batch = batch with { EndsAt = endsAt }, "end moved");
        }

        if (status.Jobs is { } loaded)
        {
            batch = endings.LeaveOut(batch, loaded);
            strays.HoldUnexpected(batch, loaded);
        }

        foreach (var job in state.JobsIn(batch).Where(job => job.State == JobState.Commanded))
        {
            state.Put(job, job with { State = JobState.Running }, "running");
        }

        return batch;
    }

    private long? WithinHorizon(long? instant) => instant > state.Now + HorizonMs ? null : instant;

    /// <summary>A controller that works out its end afresh for each status must not set off a search with each.</summary>
    private bool IsMuchTheSame(long? known, long? said) => known is { } before && said is { } after
        ? Math.Abs(after - before) <= Math.Clamp((before - state.Now) / 100, 0, 60_000)
        : known == said;
}
