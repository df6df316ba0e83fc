namespace Ovend.Literature.LateJobs;

/// <summary>
/// Crauwels et al., section 2, equation 1: a run of jobs of one family, which the paper calls a batch, seen as a single job. All of
/// its jobs are early exactly when it ends by <paramref name="Due"/>.
/// </summary>
/// <param name="Start">Where it begins in the sequence that it was cut from.</param>
/// <param name="Time">With its setup.</param>
internal readonly record struct Composite(int Start, int Count, long Time, long Due)
{
    public static Composite Of(FamilyProblem problem, List<int> sequence, int start, int count)
    {
        var (time, due) = (0L, long.MaxValue);
        for (var place = start + count - 1; place >= start; place--)
        {
            due = Math.Min(due, problem.Dues[sequence[place]] + time);
            time += problem.Durations[sequence[place]];
        }

        return new(start, count, time + problem.Setups[sequence[start]], due);
    }

    /// <summary>Cuts a sequence where the family changes, and before each place that <paramref name="alsoBefore"/> names.</summary>
    public static List<Composite> Partition(FamilyProblem problem, List<int> sequence, Func<int, bool>? alsoBefore = null)
    {
        var composites = new List<Composite>();
        for (int start = 0, end = 1; end <= sequence.Count; end++)
        {
            if (end == sequence.Count || problem.Families[sequence[end]] != problem.Families[sequence[start]]
                || alsoBefore?.Invoke(end) == true)
            {
                composites.Add(Of(problem, sequence, start, end - start));
                start = end;
            }
        }

        return composites;
    }

    /// <summary>Theorem 2: the jobs, with their composites in order of due time. It sorts the list.</summary>
    public static List<int> InDueOrder(List<int> sequence, List<Composite> composites)
    {
        composites.Sort(ByDue);
        var ordered = new List<int>(sequence.Count);
        foreach (var composite in composites)
        {
            for (var place = composite.Start; place < composite.Start + composite.Count; place++)
            {
                ordered.Add(sequence[place]);
            }
        }

        return ordered;
    }

    /// <summary>Moore's algorithm: the jobs of as many composites as can be early. Whenever one is late, the longest so far goes.</summary>
    public static List<int> KeepMostEarly(List<int> sequence, List<Composite> composites)
    {
        composites.Sort(ByDue);
        var kept = new PriorityQueue<Composite, (long, int, int)>(composites.Count);
        var end = 0L;
        foreach (var composite in composites)
        {
            kept.Enqueue(composite, (-composite.Time, composite.Count, composite.Start));
            end += composite.Time;
            end -= end > composite.Due ? kept.Dequeue().Time : 0;
        }

        return InDueOrder(sequence, [.. kept.UnorderedItems.Select(item => item.Element)]);
    }

    private static int ByDue(Composite one, Composite other) =>
        one.Due != other.Due ? one.Due.CompareTo(other.Due) : one.Start - other.Start;
}
