using Ovend.Literature.Common;

namespace Ovend.Literature.Lateness;

/// <summary>
/// Possani, section 6.5: a lower bound from batches that take the shortest durations and the earliest due times that are left,
/// whichever jobs they belong to, and from one to b of each. Taking the two minima in turn makes it O(n²b) in place of O(n²b²).
/// </summary>
internal sealed class SptEddBound(int mostJobs, int capacity, Run run)
{
    private const long Impossible = long.MaxValue / 2;

    // Row j, column m: the best value with the durations from j on, over the due times that a batch starting at m can leave.
    private readonly long[] afterBatch = new long[(mostJobs + 1) * mostJobs];
    private readonly long[] row = new long[mostJobs + 1];

    /// <summary>The bound for jobs that start at 0; <see cref="LatenessProblem.NoLateness"/> if there are none, or time ran out.</summary>
    /// <param name="durations">Ascending.</param>
    /// <param name="dues">Ascending, and as many.</param>
    public long Of(ReadOnlySpan<long> durations, ReadOnlySpan<long> dues)
    {
        var count = durations.Length;
        for (var first = count; first >= 0; first--)
        {
            row.AsSpan(0, count + 1).Fill(Impossible);
            row[count] = first == count ? LatenessProblem.NoLateness : Impossible;
            for (var next = first + 1; next <= Math.Min(count, first + capacity); next++)
            {
                var rest = afterBatch.AsSpan(next * count, count);
                for (var due = 0; due < rest.Length; due++)
                {
                    row[due] = Math.Min(row[due], new BatchSummary(durations[next - 1], dues[due]).Before(rest[due]));
                }
            }

            for (var due = 0; due < count; due++)
            {
                var least = Impossible;
                foreach (var value in row.AsSpan(due + 1, Math.Min(capacity, count - due)))
                {
                    least = Math.Min(least, value);
                }

                afterBatch[(first * count) + due] = least;
            }

            if (run.IsOverAfter((long)count * capacity))
            {
                return LatenessProblem.NoLateness;
            }
        }

        return row[0];
    }
}
