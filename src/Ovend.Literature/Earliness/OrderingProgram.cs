namespace Ovend.Literature.Earliness;

/// <summary>
/// Rafiee Parsa et al., section 4.8, equation 12: the best order of given batches around a loose due time. From the due time outwards,
/// by rising duration per job, each batch goes early or late; the state is the time taken by those that are early.
/// </summary>
/// <remarks>
/// Whatever is decided later, its cost is linear in the state, with a slope no steeper than the number of jobs left. So only the
/// states on that part of the lower convex hull of cost against state can win, and the others are dropped. The optimum is the paper's,
/// and the work no longer grows with the unit of time.
/// </remarks>
internal sealed class OrderingProgram(int jobCount)
{
    private State[] states = new State[(4 * jobCount) + 4];
    private State[] next = new State[(4 * jobCount) + 4];

    /// <summary>The least total earliness and tardiness. It sorts the batches from the due time outwards.</summary>
    public long Cost(Span<Bin> bins) => Solve(bins, trail: null);

    /// <summary>Sorts the batches likewise, and says of each whether it ends by the due time in a best order.</summary>
    public bool[] AreEarly(Span<Bin> bins)
    {
        var trail = new List<int[]>();
        Solve(bins, trail);
        var areEarly = new bool[bins.Length];
        for (int bin = bins.Length - 1, state = 0; bin >= 0; bin--)
        {
            (areEarly[bin], state) = (trail[bin][state] % 2 == 1, trail[bin][state] / 2);
        }

        return areEarly;
    }

    private static bool IsOutdone(State state, State other, long jobsLeft) =>
        state.Cost - other.Cost >= jobsLeft * Math.Abs(state.Early - other.Early);

    private static bool IsBelowChord(State left, State middle, State right) =>
        Math.BigMul(middle.Cost - left.Cost, right.Early - left.Early) < Math.BigMul(right.Cost - left.Cost, middle.Early - left.Early);

    private long Solve(Span<Bin> bins, List<int[]>? trail)
    {
        bins.Sort(static (one, other) =>
            (one.Duration * other.Jobs).CompareTo(other.Duration * one.Jobs) is not 0 and var order ? order : one.Number - other.Number);
        states[0] = default;
        var (live, total, jobsLeft) = (0..1, 0L, (long)jobCount);
        foreach (var bin in bins)
        {
            total += bin.Duration;
            jobsLeft -= bin.Jobs;
            var (first, last) = (0, Extend(states.AsSpan(live), bin, total) - 1);
            (states, next) = (next, states);
            while (first < last && IsOutdone(states[first], states[first + 1], jobsLeft))
            {
                first++;
            }

            while (first < last && IsOutdone(states[last], states[last - 1], jobsLeft))
            {
                last--;
            }

            live = first..(last + 1);
            trail?.Add(Array.ConvertAll(states[live], state => state.Origin));
        }

        // With no jobs left, the cheapest state is the only one.
        return states[live.Start].Cost;
    }

    /// <summary>
    /// Merges the two successors of each state, in order of state, into a hull in <see cref="next"/>; returns its length.
    /// </summary>
    private int Extend(ReadOnlySpan<State> from, Bin bin, long total)
    {
        if (next.Length < 2 * from.Length)
        {
            next = new State[4 * from.Length];
        }

        var count = 0;
        for (int late = 0, early = 0; early < from.Length;)
        {
            var state = late < from.Length && from[late].Early <= from[early].Early + bin.Duration
                ? new State(from[late].Early, from[late].Cost + (bin.Jobs * (total - from[late].Early)), 2 * late++)
                : new State(from[early].Early + bin.Duration, from[early].Cost + (bin.Jobs * from[early].Early), (2 * early++) + 1);
            if (count > 0 && next[count - 1].Early == state.Early)
            {
                state = next[--count].Cost <= state.Cost ? next[count] : state;
            }

            while (count >= 2 && !IsBelowChord(next[count - 2], next[count - 1], state))
            {
                count--;
            }

            next[count++] = state;
        }

        return count;
    }

    /// <param name="Origin">Twice the number of the state that it came from, plus 1 if the batch went early.</param>
    private readonly record struct State(long Early, long Cost, int Origin);
}
