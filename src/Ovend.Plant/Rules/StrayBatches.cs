using Ovend.Plant.State;

namespace Ovend.Plant.Rules;

/// <summary>
/// Withdraws batches, and deals with an oven that has what it should not: a withdrawn batch, an unknown one, or other jobs.
/// </summary>
internal sealed class StrayBatches(FloorState state, BatchEndings endings)
{
    private const string Finished = "It is news of a finished batch.";
    private const int LeastInsisting = 3;

    public void Withdraw(BatchRecord batch)
    {
        var jobs = endings.End(batch, BatchState.Withdrawn, state.Now);
        var wasConfirmed = batch.StartedAt is not null;
        state.Put(state.Oven(batch.Oven) with { StrayBatchId = batch.Id, StrayEndsAt = wasConfirmed ? batch.EndsAt : null }, "withdrawal");
        state.Send(new CancelCommand(batch));
        if (wasConfirmed)
        {
            endings.Hold(jobs, AlarmCodes.WithdrawnBatch, batch.Id, WithdrawnMessage(batch));
        }
        else
        {
            jobs.ForEach(job => state.Hold(job, new(Hold.UntilIdle, batch.Id)));
        }

        var contact = state.ContactWith(batch.Oven);
        (contact.IsReady, contact.WithdrawnAt) = (false, state.Clock.Steady);
        contact.AskAgain();
    }

    /// <summary>An idle that may be acted on shows that no stray batch is inside.</summary>
    public void OvenIsEmpty(string ovenId)
    {
        if (state.Oven(ovenId) is not { StrayBatchId: { } id } oven)
        {
            return;
        }

        state.Put(oven with { StrayBatchId = null, StrayEndsAt = null }, "emptied");
        if (state.FindBatch(id) is { State: BatchState.Withdrawn } batch && batch.Oven == ovenId)
        {
            MarkOut(batch);
            foreach (var job in JobsOf(batch).Where(job => job.Hold == new Hold(Hold.UntilIdle, id)))
            {
                state.Release(job, job, "freed");
            }
        }
    }

    /// <summary>Counts the statuses in a row that have the oven busy with one batch other than its live one.</summary>
    public void NoteInsisting(Contact contact, StatusHeard status, bool isFresh) => contact.Insisting =
        !isFresh || status is not { State: OvenState.Loading or OvenState.Running, BatchId: { } id }
            || id == state.Oven(status.Oven).BatchId
            ? null
            : contact.Insisting is var (known, since, count) && known == id ? (id, since, Math.Min(count + 1, LeastInsisting))
            : (id, state.Clock.Steady, 1);

    /// <summary>Applies news of a batch that is not the oven's live one, or says why not.</summary>
    public string? News(OvenRecord oven, StatusHeard status, bool isOutcome)
    {
        var id = status.BatchId ?? oven.StrayBatchId;
        var batch = id is null ? null : state.FindBatch(id);
        var ignored = batch switch
        {
            null when id is null && isOutcome => "The oven has no live batch.",
            { State: BatchState.Withdrawn } when batch.Oven == oven.Id => Withdrawn(batch, status, isOutcome),
            { IsLive: false } => Finished,
            _ => Unknown(oven, id ?? OvenRecord.UnnamedBatch, batch, status),
        };

        // A late message comes once or in a bunch. What is said in answer to poll after poll is so: someone has started the batch again.
        if (ignored == Finished && state.ContactWith(oven.Id).Insisting is (_, var since, LeastInsisting)
            && state.Clock.Steady - since >= state.Rules.UnconfirmedAfterMs)
        {
            ignored = Unknown(oven, id!, batch, status);
        }

        if (ignored is null)
        {
            oven = state.Oven(oven.Id);

            // Only one stray is remembered, and jobs that wait for an idle to free them must not be forgotten with it.
            if (oven.StrayBatchId is { } earlier && earlier != id && state.FindBatch(earlier) is { State: BatchState.Withdrawn } other
                && JobsOf(other).Where(job => job.Hold == new Hold(Hold.UntilIdle, earlier)).ToList() is { Count: > 0 } unfreed)
            {
                endings.Hold(unfreed, AlarmCodes.WithdrawnBatch, earlier, WithdrawnMessage(other));
            }

            var endsAt = isOutcome ? null : oven.StrayEndsAt ?? status.EndsAt;
            var stray = oven.Saying(status.State, state.Now) with { StrayBatchId = id ?? OvenRecord.UnnamedBatch, StrayEndsAt = endsAt };
            state.Put(stray, status.State.Name());
        }

        return ignored;
    }

    /// <summary>Holds the jobs that an oven lists with its live batch, although they are no part of it.</summary>
    public void HoldUnexpected(BatchRecord batch, IReadOnlyList<string> loaded)
    {
        var strangers = Known(loaded.Except(batch.Jobs.Except(batch.LeftOut)));
        if (Recall(strangers, new(AlarmCodes.UnexpectedJob, batch.Id)))
        {
            var message =
                $"{batch.Oven} has jobs that are no part of batch {batch.Id}. Check them, then request complete or resume for each.";
            state.Alarms.Raise(AlarmCodes.UnexpectedJob, batch.Id, message);
        }
    }

    private static string WithdrawnMessage(BatchRecord batch) =>
        $"Batch {batch.Id} was withdrawn, but may have been in {batch.Oven}. {BatchEndings.Cure}";

    /// <summary>It is in the queue, or under a hold that is lifted without a look at the lot.</summary>
    private static bool IsTakenForUnburnt(JobRecord job) => job.State == JobState.Pending
        || job.Hold?.Cause is Hold.UntilIdle or Hold.OnRequest or AlarmCodes.PartialLoad or AlarmCodes.BatchRejected;

    private string? Withdrawn(BatchRecord batch, StatusHeard status, bool isOutcome)
    {
        var isKnownToHaveRun = batch.StartedAt is not null;
        if (batch.IsOut && (isKnownToHaveRun || status.State == OvenState.Rejected))
        {
            return Finished;
        }

        if (status.State == OvenState.Rejected)
        {
            MarkOut(batch);
            return null;
        }

        if (!isKnownToHaveRun)
        {
            state.Put(batch = batch with { StartedAt = state.Now, IsOut = false }, "loaded although withdrawn");
            state.Put(state.Oven(batch.Oven) with { Family = batch.Family }, "changed over");
        }

        var hold = new Hold(AlarmCodes.WithdrawnBatch, batch.Id);
        if (Recall(JobsOf(batch), hold) || !isKnownToHaveRun)
        {
            state.Alarms.Raise(hold.Cause, batch.Id, WithdrawnMessage(batch));
        }

        if (isOutcome)
        {
            MarkOut(batch);
            var creditMs = status.State == OvenState.Aborted && endings.IsCredible(batch, state.Now, status.CreditMs) ? status.CreditMs : 0;
            foreach (var job in JobsOf(batch).Where(job => job.Hold == hold))
            {
                state.Put(job, BatchEndings.Credited(job, creditMs ?? 0, batch.SinceStartMs(state.Now)), "left the oven");
            }
        }

        return null;
    }

    /// <param name="batch">Null unless it is another oven's, or finished.</param>
    private string? Unknown(OvenRecord oven, string id, BatchRecord? batch, StatusHeard status)
    {
        if (status.State == OvenState.Rejected)
        {
            return "It refuses a batch that was never commanded to it.";
        }

        var listed = status.Jobs is null && batch is not null ? JobsOf(batch) : Known(status.Jobs ?? []);
        if (Recall(listed, new(AlarmCodes.UnknownBatch, oven.Id)) || oven.StrayBatchId != id)
        {
            var name = id == OvenRecord.UnnamedBatch ? "a batch" : $"batch {id},";
            var why = batch is { IsLive: false } ? "is finished" : "was not commanded to it";
            var message = $"{oven.Id} has {name} which {why}. Hold any job that is in it, so that none is burnt twice.";
            state.Alarms.Raise(AlarmCodes.UnknownBatch, oven.Id, message);
        }

        return null;
    }

    /// <summary>
    /// Takes jobs that are said to be in an oven out of the queue, and out of any unconfirmed batch. True if there were any.
    /// </summary>
    private bool Recall(List<JobRecord> jobs, Hold hold)
    {
        var any = false;
        foreach (var id in jobs.Select(job => job.Id))
        {
            if (state.FindJob(id) is { State: JobState.Commanded, BatchId: { } batchId })
            {
                Withdraw(state.FindBatch(batchId)!);
            }

            if (state.FindJob(id) is { } job && IsTakenForUnburnt(job))
            {
                state.Hold(job, hold);
                any = true;
            }
        }

        return any;
    }

    private void MarkOut(BatchRecord batch)
    {
        if (!batch.IsOut)
        {
            state.Put(batch with { IsOut = true }, "out of the oven");
        }
    }

    private List<JobRecord> JobsOf(BatchRecord batch) => Known(batch.Jobs.Except(batch.LeftOut));

    private List<JobRecord> Known(IEnumerable<string> ids) => [.. ids.Distinct().Select(state.FindJob).OfType<JobRecord>()];
}
