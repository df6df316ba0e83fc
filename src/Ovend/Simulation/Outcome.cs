using Ovend.Audit.Queries;
using Ovend.Model;

namespace Ovend.Simulation;

/// <summary>How a policy did. Times are in the problem's ticks.</summary>
/// <param name="Ran">The batches that ran, as a plan that the checker has passed.</param>
internal sealed record Outcome(Policy Policy, Plan Ran, Measures Measures)
{
    /// <inheritdoc cref="RestagingCounter.Restagings"/>
    public int Restagings { get; init; }

    /// <inheritdoc cref="RestagingCounter.Additions"/>
    public int Additions { get; init; }
}

/// <summary>What a plant is judged on, whatever objective it plans by.</summary>
/// <param name="WorstLateness">Null if no job has a due time, like <paramref name="OnTimeShare"/>.</param>
/// <param name="MeanWait">From a job's release to the start of its batch.</param>
/// <param name="Fill">The share of slots that were taken while ovens ran.</param>
internal sealed record Measures(long? WorstLateness, decimal TotalTardiness, double? OnTimeShare, decimal MeanWait, double Fill)
{
    public static Measures Of(Problem problem, Plan plan)
    {
        var jobs = problem.Jobs.ToDictionary(job => job.Id);
        var capacities = problem.Ovens.ToDictionary(oven => oven.Id, oven => oven.Capacity);
        var runs = plan.Batches.SelectMany(batch => batch.Jobs, (batch, id) => (Batch: batch, Job: jobs[id])).ToList();
        var latenesses = runs.Select(run => run.Batch.End - run.Job.Due).OfType<long>().ToList();
        long Slots(Batch batch) => batch.Jobs.Sum(id => (long)jobs[id].Size);
        return new(
            latenesses.Count > 0 ? latenesses.Max() : null,
            latenesses.Sum(lateness => (decimal)Math.Max(0, lateness)),
            latenesses.Count > 0 ? latenesses.Average(lateness => lateness <= 0 ? 1 : 0) : null,
            runs.Count > 0 ? runs.Average(run => (decimal)(run.Batch.Start - Math.Max(0, run.Job.Release))) : 0,
            OvenFill.Of([.. plan.Batches.Select(batch => (Slots(batch), capacities[batch.Oven], batch.End - batch.Start))]) ?? 0);
    }
}
