using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model.Text;

namespace Ovend.Control.Handlers;

/// <summary>The ways in which jobs leave a live batch. Only one completes them; wherever their burn is in doubt, they are held.</summary>
internal sealed class BatchEndings(PlantState state, BurnTime burnTime, RefusedUpdates refusedUpdates, Readings readings)
{
    public const string Cure = "Check the lots, then request complete, resume or requeue for each.";

    /// <summary>An alarm's message, with the lots that it holds.</summary>
    public static string Naming(IReadOnlyCollection<JobRecord> held, string message) =>
        held.Count == 0 ? message : $"{message} Held: {JobRecord.List(held)}.";

    /// <summary>Ends it as done or aborted, whichever its oven said.</summary>
    public void AsSaid(BatchRecord batch, long at)
    {
        if (batch.IsOwn && !state.JobsIn(batch).TrueForAll(job => batch.HasRecipeOf(job.Spec)))
        {
            var mixed = End(batch, BatchStatus.NoOutcome, at).ConvertAll(job => burnTime.Credited(job, batch, 0));
            state.Alarms.Clear(AlarmCodes.RuleBroken, batch.Id);
            Hold(mixed, AlarmCodes.RuleBroken, batch.Id, $"Batch {batch.Id} mixed recipes, so some lots have not had theirs. {Cure}");
        }
        else if (batch.SaidAborted)
        {
            Aborted(batch, at);
        }
        else
        {
            Done(batch, at);
        }
    }

    private void Done(BatchRecord batch, long at)
    {
        batch = burnTime.Measured(batch, at);
        var (jobs, hasOwnCount) = (state.JobsIn(batch), burnTime.HasOwnCount(batch));
        var neededMs = burnTime.NeededMs(batch);

        // Time alone shows only that the done is wrong, and not what any of the lots has had.
        var tooShort = jobs.FindAll(job => !burnTime.Shows(batch, hasOwnCount ? job.RemainingMs : neededMs));
        var held = batch.IsOverheated ? jobs : state.Options.OnShortRun == ShortRunPolicy.Hold ? tooShort : [];
        List<string> declared = [.. tooShort.Except(held).Where(job => !burnTime.Shows(batch, job.RemainingMs)).Select(job => job.Id)];
        End(batch with { Declared = declared }, held.Intersect(tooShort).Any() ? BatchStatus.ShortRun : BatchStatus.Completed, at);
        var credited = held.ConvertAll(job => burnTime.Credited(job, batch, hasOwnCount ? batch.CountedMs : 0));
        if (batch.IsOverheated)
        {
            HoldOverheated(batch, credited);
        }
        else if (held.Count > 0)
        {
            var kind = batch.CountedMs == batch.MeasuredMs ? "at temperature"
                : batch.CountedMs == batch.ReportedMs ? "by its own count"
                : "of burn time";
            var message = $"{batch.Oven} called batch {batch.Id} done after {DurationFormatter.FromMs(batch.CountedMs)} {kind}, "
                + $"and it needs {DurationFormatter.FromMs(neededMs)}. {Cure}{(hasOwnCount ? " Resume burns only the rest." : "")}";
            Hold(credited, AlarmCodes.ShortRun, batch.Id, message);
        }

        foreach (var job in jobs.Except(held))
        {
            if (job.RefusedUpdate is null)
            {
                state.Put(job, job with { State = JobState.Completed, CompletedAt = at }, "completed");
            }
            else
            {
                // So that more time at the same recipe costs only the rest.
                refusedUpdates.Hold(job, burnTime.Credited(job, batch, 0) with { CreditedMs = job.Spec.Duration });
            }
        }
    }

    private void Aborted(BatchRecord batch, long at)
    {
        batch = burnTime.Measured(batch, at);
        var creditMs = batch.ReportedMs;
        var isTrusted = state.Options.OnShortRun == ShortRunPolicy.Complete && creditMs is { } claimMs && !burnTime.Shows(batch, claimMs);
        var jobs = End(batch with { Declared = isTrusted ? [.. batch.JobsInside] : [] }, BatchStatus.Aborted, at);
        var isPossible = burnTime.AllowsCredit(batch, creditMs);
        var credited = jobs.ConvertAll(job => burnTime.Credited(job, batch, isPossible ? creditMs ?? 0 : 0));
        if (batch.IsOverheated)
        {
            HoldOverheated(batch, credited);
            return;
        }

        if (!isPossible)
        {
            var claim = $"{DurationFormatter.FromMs(creditMs ?? 0)} of credit, "
                + $"{DurationFormatter.FromMs(batch.SinceCommandMs(at))} after its command";
            Hold(credited, AlarmCodes.ShortRun, batch.Id, $"{batch.Oven} aborted batch {batch.Id} with {claim}. {Cure}");
            return;
        }

        // A gap in the readings may hide time at temperature, so only what is known to be cold is taken off.
        var mostMs = batch.Burn.CountedMs - burnTime.KnownColdMs(batch);
        foreach (var (job, after) in jobs.Zip(credited))
        {
            var mayBeBurnt = creditMs is null ? burnTime.Covers(mostMs, job.RemainingMs)
                : creditMs >= job.RemainingMs && (!batch.IsMeasured || after.RemainingMs <= 0 || burnTime.Covers(mostMs, job.RemainingMs));
            var doubt = mayBeBurnt ? "may have had its full time"
                : after.ExposedMs + after.RemainingMs > job.Spec.MaxDuration ? "would pass its maxDuration in another batch"
                : null;
            if (doubt is null)
            {
                refusedUpdates.ReleaseOrHold(job, after with { InOven = batch.Oven }, "aborted");
                continue;
            }

            state.Hold(job, after, new(AlarmCodes.BurnInDoubt, job.Id));
            var message = $"Batch {batch.Id} was aborted, and {job.Id} {doubt}. Check it, then request complete, requeue or cancel.";
            state.Alarms.Raise(AlarmCodes.BurnInDoubt, job.Id, message);
        }
    }

    public void Rejected(BatchRecord batch)
    {
        if (batch.State == BatchStatus.Running || batch.MayHaveRun)
        {
            NoOutcome(batch, $"{batch.Oven} rejects batch {batch.Id}, but had it before.");
            return;
        }

        var message = $"{batch.Oven} will not load batch {batch.Id}. Find out why, then request resume for each of its jobs.";
        Hold(End(batch, BatchStatus.Rejected, state.Now), AlarmCodes.BatchRejected, batch.Id, message);
    }

    public void NoOutcome(BatchRecord batch, string cause) =>
        Hold(End(batch, BatchStatus.NoOutcome, state.Now), AlarmCodes.NoOutcome, batch.Id, $"{cause} {Cure}");

    /// <summary>Holds jobs that never went in. The batch runs on with the others.</summary>
    public BatchRecord LeaveOut(BatchRecord batch, List<JobRecord> missing)
    {
        state.Put(batch = batch with { LeftOut = [.. batch.LeftOut, .. missing.Select(job => job.Id)] }, "partly loaded");
        var message = $"{batch.Oven} has only a part of batch {batch.Id}. Find the lots left out, then request resume for each.";
        Hold(missing, AlarmCodes.PartialLoad, batch.Id, message);
        return batch;
    }

    /// <summary>Notes that jobs are no longer inside. The caller holds them.</summary>
    public BatchRecord TakeOut(BatchRecord batch, List<JobRecord> gone)
    {
        state.Put(batch = batch with { TakenOut = [.. batch.TakenOut, .. gone.Select(job => job.Id)] }, "lots taken out");
        return batch;
    }

    /// <summary>Takes the batch off its oven, and gives its jobs to the caller to dispose of.</summary>
    public List<JobRecord> End(BatchRecord batch, BatchStatus ending, long at)
    {
        var jobs = state.JobsIn(batch);
        batch = readings.Sealed(burnTime.Measured(batch, at));
        state.Put(batch with { State = ending, EndedAt = at, DoneAt = null, Declared = batch.Declared ?? [] }, ending.Name());
        state.Alarms.Clear(AlarmCodes.LostTime, batch.Id);
        state.Put(state.Oven(batch.Oven) with { BatchId = null }, "batch ended");
        state.SessionOf(batch.Oven).EndGrace();
        return jobs;
    }

    public void Hold(List<JobRecord> jobs, string code, string subject, string message)
    {
        jobs.ForEach(job => state.Hold(job, new(code, subject)));
        state.Alarms.Raise(code, subject, Naming(jobs, message));
    }

    private void HoldOverheated(BatchRecord batch, List<JobRecord> jobs)
    {
        jobs.ForEach(job => state.Hold(job, new(AlarmCodes.OverTemperature, batch.Id)));
        state.Alarms.Restate(AlarmCodes.OverTemperature, batch.Id, Naming(jobs, TemperatureWatch.OverTemperature(batch)));
    }
}
