using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.General.Bounds;

/// <summary>
/// A bound on the weight of the late jobs that counts the setups, which the other bounds take as free. The ovens are pooled, a job takes
/// its area, and a family pays its setup once, by the time that its first job on time is due. The jobs on time then go best in order of
/// due time, so a dynamic program finds the least area for each set of families and each late weight.
/// </summary>
internal static class SetupBound
{
    /// <summary>The most states times jobs: some ten milliseconds.</summary>
    private const long MostWork = 8_000_000;

    private const double Never = double.PositiveInfinity;

    /// <summary>Scaled as the cost is. Null if it does not apply, or would take more work than is given.</summary>
    /// <param name="known">The value of a plan of all the jobs.</param>
    public static double? Of(Instance instance, double known, long work)
    {
        var (jobs, floor) = (instance.Jobs, instance.Floor);
        if (instance is not { Terms: [{ Shape: Shape.Step } term], ValuesAreWhole: true, FamilyCount: <= 20 }
            || floor.Changeovers.DependsOnBoth || floor.Floor.Setups.Count == 0
            || (known / term.Weight * jobs.Length * (1L << instance.FamilyCount)) > Math.Min(MostWork, 4.0 * work))
        {
            return null;
        }

        var width = (int)(known / term.Weight);
        var areas = new double[width << instance.FamilyCount];
        Array.Fill(areas, Never);
        areas[0] = 0;
        foreach (var job in jobs.OrderBy(job => job.Due))
        {
            var ovens = Array.FindAll(instance.Ovens, oven => oven.CanRun(job.Totals));
            var area = LowerBound.EarliestEnd(instance, job) > job.Due ? Never
                : (double)job.Size * (ovens.Min(oven => oven.Handling) + job.Duration);
            var setup = instance.Ovens.Min(oven => (double)oven.Capacity * floor.Changeovers.Time(oven.Family, job.Family));
            var supply = (1 + 1e-9) * instance.Ovens.Sum(oven => (double)oven.Capacity * Math.Max(0, job.Due - oven.AvailableFrom));
            var (family, weight) = (1 << job.Family, (int)Math.Min(width, job.Weight));
            for (var families = (1 << instance.FamilyCount) - 1; families >= 0; families--)
            {
                for (var late = width - 1; late >= 0; late--)
                {
                    var at = (families * width) + late;
                    var ifLate = late >= weight ? areas[at - weight] : Never;
                    var ifOnTime = (families & family) == 0 ? Never : area + Math.Min(areas[at], areas[at - (family * width)] + setup);
                    areas[at] = Math.Min(ifLate, ifOnTime <= supply ? ifOnTime : Never);
                }
            }
        }

        return term.Weight * areas.Index().Where(state => state.Item < Never).Select(state => state.Index % width).Append(width).Min();
    }
}
