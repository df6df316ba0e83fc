using Ovend.Model;

namespace Ovend.Literature.Earliness;

/// <summary>A sequence of jobs, with the total earliness and tardiness that it leads to.</summary>
internal sealed record Chromosome(int[] Sequence, long Cost);

/// <summary>Rafiee Parsa et al., section 4.8: from a sequence to a plan, by first fit and then the best order of the batches.</summary>
internal sealed class Decoder(Problem problem)
{
    private readonly FirstFit firstFit = new(problem);
    private readonly OrderingProgram ordering = new(problem.Jobs.Count);

    public Chromosome Evaluate(int[] sequence) => new(sequence, ordering.Cost(firstFit.Pack(sequence)));

    public Plan ToPlan(Chromosome chromosome)
    {
        var bins = firstFit.Pack(chromosome.Sequence);
        var areEarly = ordering.AreEarly(bins);
        var ids = problem.Jobs.Index().ToLookup(job => firstFit.BinOf[job.Index], job => job.Item.Id);
        var batches = new List<Batch>();
        var (from, to) = (problem.Jobs[0].Due!.Value, problem.Jobs[0].Due!.Value);
        for (var index = 0; index < bins.Length; index++)
        {
            var bin = bins[index];
            var start = areEarly[index] ? from -= bin.Duration : (to += bin.Duration) - bin.Duration;
            batches.Add(new(problem.Ovens[0].Id, start, start + bin.Duration, [.. ids[bin.Number]]));
        }

        return new([.. batches.OrderBy(batch => batch.Start)], chromosome.Cost);
    }
}
