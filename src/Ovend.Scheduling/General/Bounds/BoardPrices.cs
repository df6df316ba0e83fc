using System.Runtime.CompilerServices;
using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.General.Bounds;

/// <summary>The multipliers that stand in for the stock of boards: what a job pays for holding one at each instant of the grid.</summary>
internal sealed class BoardPrices(Instance instance, TimeGrid grid)
{
    /// <summary>By kind and step.</summary>
    private readonly Entry[][] entries = Array.ConvertAll(instance.HasBoards ? instance.Floor.Stock : [], _ => new Entry[grid.Steps + 1]);

    public bool Exist => entries.Length > 0;

    /// <summary>What the whole stock would fetch.</summary>
    public double Total { get; private set; }

    /// <summary>For one board, in a batch that starts within one step and ends after the beginning of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int kind, int first, int last) => kind < 0 ? 0 : entries[kind][last].Sum - entries[kind][first].Sum;

    public void Use(int kind, int first, int last, double count)
    {
        foreach (ref var entry in kind < 0 ? [] : entries[kind].AsSpan((first + 1)..(last + 1)))
        {
            entry.Used += count;
        }
    }

    /// <summary>Moves each price by how far its use has passed the stock.</summary>
    /// <param name="scale">Of the price of one board for one tick.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Adjust(double pace, double scale)
    {
        Total = 0;
        foreach (var (kind, stock) in instance.Floor.Stock.Take(entries.Length).Index())
        {
            double sum = 0;
            foreach (ref var entry in entries[kind].AsSpan())
            {
                entry.Price.Adjust((entry.Used / Math.Max(1, stock)) - 1, pace, scale * grid.Step);
                (entry.Used, entry.Sum) = (0, sum += entry.Price.Value);
            }

            Total += sum * stock;
        }
    }

    private struct Entry
    {
        public Multiplier Price;
        public double Used;

        /// <summary>Of the prices up to and with this one.</summary>
        public double Sum;
    }
}
