using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model.Text;

namespace Ovend.Control.Handlers;

/// <summary>Follows a commanded batch by its oven's statuses, from its confirmation to its outcome.</summary>
internal sealed class LiveBatches(PlantState state, BurnTime burnTime, BatchEndings endings, StrayBatches strays)
{
    /// <summary>Dates often come in whole seconds.</summary>
    private const long DateStepMs = 1000;

    /// <param name="lastOutcome">What the oven last said of the end of a batch, before this status.</param>
    public void ApplyReport(BatchRecord batch, StatusHeard status, Timing timing, ControllerState? lastOutcome)
    {
        var session = state.SessionOf(batch.Oven);
        var counted = burnTime.After(batch, status.State, timing);
        var mayBeRepeat = status.BatchId is null && status.State == lastOutcome && !(batch.SinceCommandMs(status.At ?? 0) > DateStepMs);
        var isPlausible = status.State == ControllerState.Done && batch.State == BatchStatus.Running
            && burnTime.AllowsDone(counted) && !burnTime.IsAllAssumed(counted);
        if ((!mayBeRepeat || isPlausible) && !(status.AwaitsCount && batch.State == BatchStatus.Running))
        {
            session.EndGrace();
            Apply(batch, status, timing);
            return;
        }

        // The oven has the grace to say that it has the batch, or to give its count. No time counts meanwhile.
        if (batch.State == BatchStatus.Running)
        {
            burnTime.Count(batch, status.State, timing);
        }
        else if (!batch.MayHaveRun && status.State != ControllerState.Rejected && burnTime.Covers(counted.Burn.CountedMs, batch.BurnMs))
        {
            state.Put(batch with { MayHaveRun = true }, "may have run");
        }

        session.AmbiguousOutcome = status.IsAssembled ? status : session.AmbiguousOutcome ?? status;
        StartGrace(session);
    }

    /// <param name="mayComplete">The oven has <c>CompleteOnIdle</c>, and the daemon saw this idle come.</param>
    public void OvenIsEmpty(BatchRecord batch, Timing timing, bool mayComplete)
    {
        var session = state.SessionOf(batch.Oven);
        if (batch.State == BatchStatus.Commanded)
        {
            // Ready for the batch, as it was before: so the outcome was the last batch's.
            if (session.AmbiguousOutcome is { State: not ControllerState.Rejected })
            {
                session.EndGrace();
            }
        }
        else if (batch.DoneAt is null && session.GraceFrom is null && mayComplete && burnTime.ShowsFullTime(batch, timing.At))
        {
            EndOrAwaitReadings(batch, timing.At);
        }
        else if (batch.DoneAt is null)
        {
            StartGrace(session);
        }
    }

    /// <summary>Ends the batches whose oven has not said in time that it still has them, or has sent no more readings.</summary>
    public void EndGraces()
    {
        foreach (var oven in state.Ovens)
        {
            var session = state.SessionOf(oven.Id);
            if (state.IsOnline && session.GraceFrom is { } from && state.Clock.Passed(state.Options.OutcomeGraceMs, from))
            {
                EndGrace(oven, session.AmbiguousOutcome);
            }

            if (state.IsOnline && state.LiveBatch(state.Oven(oven.Id)) is { DoneAt: { } doneAt } done
                && (!MayGetReadings(done, doneAt)
                    || state.Clock.Passed(state.Options.OutcomeGraceMs, session.ReadingsAwaitedFrom ??= state.Clock.Steady)))
            {
                endings.AsSaid(done, doneAt);
                UnloadIfIdle(oven.Id);
            }
        }
    }

    /// <summary>The oven has gone on to other lots, so an outcome that waited for more is all that there will be.</summary>
    public void ActOnOutcome(OvenRecord oven)
    {
        if (state.SessionOf(oven.Id).AmbiguousOutcome is { IsAssembled: true } outcome)
        {
            EndGrace(oven, outcome);
        }
    }

    private void EndGrace(OvenRecord oven, StatusHeard? outcome)
    {
        var batch = state.LiveBatch(oven)!;
        if (outcome is null)
        {
            endings.NoOutcome(batch, $"{oven.Id} is idle, and never said how batch {batch.Id} ended.");
        }
        else if (outcome.State == ControllerState.Done && oven.State == ControllerState.Idle && burnTime.IsAllAssumed(batch))
        {
            // Start, end and idle in one bunch are just what a controller sends again.
            EndUnseen(batch);
        }
        else
        {
            Apply(batch, outcome, new(outcome.At ?? state.Now, IsKnown: true, FollowsGap: true));
            UnloadIfIdle(oven.Id);
        }
    }

    /// <summary>Its idle may have come before its outcome was acted on.</summary>
    private void UnloadIfIdle(string oven)
    {
        if (state.SessionOf(oven).IsReady)
        {
            strays.OvenIsEmpty(oven);
        }
    }

    private void StartGrace(ControllerSession session)
    {
        if (session.GraceFrom is null)
        {
            (session.GraceFrom, session.PolledAt) = (state.Clock.Steady, null);
        }
    }

    private void Apply(BatchRecord batch, StatusHeard status, Timing timing)
    {
        if (status.State == ControllerState.Rejected)
        {
            endings.Rejected(batch);
            return;
        }

        if (status is { State: ControllerState.Done, BatchId: null } && batch.State == BatchStatus.Commanded)
        {
            EndUnseen(batch);
            return;
        }

        var before = batch;
        batch = burnTime.Count(batch.State == BatchStatus.Commanded ? Confirm(batch, status, timing) : batch, status.State, timing);
        var soonest = batch.LostMs > 0 ? burnTime.SoonestEnd(batch, timing.At) : 0;
        if (status.EndsAt is { } said && Math.Max(soonest, state.Options.Staffed(said)) is var endsAt
            && !DurationFormatter.AreMuchTheSame(batch.EndsAt, endsAt, state.Now))
        {
            state.Put(batch = batch with { EndsAt = endsAt }, "end moved");
        }

        // A list is empty before the first lot is scanned, and is often cleared when the burn ends.
        if (status.Jobs is { } listed && (listed.Count > 0 || status.State == ControllerState.Running))
        {
            var mayBeBurnt = before.State == BatchStatus.Running && (before.Burn.HasBegun || batch.Burn.Ms(timing.At) > 0);
            batch = CompareJobs(batch, listed, mayBeBurnt);
        }

        foreach (var job in state.JobsIn(batch).Where(job => job.State != JobState.Running))
        {
            state.Put(job, job with { State = JobState.Running, Hold = null }, "running");
        }

        strays.HoldUnexpected(batch, status.Jobs ?? []);
        if (status.State == ControllerState.Done)
        {
            EndOrAwaitReadings(batch with { ReportedMs = status.BurnMs }, timing.At);
        }
        else if (status.State == ControllerState.Aborted)
        {
            var creditMs = burnTime.CreditOf(status, batch);
            EndOrAwaitReadings(batch with { SaidAborted = true, ReportedMs = creditMs is > 0 ? creditMs : null }, timing.At);
        }
    }

    /// <summary>A backlog of readings may come after the outcome, and show more time or more heat.</summary>
    private void EndOrAwaitReadings(BatchRecord batch, long at)
    {
        if (MayGetReadings(batch, at))
        {
            state.Put(batch with { DoneAt = at, EndsAt = at }, "readings awaited");
            state.Alarms.Clear(AlarmCodes.LostTime, batch.Id);
            state.SessionOf(batch.Oven).EndGrace();
        }
        else
        {
            endings.AsSaid(batch, at);
        }
    }

    private bool MayGetReadings(BatchRecord batch, long at) => batch.IsMeasured && burnTime.Measure(batch, at) is var found
        && (found.GapMs > 0
            || (found.LostMs == 0 && !batch.SaidAborted && !burnTime.Shows(burnTime.Measured(batch, at), burnTime.NeededMs(batch))));

    private BatchRecord Confirm(BatchRecord batch, StatusHeard status, Timing timing)
    {
        batch = burnTime.After(batch, status.State, timing);
        var startedAt = timing.At - batch.Burn.Ms(timing.At);
        var oven = state.Oven(batch.Oven);
        var ovenTimeMs = state.Options.OvenTimeMs(oven.Spec with { Family = oven.Family }, batch.Family, batch.BurnMs);
        batch = batch with
        {
            State = BatchStatus.Running,
            HandlingMs = ovenTimeMs - batch.BurnMs,
            StartedAt = startedAt,
            ClockShiftAtStartMs = batch.ClockShiftMs,
            EndsAt = state.Options.Staffed(status.EndsAt ?? startedAt + ovenTimeMs),
        };
        state.Put(batch, "confirmed");
        state.Put(oven with { Family = batch.Family }, "changed over");
        return batch;
    }

    /// <param name="mayBeBurnt">The jobs were said to be inside, and the burn has or may have begun since.</param>
    private BatchRecord CompareJobs(BatchRecord batch, IReadOnlyList<string> listed, bool mayBeBurnt)
    {
        // Lots are scanned one by one while an oven is loaded, and a list may lag behind the state.
        var added = !burnTime.HasBarelyBegun(batch) ? [] : state.FindJobs(batch.LeftOut.Intersect(listed)).FindAll(job =>
            job.Hold == new Hold(AlarmCodes.PartialLoad, batch.Id) && batch.HasRecipeOf(job.Spec) && job.RemainingMs <= batch.BurnMs);
        if (added.Count > 0)
        {
            state.Put(batch = batch with { LeftOut = [.. batch.LeftOut.Except(added.Select(job => job.Id))] }, "lots added");
        }

        var missing = state.JobsIn(batch).ExceptBy(listed, job => job.Id).ToList();
        if (missing.Count == 0)
        {
            return batch;
        }

        if (!mayBeBurnt)
        {
            return endings.LeaveOut(batch, missing);
        }

        foreach (var job in missing)
        {
            state.Hold(job, burnTime.Credited(job, batch, 0), new(AlarmCodes.BurnInDoubt, job.Id));
            var message = $"{job.Id} was in batch {batch.Id}, and {batch.Oven} no longer lists it, after up to "
                + $"{DurationFormatter.FromMs(batch.Burn.Ms(state.Now))} of burn time. Check it, then request complete, resume or requeue.";
            state.Alarms.Raise(AlarmCodes.BurnInDoubt, job.Id, message);
        }

        return endings.TakeOut(batch, missing);
    }

    /// <summary>The oven may yet hold the command, if the done was an earlier batch's.</summary>
    private void EndUnseen(BatchRecord batch)
    {
        state.Cancel(batch);
        endings.NoOutcome(batch, $"{batch.Oven} said done without naming a batch, and was never seen to run batch {batch.Id}.");
    }
}
