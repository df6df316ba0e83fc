using System.Runtime.CompilerServices;
using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>At a position of an oven's sequence: takes out the batch there, puts one in, or both.</summary>
internal readonly record struct Edit(int Oven, int Position, bool Removes, BatchState? Batch);

/// <summary>A proposed change to a schedule. Positions are those before any of it is applied.</summary>
internal sealed class ScheduleChange(Instance instance)
{
    private readonly Stack<BatchState> unused = new();
    private Edit[] edits = new Edit[16];
    private BatchState[] drafts = [];
    private int count;
    private int drafted;

    /// <summary>By oven and position; at one position, the insertions in the order given and then the removal.</summary>
    public ReadOnlySpan<Edit> Edits => new(edits, 0, count);

    /// <summary>How many of the edits are of the same oven as the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountOfFirstOven(ReadOnlySpan<Edit> edits)
    {
        var same = 1;
        while (same < edits.Length && edits[same].Oven == edits[0].Oven)
        {
            same++;
        }

        return same;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear() => (count, drafted) = (0, 0);

    /// <summary>An empty batch, which is reused after <see cref="Clear"/> unless the change was applied.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public BatchState Draft()
    {
        if (drafted == drafts.Length)
        {
            AddDrafts();
        }

        var batch = drafts[drafted++];
        batch.Clear();
        batch.Oven = BatchState.Nowhere;
        return batch;
    }

    /// <summary>A draft of the batch without some jobs that follow one another, counting on from its end at its start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BatchState Without(BatchState batch, int first, int count)
    {
        var draft = Draft();
        for (var index = count; index < batch.Count; index++)
        {
            draft.Add(batch.Cyclic(first + index));
        }

        return draft;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Insert(int oven, int position, BatchState batch) => Add(oven, position, false, batch);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(BatchState batch) => Add(batch.Oven, batch.Position, true, null);

    /// <summary>An empty <paramref name="by"/> just removes the batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Replace(BatchState batch, BatchState by) => Add(batch.Oven, batch.Position, true, by.Count > 0 ? by : null);

    /// <summary>What already replaces a batch of the schedule, if anything does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public BatchState? ReplacementOf(BatchState batch)
    {
        foreach (ref readonly var edit in Edits)
        {
            if (edit.Removes && edit.Oven == batch.Oven && edit.Position == batch.Position)
            {
                return edit.Batch;
            }
        }

        return null;
    }

    /// <summary>An empty batch to keep.</summary>
    public BatchState Take()
    {
        var batch = unused.Count > 0 ? unused.Pop() : new(instance);
        batch.Clear();
        return batch;
    }

    public void Recycle(BatchState batch) => unused.Push(batch);

    /// <summary>Lets go of the drafts that now stand in the schedule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Applied()
    {
        for (var index = 0; index < drafted; index++)
        {
            if (!drafts[index].IsDraft)
            {
                drafts[index] = Take();
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddDrafts() => drafts = [.. drafts, .. Enumerable.Range(0, 1 + (drafted / 2)).Select(_ => Take())];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int oven, int position, bool removes, BatchState? batch)
    {
        if (count == edits.Length)
        {
            Array.Resize(ref edits, 2 * count);
        }

        var at = count++;
        for (; at > 0; at--)
        {
            ref readonly var before = ref edits[at - 1];
            if (before.Oven != oven ? before.Oven < oven : before.Position != position ? before.Position < position : !before.Removes)
            {
                break;
            }

            edits[at] = before;
        }

        edits[at] = new(oven, position, removes, batch);
    }
}
