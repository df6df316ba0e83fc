namespace Ovend.Model;

/// <summary>
/// What is to be planned. All times are whole numbers of one unit, and the present is 0. Ids are unique, durations, sizes and
/// capacities are positive, and weights are not negative.
/// </summary>
internal sealed record Problem(IReadOnlyList<Job> Jobs, IReadOnlyList<Oven> Ovens)
{
    public Objective Objective { get; init; } = Objective.MaxLateness;

    public ShopFloor Floor { get; init; } = ShopFloor.Plain;

    public IReadOnlyList<BoardUse> BoardsInUse { get; init; } = [];

    /// <summary>Worked out on each call, by a pass over the jobs and the ovens.</summary>
    public Features Features
    {
        get
        {
            var features = When(Ovens.Count > 1, Features.SeveralOvens)
                | When(Floor.Staffing is not null, Features.Staffing)
                | When(Floor.Changeovers.Count > 0, Features.ChangeoverPairs)
                | When(Floor.SetupAhead, Features.SetupAhead);
            foreach (var job in Jobs)
            {
                features |= When(job.Release > 0, Features.Releases)
                    | When(job.Size != 1, Features.Sizes)
                    | When(job.Weight != 1, Features.Weights)
                    | When(job.Family != Jobs[0].Family, Features.SeveralFamilies)
                    | When(job.Family is not null && Floor.Setups.GetValueOrDefault(job.Family) > 0, Features.Setups)
                    | When(job.MaxDuration is not null, Features.OverBurnLimits)
                    | When(job.Hot, Features.HotJobs)
                    | When(job.Board is not null && Floor.Boards.Count > 0, Features.Boards)
                    | When(job.Temperature != Jobs[0].Temperature, Features.SeveralTemperatures)
                    | When(job.Ovens is not null, Features.JobOvens);
            }

            foreach (var oven in Ovens)
            {
                features |= When(oven.Families is not null, Features.OvenFamilies)
                    | When(oven.Handling > 0, Features.Handling)
                    | When(oven.AvailableFrom > 0, Features.BusyOvens)
                    | When(oven.Family is not null, Features.LastFamily)
                    | When(oven.Downtime.Count > 0, Features.Downtime)
                    | When(oven.AvailableUntil is not null, Features.AvailableUntil);
            }

            return features;
        }
    }

    public bool HasOnly(Features supported) => (Features & ~supported) == Features.None;

    private static Features When(bool isPresent, Features feature) => isPresent ? feature : Features.None;
}
