namespace Ovend.Literature.Lateness;

/// <summary>
/// Possani, section 6.3: in order of due time, each job joins the first batch with room that it lengthens by no more than the
/// standard deviation of the durations.
/// </summary>
internal static class StartingHeuristic
{
    public static List<List<int>> Batches(LatenessProblem problem)
    {
        var mean = problem.Durations.Average();
        var deviation = Math.Sqrt(problem.Durations.Average(duration => (duration - mean) * (duration - mean)));
        var batches = new List<(List<int> Jobs, long Duration)>();
        for (var job = 0; job < problem.Count; job++)
        {
            var duration = problem.Durations[job];
            var index = batches.FindIndex(batch => batch.Jobs.Count < problem.Capacity && duration <= batch.Duration + deviation);
            if (index < 0)
            {
                batches.Add(([job], duration));
            }
            else
            {
                batches[index].Jobs.Add(job);
                batches[index] = (batches[index].Jobs, Math.Max(duration, batches[index].Duration));
            }
        }

        return [.. batches.Select(batch => batch.Jobs)];
    }
}
