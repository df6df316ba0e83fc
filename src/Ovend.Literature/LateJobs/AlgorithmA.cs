using System.Runtime.InteropServices;
using Ovend.Literature.Common;

namespace Ovend.Literature.LateJobs;

/// <summary>Crauwels et al., section 2, Algorithm A: a good first solution, from Moore's algorithm and a few repairs.</summary>
internal sealed class AlgorithmA(FamilyProblem problem, AlgorithmInsert insert, Run run)
{
    public List<int> Build()
    {
        // Step 1 takes no credit for neighbours of one family: each job pays for its setup.
        List<int> jobs = [.. Sequences.Identity(problem.Count)];
        var early = Composite.KeepMostEarly(jobs, Composite.Partition(problem, jobs, _ => true));
        JoinLoneJobs(early, step: 1);
        JoinLoneJobs(early, step: -1);
        return Improve(Composite.InDueOrder(early, Composite.Partition(problem, early)));
    }

    /// <summary>The end of step 2, and steps 3 and 4. It may change the list that it is given.</summary>
    public List<int> Improve(List<int> early)
    {
        early = TrySplits(insert.Fill(early));
        var lone = Composite.Partition(problem, early).FindAll(composite => composite.Count == 1);
        if (lone.Count == 0)
        {
            return early;
        }

        List<int> without = [.. early];
        without.RemoveAt(lone.MaxBy(composite => composite.Time).Start);
        without = TrySplits(without);
        return without.Count > early.Count ? without : early;
    }

    /// <summary>
    /// Step 2: a job that stands alone joins the next (step 1) or the previous (-1) run of its family, if all stay early.
    /// </summary>
    private void JoinLoneJobs(List<int> early, int step)
    {
        foreach (var job in early.ToArray().TakeWhile(_ => !run.IsOverAfter(early.Count)))
        {
            bool IsSameFamily(int place) => place >= 0 && place < early.Count && problem.Families[early[place]] == problem.Families[job];
            var from = early.IndexOf(job);
            var to = from;
            while (to >= 0 && to < early.Count && !IsSameFamily(to + step))
            {
                to += step;
            }

            if (!IsSameFamily(from - 1) && !IsSameFamily(from + 1) && IsSameFamily(to + step))
            {
                Sequences.Insert(CollectionsMarshal.AsSpan(early), from, to);
                if (!problem.AreAllEarly(early))
                {
                    Sequences.Insert(CollectionsMarshal.AsSpan(early), to, from);
                }
            }
        }
    }

    /// <summary>Step 3: cuts a run where its later jobs can afford another setup, and keeps the cut if that lets a late job in.</summary>
    private List<int> TrySplits(List<int> early)
    {
        var ends = problem.Ends(early);
        for (var place = 1; place < early.Count && early.Count < problem.Count && !run.IsOverAfter(early.Count); place++)
        {
            var (previous, job) = (early[place - 1], early[place]);
            if (problem.Families[previous] != problem.Families[job]
                || problem.Dues[previous] + problem.Durations[job] >= problem.Dues[job]
                || ends[place] + problem.Setups[job] >= problem.Dues[job])
            {
                continue;
            }

            var split = Composite.InDueOrder(early, Composite.Partition(problem, early, cut => cut == place));
            var cameApart = split.IndexOf(job) != split.IndexOf(previous) + 1;
            if (cameApart && problem.AreAllEarly(split) && insert.Fill(split).Count > early.Count)
            {
                (early, ends) = (split, problem.Ends(split));
            }
        }

        return early;
    }
}
