using Ovend.Literature.Common;

namespace Ovend.Literature.LateJobs;

/// <summary>
/// Crauwels et al., section 2, Algorithm Insert: one sweep along the early jobs that fits in late ones wherever there is slack.
/// </summary>
internal sealed class AlgorithmInsert(FamilyProblem problem, Run run)
{
    private const int None = -1;

    // By place in the sequence. Starts and latest starts are those of the setup, where the job has one.
    private readonly long[] starts = new long[problem.Count + 1];
    private readonly long[] latestStarts = new long[problem.Count];
    private readonly int[] nextOfSameFamily = new int[problem.Count];

    // By family: its last job before the sweep, and the place of its first job from the sweep on.
    private readonly int[] lastJob = new int[problem.FamilyCount];
    private readonly int[] nextPlace = new int[problem.FamilyCount];

    /// <summary>
    /// Moves jobs from <paramref name="candidates"/>, tried in their order, into <paramref name="early"/>, and returns that.
    /// </summary>
    public List<int> Fill(List<int> early, List<int> candidates)
    {
        Array.Fill(lastJob, None);
        UpdateTimes(early, 0);
        for (var place = 0; place <= early.Count && candidates.Count > 0 && !run.IsOverAfter(candidates.Count); place++)
        {
            for (var index = 0; index < candidates.Count; index++)
            {
                if (Fits(early, place, candidates[index]) && !CanWaitForItsFamily(early, place, candidates[index]))
                {
                    early.Insert(place, candidates[index]);
                    candidates.RemoveAt(index--);
                    UpdateTimes(early, place);
                }
            }

            if (place < early.Count)
            {
                var family = problem.Families[early[place]];
                (lastJob[family], nextPlace[family]) = (early[place], nextOfSameFamily[place]);
            }
        }

        return early;
    }

    /// <summary>Tries every job that is late.</summary>
    public List<int> Fill(List<int> early) => Fill(early, problem.Late(early));

    private static int Before(List<int> early, int place) => place == 0 ? None : early[place - 1];

    private bool Fits(List<int> early, int place, int job)
    {
        var family = problem.Families[job];
        if (job < lastJob[family] || (nextPlace[family] != None && job > early[nextPlace[family]]))
        {
            return false;
        }

        var previous = Before(early, place);
        var end = starts[place] + problem.TimeAfter(previous, job);
        return end <= problem.Dues[job] && (place == early.Count
            || end + problem.TimeAfter(job, early[place]) <= latestStarts[place] + problem.TimeAfter(previous, early[place]));
    }

    /// <summary>Whether the job would also be early at the head of its family's next run, where it needs no setup of its own.</summary>
    private bool CanWaitForItsFamily(List<int> early, int place, int job) =>
        nextPlace[problem.Families[job]] is var later && later > place && Fits(early, later, job);

    private void UpdateTimes(List<int> early, int from)
    {
        for (var place = from; place < early.Count; place++)
        {
            starts[place + 1] = starts[place] + problem.TimeAfter(Before(early, place), early[place]);
        }

        Array.Fill(nextPlace, None);
        var latest = long.MaxValue;
        for (var place = early.Count - 1; place >= from; place--)
        {
            var family = problem.Families[early[place]];
            latestStarts[place] = latest = Math.Min(latest, problem.Dues[early[place]]) - (starts[place + 1] - starts[place]);
            (nextOfSameFamily[place], nextPlace[family]) = (nextPlace[family], place);
        }
    }
}
