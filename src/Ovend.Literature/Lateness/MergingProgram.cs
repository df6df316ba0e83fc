using Ovend.Literature.Common;

namespace Ovend.Literature.Lateness;

/// <summary>
/// Cabo et al., section 4.4 (DPMB): the best way to interleave two sequences and cut the result into batches, in O(n²b²).
/// </summary>
internal sealed class MergingProgram(LatenessProblem problem, Run run)
{
    private readonly long[] tails = new long[((problem.Count / 2) + 1) * (((problem.Count + 1) / 2) + 1)];

    /// <summary>
    /// The least lateness, with its sequence in <paramref name="merged"/>; or null, with that untouched, if time ran out.
    /// </summary>
    public long? Merge(ReadOnlySpan<int> left, ReadOnlySpan<int> right, Span<int> merged)
    {
        var width = right.Length + 1;
        for (var row = left.Length; row >= 0; row--)
        {
            for (var column = right.Length; column >= 0; column--)
            {
                tails[(row * width) + column] = row == left.Length && column == right.Length
                    ? LatenessProblem.NoLateness
                    : BestFirstBatch(left, right, row, column).Lateness;
                if (run.IsOverAfter((long)problem.Capacity * problem.Capacity))
                {
                    return null;
                }
            }
        }

        for (int row = 0, column = 0; row + column < merged.Length;)
        {
            var (_, nextRow, nextColumn) = BestFirstBatch(left, right, row, column);
            left[row..nextRow].CopyTo(merged[(row + column)..]);
            right[column..nextColumn].CopyTo(merged[(nextRow + column)..]);
            (row, column) = (nextRow, nextColumn);
        }

        return tails[0];
    }

    private (long Lateness, int Row, int Column) BestFirstBatch(ReadOnlySpan<int> left, ReadOnlySpan<int> right, int row, int column)
    {
        var best = (Lateness: long.MaxValue, Row: 0, Column: 0);
        var ofLeft = BatchSummary.Empty;
        for (var nextRow = row; nextRow <= Math.Min(left.Length, row + problem.Capacity); nextRow++)
        {
            var summary = ofLeft = nextRow == row ? ofLeft : ofLeft.With(problem, left[nextRow - 1]);
            var rest = tails.AsSpan(nextRow * (right.Length + 1));
            var lastColumn = Math.Min(right.Length, column + problem.Capacity - (nextRow - row));
            for (var nextColumn = nextRow == row ? column + 1 : column; nextColumn <= lastColumn; nextColumn++)
            {
                summary = nextColumn == column ? summary : summary.With(problem, right[nextColumn - 1]);
                var lateness = summary.Before(rest[nextColumn]);
                if (lateness <= best.Lateness)
                {
                    best = (lateness, nextRow, nextColumn);
                }
            }
        }

        return best;
    }
}
