using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Scheduling.Rules;

namespace Ovend.Control.Handlers;

/// <summary>Takes a planner's choice of an oven's next batch, and keeps it for as long as the rules allow it.</summary>
internal sealed class Pins(PlantState state, Availability availability)
{
    private (long Version, AdoptedPlan? Plan) reviewed;

    /// <summary>Does it, or says why not.</summary>
    public string? Pin(OvenRecord oven, IReadOnlyList<string> ids)
    {
        var reason = ids.Count == 0 ? "A pin needs jobs. List them, or request unpin."
            : ids.CountBy(id => id).FirstOrDefault(count => count.Value > 1).Key is { } twice ? $"{twice} is listed twice. List it once."
            : ids.Select(id => WhyNotFree(oven, id)).FirstOrDefault(why => why is not null) ?? WhyNoBatch(oven, ids);
        if (reason is null)
        {
            Set(oven, ids, "pinned");
        }

        return reason;
    }

    /// <inheritdoc cref="Pin"/>
    public string? Unpin(OvenRecord oven)
    {
        if (oven.Pin.Count == 0)
        {
            return $"{oven.Id} has no pin. If its batch is already commanded, withdraw that.";
        }

        Set(oven, [], "unpinned");
        return null;
    }

    /// <summary>Takes out the jobs that have left the queue, and drops a pin that can no longer run. An alarm tells of either.</summary>
    public void Review(AdoptedPlan? latest)
    {
        if (reviewed == (state.Inputs.Version, latest))
        {
            return;
        }

        foreach (var oven in state.Ovens.Where(oven => oven.Pin.Count > 0))
        {
            List<string> kept = [.. oven.Pin.Where(id => state.FindPending(id) is not null)];
            var left = kept.Count < oven.Pin.Count ? $"{JobRecord.List(state.FindJobs(oven.Pin.Except(kept)))} left the queue." : null;
            var reason = oven.Removed ? "The oven is no longer in the settings."
                : kept.Count == 0 ? left
                : WhyNoBatch(oven, kept) ?? (IsPassedOver(oven, latest) ? "It would end after the oven's availableUntil." : null);
            if (reason is not null)
            {
                Set(oven, [], "pin dropped");
                state.Alarms.Raise(AlarmCodes.PinChanged, oven.Id, $"The pin of {oven.Id} was dropped. {reason}");
            }
            else if (left is not null)
            {
                Set(oven, kept, "pin shortened");
                state.Alarms.Raise(AlarmCodes.PinChanged, oven.Id, $"{left} The other jobs stay pinned to {oven.Id}.");
            }
        }

        reviewed = (state.Inputs.Version, latest);
    }

    private static string Explain(Obstacle obstacle, Oven oven, List<Job> batch, Job job) => obstacle switch
    {
        Obstacle.Family => $"{job.Id} and {batch[0].Id} are of different families, and a batch has one.",
        Obstacle.Temperature => $"{job.Id} and {batch[0].Id} have different temperatures, and a batch has one.",
        Obstacle.OvenFamily => $"{oven.Id} does not run the family of {job.Id}.",
        Obstacle.JobOvens => $"{job.Id} may use only {job.Ovens}.",
        Obstacle.Capacity => $"With {job.Id} the batch takes {batch.Sum(other => (long)other.Size) + job.Size} slots, "
            + $"and the capacity of {oven.Id} is {oven.Capacity}.",
        Obstacle.OverBurn => $"With {job.Id} in the batch, a job would burn for longer than its maxDuration.",
        Obstacle.Boards => $"With {job.Id} the batch needs more {job.Board} boards than the plant has.",
        _ => $"The rule {obstacle.Name()} keeps {job.Id} out of the batch.",
    };

    /// <summary>The plan knows what the batch alone does not show: how long it must wait for boards.</summary>
    private bool IsPassedOver(OvenRecord oven, AdoptedPlan? latest) =>
        latest?.Request is { } request && request.QueueVersion == state.Inputs.QueueVersion && request.Pins.ContainsKey(oven.Id)
        && !oven.Pin.ToHashSet().SetEquals(latest.Next(oven.Id)?.Jobs ?? []);

    private string? WhyNotFree(OvenRecord oven, string id) => state.FindJob(id) switch
    {
        null => $"There is no job '{id}'. Check the id.",
        { Parts: > 0 } lot => $"{id} is split, and its parts cannot share a batch. Pin one of them, like {lot.PartIds.First()}.",
        { InOven: { } other } => $"{id} is still in {other}. Unload it first.",
        { IsQueued: false } job => $"{id} is {job.State.Name()}, and pin needs jobs that are pending.",
        _ => Array.Find(state.Ovens, other => other.Id != oven.Id && other.Pin.Contains(id)) is { } other
            ? $"{id} is pinned to {other.Id}. Unpin that oven first."
            : null,
    };

    /// <param name="ids">Pending jobs; at least one.</param>
    private string? WhyNoBatch(OvenRecord oven, IReadOnlyList<string> ids)
    {
        var (projected, batch) = (availability.Projected(oven), new List<Job>());
        List<Job> jobs = [.. ids.Select(id => state.FindPending(id)!.Remaining())];
        var rules = state.Options.RulesOf(projected, jobs);
        foreach (var job in jobs)
        {
            if (job.Due is null && state.Options.Objective.UsesDue())
            {
                return $"{job.Id} has no due time, which the objective needs.";
            }

            if (rules.WhyNot(batch, job) is not Obstacle.None and var obstacle)
            {
                return Explain(obstacle, projected, batch, job);
            }

            batch.Add(job);
        }

        return rules.Place(jobs, Math.Max(state.Now, rules.AvailableFrom), projected.Family, boards: null).To > rules.AvailableUntil
            ? $"The batch would end after the availableUntil of {oven.Id}."
            : null;
    }

    /// <summary>No plan from before can be commanded from.</summary>
    private void Set(OvenRecord oven, IReadOnlyList<string> ids, string cause)
    {
        state.Put(oven with { Pin = ids }, cause);
        state.Inputs.Changed($"oven {oven.Id} {cause}", ofQueue: true);
        state.Alarms.Clear(AlarmCodes.PinChanged, oven.Id);
    }
}
