using Ovend.Literature.Common;

namespace Ovend.Literature.Lots;

/// <summary>
/// For the jobs of one set of Johnson's rule, taken from that set's end of the plan inwards: the fewest sublots with which none holds
/// up the slower machine. A job can go next if its lead is within the slack, and then adds its surplus to the slack. Jobs that fit
/// uncut go at once; the branches are on which job to cut when none does.
/// </summary>
/// <param name="isExhaustive">False follows only the most promising branch.</param>
internal sealed class FewestSublots(TwoMachineJob[] jobs, bool isExhaustive, Run run)
{
    private const int MostBoundLevels = 16;
    private const int MostMemoChars = 1 << 25;

    // Zero for a job that has not gone yet.
    private readonly int[] sublots = new int[jobs.Length];
    private readonly int[] byLead = [.. Enumerable.Range(0, jobs.Length).OrderBy(job => jobs[job].Lead(1))];
    private readonly Dictionary<string, int> leastSpent = [];
    private int[]? best;
    private int tooMany;
    private double finalSlack;

    /// <summary>Each job's sublots; null if they need more than one each and <paramref name="spare"/>, or time ran out first.</summary>
    public int[]? Find(double slack, int spare)
    {
        (tooMany, finalSlack) = (spare + 1, slack + jobs.Sum(job => job.Surplus));

        // A job with no surplus helps no other, so it goes last.
        var spent = 0L;
        foreach (var job in byLead.Where(job => jobs[job].Surplus == 0))
        {
            sublots[job] = jobs[job].SublotsFor(finalSlack, tooMany + 1);
            spent += sublots[job] - 1;
        }

        if (spent < tooMany)
        {
            Visit(slack, (int)spent);
        }

        return best;
    }

    private void Visit(double slack, int spent)
    {
        var uncut = new List<int>();
        foreach (var job in byLead.TakeWhile(job => jobs[job].Lead(1) <= slack).Where(job => sublots[job] == 0))
        {
            sublots[job] = 1;
            slack += jobs[job].Surplus;
            uncut.Add(job);
        }

        var left = Array.FindAll(byLead, job => sublots[job] == 0);
        if (left.Length == 0)
        {
            (best, tooMany) = ([.. sublots], spent);
        }
        else if (!run.IsOverAfter(100L * jobs.Length) && (!isExhaustive || CanLeadToFewer(left, spent)))
        {
            var branches = left.DistinctBy(job => jobs[job])
                .Select(job => (Job: job, Extra: jobs[job].SublotsFor(slack, tooMany + 1) - 1))
                .Where(branch => spent + branch.Extra < tooMany)
                .OrderBy(branch => branch.Extra / jobs[branch.Job].Surplus)
                .ThenByDescending(branch => jobs[branch.Job].Lead(1));
            foreach (var (job, extra) in branches.Take(isExhaustive ? left.Length : 1).Where(branch => spent + branch.Extra < tooMany))
            {
                sublots[job] = 1 + extra;
                Visit(slack + jobs[job].Surplus, spent + extra);
                sublots[job] = 0;
                if (run.IsOverAfter(1))
                {
                    break;
                }
            }
        }

        uncut.ForEach(job => sublots[job] = 0);
    }

    private bool CanLeadToFewer(int[] left, int spent) => IsUndominated(spent) && spent + LowerBound(left) < tooMany;

    /// <summary>The slack depends only on which jobs have gone, so reaching the same set with more sublots gains nothing.</summary>
    private bool IsUndominated(int spent)
    {
        var gone = new char[(jobs.Length + 15) / 16];
        for (var job = 0; job < jobs.Length; job++)
        {
            gone[job / 16] |= (char)(Math.Sign(sublots[job]) << (job % 16));
        }

        var key = new string(gone);
        if (leastSpent.TryGetValue(key, out var before) && before <= spent)
        {
            return false;
        }

        if ((long)leastSpent.Count * (gone.Length + 32) < MostMemoChars)
        {
            leastSpent[key] = spent;
        }

        return true;
    }

    /// <summary>
    /// The extra sublots are the jobs that need more than one, plus those that need more than two, and so on. Seen from the far end,
    /// keeping one such count low is keeping jobs from being late on one machine, which Moore's algorithm does best.
    /// </summary>
    private long LowerBound(int[] left)
    {
        var bound = 0L;
        for (var level = 1; level <= MostBoundLevels; level++)
        {
            var (kept, slack) = (new PriorityQueue<double, double>(), finalSlack * (1 + 1e-13));
            foreach (var (lead, surplus) in left.Select(job => (jobs[job].Lead(level), jobs[job].Surplus)).OrderDescending())
            {
                kept.Enqueue(surplus, -surplus);
                slack -= surplus;
                slack += slack < lead ? kept.Dequeue() : 0;
            }

            bound += left.Length - kept.Count;
            if (kept.Count == left.Length)
            {
                return bound;
            }
        }

        // Beyond those levels, each job is given all the slack that the others could bring.
        return bound + left.Sum(job =>
            Math.Max(0L, jobs[job].SublotsFor(finalSlack - jobs[job].Surplus, tooMany + 1) - 1 - MostBoundLevels));
    }
}
