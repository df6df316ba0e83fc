using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;

namespace Ovend.Control.Handlers;

/// <summary>Gives a batch its id and its recipe, and takes its jobs out of the queue.</summary>
internal sealed class NewBatches(PlantState state, long lastNumber, string runTag)
{
    private long number = lastNumber;

    /// <summary>What is left of the job, up to the second, as plans and commands state it.</summary>
    public static Job AsCommanded(JobRecord record)
    {
        var (job, burnMs) = (record.Remaining(), (record.RemainingMs + 999) / 1000 * 1000);
        return job with { Duration = burnMs, MaxDuration = job.MaxDuration < burnMs ? burnMs : job.MaxDuration };
    }

    /// <param name="isOwn">The plant formed it, and has started it.</param>
    public BatchRecord Add(OvenRecord oven, List<JobRecord> jobs, long planId, Window time, bool isOwn = false)
    {
        var recipe = jobs.TrueForAll(job => job.Spec.HasRecipeOf(jobs[0].Spec)) ? jobs[0].Spec : null;
        var burnMs = jobs.Max(job => AsCommanded(job).Duration);
        var batch = new BatchRecord($"B{++number}-{runTag}", number, oven.Id, [.. jobs.Select(job => job.Id)], burnMs, planId)
        {
            IsOwn = isOwn,
            Family = recipe?.Family,
            Temperature = recipe?.Temperature,
            Band = recipe?.Family is { } family ? state.Options.Bands.GetValueOrDefault(family) : null,
            ReadingGapMs = state.OptionsOf(oven).ReadingGapMs,
            Burn = new(BurnPhase.Waiting, time.From),
            CommandedAt = time.From,
            EndsAt = time.To,
        };
        var (cause, jobState) = isOwn ? ("formed by the plant", JobState.Running) : ("commanded", JobState.Commanded);
        state.Put(batch, cause);
        state.Put(oven.WithBoardsOf(jobs.Select(job => job.Spec)) with { BatchId = batch.Id, Pin = [] }, cause);
        jobs.ForEach(job => state.Put(job, job with { State = jobState, BatchId = batch.Id, InOven = null }, isOwn ? "running" : cause));
        return batch;
    }
}
