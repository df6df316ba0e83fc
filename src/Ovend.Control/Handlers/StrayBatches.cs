using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model.Text;

namespace Ovend.Control.Handlers;

/// <summary>
/// Withdraws batches, and deals with an oven that has what it should not: other jobs, or a stray batch, which is the word of
/// <c>ovend status</c> and the database for one that is withdrawn or unknown.
/// </summary>
internal sealed class StrayBatches(PlantState state, BurnTime burnTime, BatchEndings endings, RefusedUpdates refusedUpdates)
{
    public const string Finished = "It is news of a finished batch.";
    private const int LeastRepeats = 3;

    public void Withdraw(BatchRecord batch)
    {
        var jobs = endings.End(batch, BatchStatus.Withdrawn, state.Now);
        var wasConfirmed = batch.StartedAt is not null;
        state.Put(state.Oven(batch.Oven) with { StrayBatchId = batch.Id, StrayEndsAt = wasConfirmed ? batch.EndsAt : null }, "withdrawal");
        state.Cancel(batch);
        if (wasConfirmed || batch.MayHaveRun)
        {
            endings.Hold(jobs, AlarmCodes.WithdrawnBatch, batch.Id, WithdrawnMessage(batch));
        }
        else
        {
            jobs.ForEach(job => state.Hold(job, new(Hold.UntilIdle, batch.Id)));
        }

        var session = state.SessionOf(batch.Oven);
        (session.IsReady, session.WithdrawnAt) = (false, state.Clock.Steady);
        session.AskAgain();
    }

    /// <summary>An idle that may be acted on shows that no stray batch and no aborted lot is inside.</summary>
    public void OvenIsEmpty(string ovenId)
    {
        state.NotUnloaded(ovenId).ForEach(job => state.Put(job, job with { InOven = null }, "unloaded"));
        if (state.Oven(ovenId) is not { StrayBatchId: { } id } oven)
        {
            return;
        }

        state.Put(oven with { StrayBatchId = null, StrayEndsAt = null }, "emptied");
        if (state.FindBatch(id) is { State: BatchStatus.Withdrawn } batch && batch.Oven == ovenId)
        {
            MarkOut(batch);
            foreach (var job in state.JobsOf(batch).Where(job => job.Hold == new Hold(Hold.UntilIdle, id)))
            {
                refusedUpdates.ReleaseOrHold(job, job, "freed");
            }
        }
    }

    /// <summary>Counts the statuses in a row that have the oven busy with one batch other than its live one.</summary>
    public void NoteRepeatedReport(ControllerSession session, StatusHeard status, bool isFresh)
    {
        if (!isFresh || status is not { State: ControllerState.Loading or ControllerState.Running, BatchId: { } id }
            || id == state.Oven(status.Oven).BatchId)
        {
            session.RepeatedBatchReport = null;
            return;
        }

        session.RepeatedBatchReport = session.RepeatedBatchReport is var (known, since, count) && known == id
            ? (id, since, Math.Min(count + 1, LeastRepeats))
            : (id, state.Clock.Steady, 1);
    }

    /// <summary>Applies a report on a batch that is not the oven's live one, or says why not.</summary>
    public string? ApplyReport(OvenRecord oven, StatusHeard status, Timing timing)
    {
        var isOutcome = status.State.IsOutcome();
        var id = status.BatchId ?? oven.StrayBatchId;
        var batch = id is null ? null : state.FindBatch(id);
        var ignored = batch switch
        {
            null when id is null && isOutcome && !HasBurntUnseen(oven, status) => "The oven has no live batch.",
            { State: BatchStatus.Withdrawn } when batch.Oven == oven.Id => Withdrawn(batch, status, timing),
            { IsLive: false } => Finished,
            _ => Unknown(oven, id ?? OvenRecord.UnnamedBatch, batch, status),
        };

        // A late message comes once or in a bunch. What is said in answer to poll after poll is so: someone has started the batch again.
        if (ignored == Finished && state.SessionOf(oven.Id).RepeatedBatchReport is (_, var since, LeastRepeats)
            && state.Clock.Steady - since >= state.Options.UnconfirmedAfterMs)
        {
            ignored = Unknown(oven, id!, batch, status);
        }

        if (ignored is null)
        {
            oven = state.Oven(oven.Id);

            // Only one stray is remembered, and jobs that wait for an idle to free them must not be forgotten with it.
            if (oven.StrayBatchId is { } earlier && earlier != id && state.FindBatch(earlier) is { State: BatchStatus.Withdrawn } other
                && state.JobsOf(other).Where(job => job.Hold == new Hold(Hold.UntilIdle, earlier)).ToList() is { Count: > 0 } unfreed)
            {
                endings.Hold(unfreed, AlarmCodes.WithdrawnBatch, earlier, WithdrawnMessage(other));
            }

            var endsAt = isOutcome ? null : oven.StrayEndsAt ?? status.EndsAt;
            var stray = oven.Saying(status.State, state.Now) with { StrayBatchId = id ?? OvenRecord.UnnamedBatch, StrayEndsAt = endsAt };
            state.Put(stray, status.State.Name());
        }

        return ignored;
    }

    /// <summary>Holds the jobs that an oven lists with a batch, although they are no part of it.</summary>
    public void HoldUnexpected(BatchRecord batch, IReadOnlyList<string> listed)
    {
        var unexpected = state.FindJobs(listed.Except(batch.JobsInside));
        var recalled = Recall(batch.Oven, unexpected, new(AlarmCodes.UnexpectedJob, batch.Id));
        var finished = unexpected.FindAll(job => job.IsFinished);
        if (recalled.Count + finished.Count > 0)
        {
            var cause = $"{batch.Oven} lists lots that are no part of batch {batch.Id}. {BatchEndings.Cure}"
                + (finished.Count > 0 ? $" Take out those that are finished: {JobRecord.List(finished)}." : "");
            state.Alarms.Raise(AlarmCodes.UnexpectedJob, batch.Id, BatchEndings.Naming(recalled, cause));
        }
    }

    private static string WithdrawnMessage(BatchRecord batch) =>
        $"Batch {batch.Id} was withdrawn, but may have been in {batch.Oven}. {BatchEndings.Cure}";

    /// <summary>It is in the queue, or under a hold that is lifted without a look at the lot.</summary>
    private static bool IsTakenForUnburnt(JobRecord job) => job.State == JobState.Pending
        || job.Hold?.Cause is Hold.UntilIdle or Hold.OnRequest or AlarmCodes.PartialLoad or AlarmCodes.BatchRejected;

    /// <summary>An advised oven may have run a whole batch of which only the end is heard.</summary>
    private bool HasBurntUnseen(OvenRecord oven, StatusHeard status) => oven is { IsAdvised: true, State: not ControllerState.Done }
        && status.State == ControllerState.Done && state.FindJobs(status.Jobs ?? [])
            .Exists(job => job.State is JobState.Pending or JobState.Commanded);

    private string? Withdrawn(BatchRecord batch, StatusHeard status, Timing timing)
    {
        var isKnownToHaveRun = batch.StartedAt is not null;
        if (batch.IsOut && (isKnownToHaveRun || status.State == ControllerState.Rejected))
        {
            return Finished;
        }

        if (status.State == ControllerState.Rejected)
        {
            MarkOut(batch);
            return null;
        }

        if (!isKnownToHaveRun)
        {
            batch = batch with { StartedAt = state.Now, ClockShiftAtStartMs = batch.ClockShiftMs, IsOut = false };
            state.Put(batch, "loaded although withdrawn");
            state.Put(state.Oven(batch.Oven) with { Family = batch.Family }, "changed over");
        }

        batch = burnTime.Count(batch, status.State, timing);
        var hold = new Hold(AlarmCodes.WithdrawnBatch, batch.Id);
        if (Recall(batch.Oven, state.JobsOf(batch), hold) is var recalled && (recalled.Count > 0 || !isKnownToHaveRun))
        {
            state.Alarms.Raise(hold.Cause, batch.Id, BatchEndings.Naming(recalled, WithdrawnMessage(batch)));
        }

        HoldUnexpected(batch, status.Jobs ?? []);
        if (status.State.IsOutcome())
        {
            batch = burnTime.Measured(batch, timing.At) with { ReportedMs = status.BurnMs ?? status.CreditMs };
            MarkOut(batch);
            var creditMs = burnTime.CreditOf(status, batch) is { } claimMs && burnTime.AllowsCredit(batch, claimMs) ? claimMs : 0;
            foreach (var job in state.JobsOf(batch).Where(job => job.Hold == hold))
            {
                var wasInside = status.Jobs is not [_, ..] || status.Jobs.Contains(job.Id);
                state.Put(job, burnTime.Credited(job, batch, wasInside ? creditMs : 0), "left the oven");
            }
        }

        return null;
    }

    /// <param name="batch">Null unless it is another oven's, or finished.</param>
    private string? Unknown(OvenRecord oven, string id, BatchRecord? batch, StatusHeard status)
    {
        if (status.State == ControllerState.Rejected)
        {
            return "It refuses a batch that was never commanded to it.";
        }

        var listed = status.Jobs is not [_, ..] && batch is not null ? state.JobsOf(batch) : state.FindJobs(status.Jobs ?? []);
        var recalled = Recall(oven.Id, listed, new(AlarmCodes.UnknownBatch, oven.Id));
        if (recalled.Count > 0 || oven.StrayBatchId != id)
        {
            var name = id == OvenRecord.UnnamedBatch ? "a batch" : $"batch {id},";
            var why = batch is { IsLive: false } ? "is finished" : "was not commanded to it";
            var message = $"{oven.Id} has {name} which {why}. Hold any job that is in it, so that none is burnt twice.";
            state.Alarms.Raise(AlarmCodes.UnknownBatch, oven.Id, BatchEndings.Naming(recalled, message));
        }

        return null;
    }

    /// <summary>Takes jobs that are said to be in an oven out of the queue and any other batch, and gives those that it held.</summary>
    private List<JobRecord> Recall(string oven, List<JobRecord> jobs, Hold hold)
    {
        var recalled = new List<JobRecord>();
        foreach (var id in jobs.Select(job => job.Id))
        {
            if (state.FindJob(id) is { State: JobState.Commanded, BatchId: { } batchId })
            {
                Withdraw(state.FindBatch(batchId)!);
            }

            var job = state.FindJob(id)!;
            if (job.State == JobState.Running)
            {
                endings.TakeOut(state.FindBatch(job.BatchId!)!, [job]);
            }

            if (job.State == JobState.Running || IsTakenForUnburnt(job))
            {
                state.Hold(job, hold);
                recalled.Add(job);
            }
        }

        state.Put(state.Oven(oven).WithBoardsOf(jobs.Select(job => job.Spec)), "boards inside");
        return recalled;
    }

    private void MarkOut(BatchRecord batch)
    {
        if (!batch.IsOut)
        {
            state.Put(batch with { IsOut = true }, "out of the oven");
        }
    }
}
