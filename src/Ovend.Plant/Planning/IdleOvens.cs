using Ovend.Scheduling.Model;

namespace Ovend.Plant.Planning;

/// <summary>
/// To the solver it is all one whether a job that is in good time goes in now or next week. On a real floor more jobs will come, and
/// oven time that passes unused is lost. So an oven that a plan leaves empty takes work from the others wherever that harms no job.
/// </summary>
internal static class IdleOvens
{
    /// <summary>How many of the later batches are tried for each oven.</summary>
    private const int MostTries = 32;

    public static Plan PutToWork(Problem problem, Plan plan)
    {
        // Where earliness costs, an empty oven is the plan's intent.
        if (problem.Objective == Objective.EarlinessTardiness || problem.Ovens.Count < 2)
        {
            return plan;
        }

        Timetable? timetable = null;
        var batches = plan.Batches;
        foreach (var oven in problem.Ovens.OrderBy(oven => oven.AvailableFrom))
        {
            if (batches.FirstOrDefault(batch => batch.Oven == oven.Id)?.Start != oven.AvailableFrom)
            {
                batches = WithWorkFor(oven, problem, timetable ??= new(problem), batches) ?? batches;
            }
        }

        return timetable is null || batches == plan.Batches ? plan : timetable.Replace(plan, batches);
    }

    private static List<Batch>? WithWorkFor(Oven oven, Problem problem, Timetable timetable, IReadOnlyList<Batch> batches)
    {
        var offers = batches
            .Where(batch => batch.Oven != oven.Id && batch.Start > oven.AvailableFrom)
            .Select(batch => (Donor: batch, Jobs: PartThatFits(oven, timetable, batch)))
            .Where(offer => offer.Jobs.Count > 0)
            .Take(MostTries);
        foreach (var (donor, jobs) in offers)
        {
            var (moved, donorOven) = (timetable.Place(oven, jobs), problem.Ovens.First(other => other.Id == donor.Oven));
            List<Batch> before = [.. batches.Where(batch => batch.Oven == oven.Id || batch.Oven == donor.Oven)];
            var own = Retime(timetable, timetable.After(oven, moved), before, jobs);
            if (own is null || Retime(timetable, donorOven, before, jobs) is not { } others || moved.End >= donor.End)
            {
                continue;
            }

            // A changeover saved, or a batch shared, is a gain too. It is given up only for more time than it saves.
            List<Batch> after = [moved, .. own, .. others];
            if (OvenTime(after) - OvenTime(before) < donor.Start - moved.Start)
            {
                return [.. batches.Except(before).Concat(after).OrderBy(batch => batch.Start)];
            }
        }

        return null;
    }

    private static List<string> PartThatFits(Oven oven, Timetable timetable, Batch batch)
    {
        var (part, room) = (new List<string>(), oven.Capacity);
        foreach (var job in batch.Jobs.Select(id => timetable[id]))
        {
            if (job.Size <= room && job.Release <= oven.AvailableFrom && oven.Runs(job.Family))
            {
                part.Add(job.Id);
                room -= job.Size;
            }
        }

        return part;
    }

    /// <summary>The oven's batches without the jobs that moved. Null if one would end later than it did.</summary>
    private static List<Batch>? Retime(Timetable timetable, Oven oven, List<Batch> batches, List<string> moved)
    {
        var line = new List<Batch>();
        foreach (var batch in batches)
        {
            if (batch.Oven == oven.Id && batch.Jobs.Except(moved).ToList() is { Count: > 0 } left)
            {
                line.Add(timetable.Place(oven, left));
                oven = timetable.After(oven, line[^1]);
                if (line[^1].End > batch.End)
                {
                    return null;
                }
            }
        }

        return line;
    }

    private static long OvenTime(List<Batch> batches) => batches.Sum(batch => batch.End - batch.Start);
}
