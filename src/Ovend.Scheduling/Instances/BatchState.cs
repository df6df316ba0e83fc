using System.Diagnostics;
using System.Runtime.CompilerServices;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.Instances;

/// <summary>The jobs of one batch, with the totals that time and price it without a look at each.</summary>
internal sealed class BatchState
{
    /// <summary>The oven of a draft.</summary>
    public const int Nowhere = -1;

    private readonly JobData[] data;
    private readonly int[] stock;
    private int[] jobs = new int[4];
    private BatchTotals totals;

    /// <param name="stock">By kind, the boards that it may use. Null for all that the plant has.</param>
    public BatchState(Instance instance, int[]? stock = null)
    {
        (data, this.stock, Boards) = (instance.Jobs, stock ?? instance.Floor.Stock, instance.HasBoards ? new() : null);
        Clear();
    }

    public ReadOnlySpan<int> Jobs => new(jobs, 0, Count);

    public ref readonly BatchTotals Totals => ref totals;

    public int Count => totals.Count;

    public int Family => totals.Family;

    public long Size => totals.Size;

    public long Longest => totals.Longest;

    public long Release => totals.Release;

    public long FirstDue { get; private set; }

    public long LastDue { get; private set; }

    public double Weight { get; private set; }

    public int HotCount { get; private set; }

    /// <summary>Null if no job of the instance needs any.</summary>
    public BoardNeeds? Boards { get; }

    /// <summary>Batches get their boards in the order in which they are ready. This one takes its turn so much later.</summary>
    public long Deferral { get; set; }

    /// <summary>Where it stands, while it is in a <see cref="Schedule"/>.</summary>
    public int Oven { get; set; }

    /// <inheritdoc cref="Oven"/>
    public int Position { get; set; }

    /// <summary>Whether it is not yet in the schedule, and so may still be changed.</summary>
    public bool IsDraft => Oven < 0;

    public int this[int index] => jobs[index];

    /// <summary>The job at an index that may count on, once, from the end at the start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Cyclic(int index) => jobs[index - (Count & ((Count - 1 - index) >> 31))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexOf(int job)
    {
        var index = 0;
        while (jobs[index] != job)
        {
            index++;
        }

        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        (totals, Deferral) = (BatchTotals.Empty, 0);
        Boards?.Clear();
        (HotCount, Weight, FirstDue, LastDue) = (0, 0, long.MaxValue, long.MinValue);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Become(BatchState other)
    {
        if (jobs.Length < other.Count)
        {
            jobs = new int[other.jobs.Length];
        }

        other.Jobs.CopyTo(jobs);
        totals = other.totals;
        Debug.Assert(Boards is null, "Only searches that support no boards copy a batch this way.");
        (HotCount, Weight, FirstDue, LastDue) = (other.HotCount, other.Weight, other.FirstDue, other.LastDue);
    }

    /// <summary>Whether the rules let the job join it in this oven.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admits(int job, BatchRules oven) =>
        oven.CanJoin(totals, data[job].Totals) && (Boards is null || Boards.Admit(data[job].Board, data[job].Size, stock));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admits(BatchState others, BatchRules oven) =>
        oven.CanJoin(totals, others.totals) && (Boards is null || Boards.Admit(others.Boards!, stock));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(int job, BatchRules oven)
    {
        if (!Admits(job, oven))
        {
            return false;
        }

        Add(job);
        return true;
    }

    /// <summary>Adds a job that is known to be admitted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int job)
    {
        if (Count == jobs.Length)
        {
            Array.Resize(ref jobs, 2 * Count);
        }

        ref readonly var joining = ref data[job];
        jobs[Count] = job;
        totals.Add(joining.Totals);
        Boards?.Add(joining.Board, joining.Size);
        Weight += joining.Weight;
        HotCount += joining.Hot ? 1 : 0;
        FirstDue = Branchless.Min(FirstDue, joining.Due);
        LastDue = Branchless.Max(LastDue, joining.Due);
    }

    /// <summary>Adds jobs that are known to be admitted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BatchState With(ReadOnlySpan<int> more)
    {
        foreach (var job in more)
        {
            Add(job);
        }

        return this;
    }
}
