using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.General.Starting;

/// <summary>Fits a plan around the batches of a plan for the hot jobs alone, without delaying any of those.</summary>
internal static class HotFirst
{
    /// <summary>How many of an oven's next batches may give up jobs to fill a hot one.</summary>
    private const int Donors = 16;

    /// <param name="hot">Holds the hot jobs and no others.</param>
    public static Layout Merge(Instance instance, Layout hot, Layout plan)
    {
        var merged = new Layout(instance.Ovens.Length);
        var placed = Array.ConvertAll(instance.Jobs, job => job.Hot);
        var (batch, rest) = (new BatchState(instance), new BatchState(instance));
        BatchState Unplaced(ReadOnlySpan<int> jobs)
        {
            rest.Clear();
            foreach (var job in jobs)
            {
                if (!placed[job])
                {
                    rest.Add(job);
                }
            }

            return rest;
        }

        foreach (var oven in instance.Ovens)
        {
            var (free, family) = (oven.AvailableFrom, oven.Family);
            var others = plan.Batches(oven.Index);
            foreach (var jobs in hot.Batches(oven.Index))
            {
                batch.Clear();
                var end = oven.End(batch.With(jobs).Totals, free, family);
                for (var next = others; next.MoveNext(); others = next)
                {
                    if (Unplaced(next.Current).Count > 0)
                    {
                        var itsEnd = oven.End(rest.Totals, free, family);
                        if (oven.End(batch.Totals, itsEnd, rest.Family) > end)
                        {
                            break;
                        }

                        merged.Append(oven.Index, rest.Jobs);
                        (free, family) = (itsEnd, rest.Family);
                    }
                }

                var length = oven.Length(batch.Longest, batch.Family, family);
                (var start, end) = oven.Place(free, batch.Release, length, batch.Longest);
                var donors = others;
                for (var count = 0; count < Donors && donors.MoveNext(); count++)
                {
                    foreach (var job in donors.Current)
                    {
                        var rides = instance.Jobs[job].Duration <= batch.Longest && instance.Jobs[job].Release <= start;
                        placed[job] = placed[job] || (rides && batch.TryAdd(job, oven));
                    }
                }

                merged.Append(oven.Index, batch.Jobs);
                (free, family) = (end, batch.Family);
            }

            foreach (var jobs in others)
            {
                if (Unplaced(jobs).Count > 0)
                {
                    merged.Append(oven.Index, rest.Jobs);
                }
            }
        }

        return merged;
    }
}
