using Ovend.Scheduling.Search;

namespace Ovend.Literature.Completion;

/// <summary>Cakici et al., figures 4 to 7. The numbers are the paper's.</summary>
internal enum LocalSearch
{
    JobInsert = 1,
    JobSwap = 2,
    BatchInsert = 3,
    BatchSwap = 4,
}

/// <summary>
/// The random moves of the four local searches. In the k-th neighbourhood a job goes to a batch at most k away among those of its
/// family, and a batch goes at most 2k positions away among all.
/// </summary>
internal sealed class LocalSearches(ParallelProblem problem, SeededRandom random)
{
    /// <summary>Null if the move that was drawn is not feasible.</summary>
    public Schedule? Neighbour(Schedule schedule, LocalSearch search, int k)
    {
        Slot[] slots = [.. schedule.Slots];
        var moved = search is LocalSearch.JobInsert or LocalSearch.JobSwap
            ? MoveJob(slots, search == LocalSearch.JobSwap, k)
            : MoveBatch(slots, search == LocalSearch.BatchSwap, 2 * k);
        return moved is null ? null : new(problem, moved);
    }

    private Slot[]? MoveJob(Slot[] slots, bool swaps, int reach)
    {
        var job = random.Next(problem.Jobs.Count);
        List<int> kin = [.. Enumerable.Range(0, slots.Length).Where(place => slots[place].Trip.Family == problem.Families[job])];
        var home = kin.FindIndex(place => slots[place].Trip.Jobs.Contains(job));
        var (from, to) = (kin[home], kin[random.Near(home, kin.Count, reach)]);
        if (from == to)
        {
            return null;
        }

        var target = slots[to].Trip.Jobs;
        int[] returned = swaps ? [target[random.Next(target.Length)]] : [];
        int[] remaining = [.. slots[from].Trip.Jobs.Where(other => other != job), .. returned];
        slots[to] = slots[to] with { Trip = Trip.Of(problem, [.. target.Where(other => !returned.Contains(other)), job]) };
        if (remaining.Length > 0)
        {
            slots[from] = slots[from] with { Trip = Trip.Of(problem, remaining) };
        }

        return Math.Max(slots[from].Trip.Size, slots[to].Trip.Size) > problem.Capacity ? null
            : remaining.Length > 0 ? slots
            : [.. slots[..from], .. slots[(from + 1)..]];
    }

    /// <summary>A batch takes the oven of the batch whose position it goes to.</summary>
    private Slot[] MoveBatch(Slot[] slots, bool swaps, int reach)
    {
        var from = random.Next(slots.Length);
        var to = random.Near(from, slots.Length, reach);
        var (one, other) = (slots[from], slots[to]);
        if (swaps)
        {
            (slots[from], slots[to]) = (one with { Trip = other.Trip }, other with { Trip = one.Trip });
        }
        else
        {
            slots[from] = one with { Oven = other.Oven };
            Sequences.Insert(slots.AsSpan(), from, to);
        }

        return slots;
    }
}
