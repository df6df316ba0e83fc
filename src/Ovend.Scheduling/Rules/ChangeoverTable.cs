using System.Runtime.CompilerServices;
using Ovend.Model;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.Rules;

/// <summary>The time and the cost of going from one family to the next, by their numbers.</summary>
internal sealed class ChangeoverTable
{
    private readonly FamilyNumbers families;
    private readonly long[] setups;

    /// <summary>By number, the first number of the same family.</summary>
    private readonly int[] firsts;

    /// <summary>Only the families that some pair names have a row and a column, as there may be as many families as jobs.</summary>
    private readonly Dictionary<string, int> listed = [];
    private readonly int[] rows;
    private readonly Changeover?[] pairs;
    private readonly double[] costs;
    private readonly int width;

    public ChangeoverTable(ShopFloor floor, FamilyNumbers families)
    {
        this.families = families;
        foreach (var pair in floor.Changeovers)
        {
            listed.TryAdd(pair.From, listed.Count + 1);
            listed.TryAdd(pair.To, listed.Count + 1);
        }

        width = listed.Count + 1;
        (pairs, costs) = (new Changeover?[width * width], new double[width * width]);
        CostScale = WholeNumbers.ScaleFor(floor.Changeovers, pair => pair.Cost);
        foreach (var pair in floor.Changeovers)
        {
            var cell = (listed[pair.From] * width) + listed[pair.To];
            (pairs[cell], costs[cell]) = (pair, (double)(pair.Cost * CostScale.Factor));
        }

        (setups, firsts, rows) = (new long[families.Names.Count], new int[families.Names.Count], new int[families.Names.Count]);
        foreach (var (number, name) in families.Names.Index())
        {
            firsts[number] = families[name];
            (setups[number], rows[number]) = name is null ? (0, 0) : (floor.Setups.GetValueOrDefault(name), listed.GetValueOrDefault(name));
        }

        DependsOnBoth = listed.Count > 0 || families.HasSeveralTemperatures;
    }

    /// <summary>If not, an oven pays a family's setup whenever the number changes, and nothing else.</summary>
    public bool DependsOnBoth { get; }

    public WholeNumbers CostScale { get; }

    /// <summary>The number to give as the previous family. One that no job has is negative, and still tells its row.</summary>
    public int NumberOf(string? family) =>
        families[family] is var number and not FamilyNumbers.Unknown ? number : family is null ? ~0 : ~listed.GetValueOrDefault(family);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Time(int previous, int next) => DependsOnBoth ? TimeOfPair(previous, next) : next == previous ? 0 : setups[next];

    public decimal Cost(int previous, int next) => pairs[Cell(previous, next)]?.Cost ?? 0;

    /// <summary>Times <see cref="CostScale"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ScaledCost(int previous, int next) => costs[Cell(previous, next)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long TimeOfPair(int previous, int next) => pairs[Cell(previous, next)] is { } pair ? pair.Time
        : previous >= 0 && firsts[previous] == firsts[next] ? 0
        : setups[next];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Cell(int previous, int next) => ((previous >= 0 ? rows[previous] : ~previous) * width) + rows[next];
}
