using Ovend.Model;

namespace Ovend.Planning.Myopic;

/// <summary>The batches that a planner has chosen.</summary>
internal static class Pins
{
    /// <summary>Each as early as it can go in, the oven that is free first having the first call on boards.</summary>
    /// <param name="pins">By oven. One that the rules do not allow is passed over.</param>
    public static FixedBatches Fix(Problem problem, IReadOnlyDictionary<string, IReadOnlyList<string>> pins)
    {
        var (pinned, taken) = (new FixedBatches(problem), new HashSet<string>());
        var timetable = pinned.Timetable;
        foreach (var (index, oven) in problem.Ovens.Index().OrderBy(oven => oven.Item.AvailableFrom))
        {
            if (pins.GetValueOrDefault(oven.Id) is [_, ..] ids
                && timetable.RulesOf(oven).Fill(ids.Except(taken).Where(timetable.Has), id => timetable[id]).Count == ids.Count
                && pinned.Place(index, ids) is { } batch)
            {
                pinned.Add(index, batch);
                taken.UnionWith(ids);
            }
        }

        return pinned;
    }
}
