using Ovend.Literature.Common;
using Ovend.Model;

namespace Ovend.Literature.LateJobs;

/// <summary>
/// Crauwels et al., section 2: one job at a time, with a setup whenever the family changes. A solution is the sequence of its early
/// jobs. Jobs are numbered by due time, which is their order within a family (theorem 1).
/// </summary>
internal sealed class FamilyProblem
{
    private readonly Job[] jobs;
    private readonly string oven;

    public FamilyProblem(Problem problem)
    {
        jobs = [.. problem.Jobs.OrderBy(job => job.Due).ThenBy(job => job.Duration)];
        oven = problem.Ovens[0].Id;
        Durations = [.. jobs.Select(job => job.Duration)];
        Dues = [.. jobs.Select(job => job.Due!.Value)];
        Setups = [.. jobs.Select(job => problem.SetupOf(job.Family))];
        Families = jobs.FamilyNumbers();
        FamilyCount = Families.Max() + 1;
        ByFamily = [.. Enumerable.Range(0, Count).OrderBy(job => Families[job])];
        ShortestFirst = [.. Enumerable.Range(0, Count).OrderBy(job => Durations[job])];
    }

    public int Count => jobs.Length;

    public int FamilyCount { get; }

    public long[] Durations { get; }

    public long[] Dues { get; }

    /// <summary>By job, the setup of its family.</summary>
    public long[] Setups { get; }

    public int[] Families { get; }

    /// <summary>The jobs, family after family.</summary>
    public int[] ByFamily { get; }

    public int[] ShortestFirst { get; }

    /// <summary>A job's time, with any setup, straight after another, or after -1 for none.</summary>
    public long TimeAfter(int previous, int job) =>
        Durations[job] + (previous >= 0 && Families[previous] == Families[job] ? 0 : Setups[job]);

    public long[] Ends(List<int> sequence)
    {
        var (ends, end, previous) = (new long[sequence.Count], 0L, -1);
        for (var place = 0; place < sequence.Count; previous = sequence[place++])
        {
            ends[place] = end += TimeAfter(previous, sequence[place]);
        }

        return ends;
    }

    public bool AreAllEarly(List<int> sequence) => Ends(sequence).Zip(sequence).All(pair => pair.First <= Dues[pair.Second]);

    /// <summary>The jobs that a sequence leaves late, shortest first.</summary>
    public List<int> Late(List<int> early)
    {
        var isEarly = new bool[Count];
        early.ForEach(job => isEarly[job] = true);
        return [.. Array.FindAll(ShortestFirst, job => !isEarly[job])];
    }

    /// <summary>The early jobs, and then the late ones family by family. One of those may turn out to be in time.</summary>
    public Plan ToPlan(List<int> early)
    {
        List<int> sequence = [.. early, .. ByFamily.Except(early)];
        var ends = Ends(sequence);
        var batches = sequence.Select((job, place) => new Batch(oven, place == 0 ? 0 : ends[place - 1], ends[place], [jobs[job].Id]));
        var late = sequence.Where((job, place) => ends[place] > Dues[job]).Count();
        return new([.. batches], late) { LowerBound = late == 0 ? 0 : null };
    }
}
