namespace Ovend.Model;

/// <summary>
/// What is to be planned. All times are whole numbers of one unit, and the present is 0. Ids are unique, durations, sizes and
/// capacities are positive, and weights are not negative.
/// </summary>
internal sealed record Problem(IReadOnlyList<Job> Jobs, IReadOnlyList<Oven> Ovens)
{
    public Objective Objective { get; init; } = Objective.MaxLateness;

    /// <summary>By family, the time that an oven takes to change over to it.</summary>
    public IReadOnlyDictionary<string, long> Setups { get; init; } = new Dictionary<string, long>();

    /// <summary>Worked out on each call, by a pass over the jobs and the ovens.</summary>
    public Features Features
    {
        get
        {
            var features = When(Ovens.Count > 1, Features.SeveralOvens);
            foreach (var job in Jobs)
            {
                features |= When(job.Release > 0, Features.Releases)
                    | When(job.Size != 1, Features.Sizes)
                    | When(job.Weight != 1, Features.Weights)
                    | When(job.Family != Jobs[0].Family, Features.SeveralFamilies)
                    | When(job.Family is not null && Setups.GetValueOrDefault(job.Family) > 0, Features.Changeovers)
                    | When(job.MaxDuration is not null, Features.OverBurnLimits)
                    | When(job.Hot, Features.HotJobs);
            }

            foreach (var oven in Ovens)
            {
                features |= When(oven.Families is not null, Features.OvenFamilies)
                    | When(oven.Handling > 0, Features.Handling)
                    | When(oven.AvailableFrom > 0, Features.BusyOvens)
                    | When(oven.Family is not null, Features.LastFamily)
                    | When(oven.Downtime.Count > 0, Features.Downtime);
            }

            return features;
        }
    }

    public bool HasOnly(Features supported) => (Features & ~supported) == Features.None;

    private static Features When(bool isPresent, Features feature) => isPresent ? feature : Features.None;
}
