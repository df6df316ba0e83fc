using Ovend.Plant.State;

namespace Ovend.Plant.Rules;

/// <summary>The ways in which jobs leave a live batch. Only one completes them; wherever their burn is in doubt, they are held.</summary>
internal sealed class BatchEndings(FloorState state)
{
    public const string Cure = "Check the lots, then request complete, resume or requeue for each.";

    /// <summary>The burn time of the jobs that it still has.</summary>
    public long NeededMs(BatchRecord batch) => state.JobsIn(batch).Select(job => job.RemainingMs).DefaultIfEmpty().Max();

    public void Done(BatchRecord batch, long at)
    {
        var (passedMs, neededMs) = (batch.SinceCommandMs(at), NeededMs(batch));
        if (passedMs < neededMs && state.Rules.OnShortRun == ShortRunPolicy.Hold)
        {
            var times = $"{Spans.FromMs(passedMs)} after its command, and needs {Spans.FromMs(neededMs)}";
            HoldAll(batch, BatchState.ShortRun, at, AlarmCodes.ShortRun, $"{batch.Oven} called batch {batch.Id} done {times}. {Cure}");
            return;
        }

        foreach (var job in End(batch, BatchState.Completed, at))
        {
            state.Put(job, job with { State = JobState.Completed, CompletedAt = at }, "completed");
        }
    }

    public void Aborted(BatchRecord batch, long at, long? creditMs)
    {
        var inOvenMs = Math.Max(0, batch.SinceStartMs(at));
        if (!IsCredible(batch, at, creditMs))
        {
            var claim = $"{Spans.FromMs(creditMs ?? 0)} of credit, {Spans.FromMs(batch.SinceCommandMs(at))} after its command";
            HoldAll(batch, BatchState.Aborted, at, AlarmCodes.ShortRun, $"{batch.Oven} aborted batch {batch.Id} with {claim}. {Cure}");
            return;
        }

        foreach (var job in End(batch, BatchState.Aborted, at))
        {
            var after = Credited(job, creditMs ?? 0, inOvenMs);
            var doubt = (creditMs ?? inOvenMs) >= job.RemainingMs ? "may have had its full time"
                : after.ExposedMs + after.RemainingMs > job.Spec.MaxDuration ? "would pass its maxDuration in another batch"
                : null;
            if (doubt is null)
            {
                state.Release(job, after, "aborted");
                continue;
            }

            var hold = new Hold(AlarmCodes.BurnInDoubt, job.Id);
            state.Put(job, after with { State = JobState.Held, Hold = hold }, $"held: {hold.Cause}");
            var message = $"Batch {batch.Id} was aborted, and {job.Id} {doubt}. Check it, then request complete, requeue or cancel.";
            state.Alarms.Raise(hold.Cause, job.Id, message);
        }
    }

    public void Rejected(BatchRecord batch)
    {
        var message = $"{batch.Oven} will not load batch {batch.Id}. Find out why, then request resume for each of its jobs.";
        HoldAll(batch, BatchState.Rejected, state.Now, AlarmCodes.BatchRejected, message);
    }

    public void NoOutcome(BatchRecord batch)
    {
        var message = $"{batch.Oven} is idle, and never said how batch {batch.Id} ended. {Cure}";
        HoldAll(batch, BatchState.NoOutcome, state.Now, AlarmCodes.NoOutcome, message);
    }

    /// <summary>Holds the jobs that the controller does not have. The batch runs on with the others.</summary>
    public BatchRecord LeaveOut(BatchRecord batch, IReadOnlyList<string> loaded)
    {
        var missing = state.JobsIn(batch).ExceptBy(loaded, job => job.Id).ToList();
        if (missing.Count > 0)
        {
            state.Put(batch = batch with { LeftOut = [.. batch.LeftOut, .. missing.Select(job => job.Id)] }, "partly loaded");
            var message = $"{batch.Oven} has only a part of batch {batch.Id}. Find the lots left out, then request resume for each.";
            Hold(missing, AlarmCodes.PartialLoad, batch.Id, message);
        }

        return batch;
    }

    /// <summary>Takes the batch off its oven, and gives its jobs to the caller to dispose of.</summary>
    public List<JobRecord> End(BatchRecord batch, BatchState ending, long at)
    {
        var jobs = state.JobsIn(batch);
        state.Put(batch with { State = ending, EndedAt = at }, ending.Name());
        state.Put(state.Oven(batch.Oven) with { BatchId = null }, "batch ended");
        state.ContactWith(batch.Oven).GraceFrom = null;
        return jobs;
    }

    public void Hold(IEnumerable<JobRecord> jobs, string code, string subject, string message)
    {
        foreach (var job in jobs)
        {
            state.Hold(job, new(code, subject));
        }

        state.Alarms.Raise(code, subject, message);
    }

    /// <summary>Credit for more time than has passed would ship a lot short, just as an early done would.</summary>
    public bool IsCredible(BatchRecord batch, long at, long? creditMs) =>
        state.Rules.OnShortRun == ShortRunPolicy.Complete || !(creditMs > batch.SinceCommandMs(at) + 1000);

    public static JobRecord Credited(JobRecord job, long creditMs, long inOvenMs) => job with
    {
        CreditedMs = Math.Min(job.Spec.Duration, job.CreditedMs + creditMs),
        ExposedMs = job.ExposedMs + Math.Max(creditMs, inOvenMs),
    };

    private void HoldAll(BatchRecord batch, BatchState ending, long at, string code, string message) =>
        Hold(End(batch, ending, at), code, batch.Id, message);
}
