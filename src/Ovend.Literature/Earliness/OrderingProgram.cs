namespace Ovend.Literature.Earliness;

/// <summary>
/// Rafiee Parsa et al., section 4.8, equation 12: the best order of given batches around a loose due time. On either side of it they
/// stand by rising duration per job, so each has only to be made early or late.
/// </summary>
/// <remarks>
/// The cost is a sum of one batch's duration times another's jobs, so the recursion holds with the two exchanged and the batches taken
/// from the outside in. It is run that way: the state is then the number of early jobs, where the paper's is their time, and the
/// table does not grow with the unit of time.
/// </remarks>
internal sealed class OrderingProgram(int jobCount)
{
    // By the number of early jobs in the batches farther out: the least cost of the batches from here to the due time.
    private readonly long[] costs = new long[jobCount + 1];

    /// <summary>The least total earliness and tardiness. It sorts the batches from the due time outwards.</summary>
    public long Cost(Span<Bin> bins) => Solve(bins, choices: null);

    /// <summary>Sorts the batches likewise, and says of each whether it ends by the due time in a best order.</summary>
    public bool[] AreEarly(Span<Bin> bins)
    {
        var choices = new List<bool[]>();
        Solve(bins, choices);
        var areEarly = new bool[bins.Length];
        for (int bin = bins.Length - 1, early = 0; bin >= 0; bin--)
        {
            areEarly[bin] = choices[bin][early];
            early += areEarly[bin] ? bins[bin].Jobs : 0;
        }

        return areEarly;
    }

    private long Solve(Span<Bin> bins, List<bool[]>? choices)
    {
        bins.Sort(static (one, other) =>
            (one.Duration * other.Jobs).CompareTo(other.Duration * one.Jobs) is not 0 and var order ? order : one.Number - other.Number);
        Array.Clear(costs);
        var fartherOut = jobCount;
        foreach (var (_, duration, jobs, _) in bins)
        {
            fartherOut -= jobs;
            choices?.Add(new bool[fartherOut + 1]);
            for (var early = 0; early <= fartherOut; early++)
            {
                // An early batch pushes out the early jobs beyond it; a late one, the late jobs beyond it and its own.
                var ifEarly = (duration * early) + costs[early + jobs];
                var ifLate = (duration * (fartherOut - early + jobs)) + costs[early];
                costs[early] = Math.Min(ifEarly, ifLate);
                choices?[^1][early] = ifEarly <= ifLate;
            }
        }

        return costs[0];
    }
}
