using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Scheduling.Rules;

namespace Ovend.Control.Handlers;

/// <summary>Which ovens a plan may count on, and from when.</summary>
internal sealed class Availability(PlantState state, Boards boards)
{
    private (long Version, List<OvenRecord> Ovens)? planned;

    /// <summary>Whether it can be sent a new batch now.</summary>
    public bool IsReady(OvenRecord oven) =>
        state.IsOnline && oven is { Paused: false, Removed: false, BatchId: null, StrayBatchId: null }
            && state.SessionOf(oven.Id).IsReady;

    /// <summary>
    /// The ovens to plan on. An unreliable one is among them only if no job could be kept from a reliable one by waiting for it.
    /// </summary>
    public IReadOnlyList<OvenRecord> PlannedOvens()
    {
        if (planned?.Version != state.Inputs.Version)
        {
            var usable = state.Ovens.Where(IsUsable).ToList();
            var reliable = usable.FindAll(oven => !state.SessionOf(oven.Id).IsUnreliable);
            usable.RemoveAll(oven => reliable.Count > 0 && !reliable.Contains(oven)
                && state.Pending.Any(job => BatchRules.CanTake(oven.Spec, job.Spec)
                    && reliable.Exists(other => BatchRules.CanTake(other.Spec, job.Spec))));
            planned = (state.Inputs.Version, usable);
        }

        return planned.Value.Ovens;
    }

    /// <summary>The pending jobs as a plan finds them.</summary>
    public List<JobRecord> PlannedJobs() => PinnedToUnplanned() is { Count: > 0 } pinned
        ? [.. state.Pending.Select(job =>
            pinned.TryGetValue(job.Id, out var oven) ? job with { Spec = job.Spec with { Ovens = [oven] } } : job)]
        : [.. state.Pending];

    /// <summary>By job, the oven that it is pinned to, where that is not one to plan on. Such a job waits for it.</summary>
    public Dictionary<string, string> PinnedToUnplanned() => state.Ovens.Where(oven => oven.Pin.Count > 0).Except(PlannedOvens())
        .SelectMany(oven => oven.Pin.Select(job => (job, oven.Id))).ToDictionary();

    /// <summary>Notices the outages that have outlasted the end that was given for them.</summary>
    public void Review()
    {
        foreach (var oven in state.Ovens.Where(oven => oven.Until is { } until && state.Clock.Reached(until)))
        {
            if (planned?.Ovens.Exists(known => known.Id == oven.Id) == true && planned.Value.Version == state.Inputs.Version)
            {
                state.Inputs.Changed($"oven {oven.Id} still {oven.State.Name()}");
            }
        }
    }

    /// <summary>The oven as a plan finds it: behind its live batch, its outage and all its downtime.</summary>
    public Oven Projected(OvenRecord oven)
    {
        var batch = state.LiveBatch(oven);
        return oven.Spec with
        {
            AvailableFrom = Math.Max(oven.Spec.AvailableFrom, IsReady(oven) ? 0 : state.BusyUntil(oven)),
            Family = batch is null ? oven.Family : batch.Family,
            Downtime = oven.AddedDowntime.Count == 0 ? oven.Spec.Downtime : [.. oven.Spec.Downtime, .. oven.AddedDowntime],
        };
    }

    private bool IsUsable(OvenRecord oven) => !oven.Paused && !oven.Removed && (!oven.IsOut || oven.Until > state.Now)
        && (oven.Pin.Count == 0 || boards.WillSuffice([.. state.FindJobs(oven.Pin).Select(job => job.Spec)]));
}
