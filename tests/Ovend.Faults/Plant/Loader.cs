using Ovend.Faults.Checks;

namespace Ovend.Faults.Plant;

/// <summary>Those who form the batches of an advised oven, from the lots that the page shows.</summary>
internal sealed class Loader(Timeline time, IAuditViews audit, Design design, IReadOnlyDictionary<string, Lot> lots)
{
    /// <summary>The next batch takes what is at hand: too much, other recipes, and lots that are held or commanded elsewhere.</summary>
    public bool IsCareless { get; set; }

    public void Fill(Controller oven)
    {
        if (!oven.CanBeLoaded)
        {
            return;
        }

        // The page offers no lot that it shows going in. Of any other that it calls pending, they take its word.
        var isLoading = design.Ovens.Any(other => other.IsAdvised && audit.Oven(other.Id)?.State == "loading");
        var waiting = audit.Jobs()
            .Where(job => job.State == "pending" || (IsCareless && job.State is "commanded" or "held"))
            .Select(job => (Lot: lots[job.Id], Order: lots[job.Id].Orders[job.Revision - 1], IsPending: job.State == "pending"))
            .Where(one => one.Lot.Place is null && ((one.IsPending && !isLoading) || !one.Lot.HasHad(one.Order)))
            .Where(one => IsCareless || (oven.Design.Takes(one.Lot.Size, one.Order.Family) && !(one.Lot.Release > time.Now)))
            .ToList();
        if (waiting.Count == 0)
        {
            return;
        }

        var (first, room) = (time.Pick(waiting), oven.Design.Capacity + (IsCareless ? 2 : 0));
        var chosen = waiting.Prepend(first).Distinct()
            .Where(one => IsCareless || (one.Order.Family, one.Lot.Temperature) == (first.Order.Family, first.Lot.Temperature))
            .Where((one, index) => (room -= one.Lot.Size) >= 0 || index == 0)
            .ToList();
        IsCareless = false;
        var run = new Run($"LOAD-{oven.Log.Count}", first.Order.Family, chosen.Max(one => one.Order.DurationMs), time.Now) { IsOwn = true };
        oven.Start(run, chosen.ConvertAll(one => one.Lot), [.. chosen.Where(one => one.IsPending).Select(one => one.Lot)]);
    }
}
