namespace Ovend.Scheduling.Model;

/// <summary>
/// What is to be planned. All times are whole numbers of one unit, and the present is 0. Ids are unique, durations, sizes and
/// capacities are positive, and weights are not negative.
/// </summary>
internal sealed record Problem(IReadOnlyList<Job> Jobs, IReadOnlyList<Oven> Ovens)
{
    public Objective Objective { get; init; }

    /// <summary>By family, the time that an oven takes to change over to it.</summary>
    public IReadOnlyDictionary<string, long> Setups { get; init; } = new Dictionary<string, long>();
}
