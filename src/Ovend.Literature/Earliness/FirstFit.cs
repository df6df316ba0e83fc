using Ovend.Model;

namespace Ovend.Literature.Earliness;

/// <summary>All that the ordering needs of a batch.</summary>
/// <param name="Number">Its rank in the order in which the batches were opened.</param>
internal record struct Bin(int Number, long Duration, int Jobs, int Size);

/// <summary>Rafiee Parsa et al., section 4.8: each job of a sequence goes into the first batch that has room for it.</summary>
internal sealed class FirstFit(Problem problem)
{
    private readonly int capacity = problem.Ovens[0].Capacity;
    private readonly Job[] jobs = [.. problem.Jobs];
    private readonly Bin[] bins = new Bin[problem.Jobs.Count];

    /// <summary>By job, the number of its batch in the last packing.</summary>
    public int[] BinOf { get; } = new int[problem.Jobs.Count];

    /// <summary>The batches, which hold until the next call.</summary>
    public Span<Bin> Pack(ReadOnlySpan<int> sequence)
    {
        var count = 0;
        foreach (var index in sequence)
        {
            var (job, number) = (jobs[index], 0);
            while (number < count && bins[number].Size + job.Size > capacity)
            {
                number++;
            }

            var bin = number < count ? bins[number] : new(count++, 0, 0, 0);
            bins[number] = new(number, Math.Max(bin.Duration, job.Duration), bin.Jobs + 1, bin.Size + job.Size);
            BinOf[index] = number;
        }

        return bins.AsSpan(0, count);
    }
}
