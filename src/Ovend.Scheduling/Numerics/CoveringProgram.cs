using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ovend.Scheduling.Numerics;

/// <summary>
/// The revised simplex method for a small linear program whose columns are sets of rows: cover each row as often as it demands, at the
/// least cost. The caller generates the columns. Nothing is rounded differently on any machine, as no library's result would promise.
/// </summary>
internal sealed class CoveringProgram
{
    private const double Tiny = 1e-9;

    private readonly int rows;
    private readonly double[][] inverse;
    private readonly double[] amounts;
    private readonly double[] direction;

    /// <summary>Starts with a column for each row alone.</summary>
    /// <param name="costs">Of those columns. A row that only other columns can cover needs a prohibitive one.</param>
    public CoveringProgram(double[] demands, double[] costs)
    {
        (rows, amounts, Duals, direction) = (demands.Length, [.. demands], [.. costs], new double[demands.Length]);
        inverse = new double[rows][];
        for (var row = 0; row < rows; row++)
        {
            (inverse[row] = new double[rows])[row] = 1;
        }
    }

    /// <summary>By row, its price in the present solution.</summary>
    public double[] Duals { get; }

    /// <summary>Brings in a column that costs less than its rows' prices. Returns the work done, in numbers changed.</summary>
    /// <param name="sign">1; or -1 for the surplus of one row, which costs nothing.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Enter(ReadOnlySpan<int> column, int sign, double cost)
    {
        var (leaving, least, work) = (-1, double.PositiveInfinity, rows * column.Length);
        for (var row = 0; row < rows; row++)
        {
            var (sum, entries) = (0.0, inverse[row]);
            foreach (var index in column)
            {
                sum += entries[index];
            }

            direction[row] = sum *= sign;
            (leaving, least) = sum > Tiny && amounts[row] < least * sum ? (row, amounts[row] / sum) : (leaving, least);
        }

        if (leaving < 0)
        {
            return work;
        }

        foreach (var index in column)
        {
            cost -= sign * Duals[index];
        }

        var (pivot, scale) = (inverse[leaving], 1 / direction[leaving]);
        Add(Duals, pivot, cost * scale);
        for (var row = 0; row < rows; row++)
        {
            if (row != leaving && Math.Abs(direction[row]) > Tiny)
            {
                Add(inverse[row], pivot, -direction[row] * scale);
                (amounts[row], work) = (Math.Max(0, amounts[row] - (least * direction[row])), work + (rows / 4));
            }
        }

        Add(pivot, pivot, scale - 1);
        amounts[leaving] = least;
        return work;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(double[] to, double[] row, double factor)
    {
        var sums = MemoryMarshal.Cast<double, Vector<double>>(to.AsSpan());
        var terms = MemoryMarshal.Cast<double, Vector<double>>(row.AsSpan());
        for (var index = 0; index < sums.Length; index++)
        {
            sums[index] += terms[index] * factor;
        }

        for (var index = sums.Length * Vector<double>.Count; index < to.Length; index++)
        {
            to[index] += row[index] * factor;
        }
    }
}
