using Ovend.Checking;
using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;
using Ovend.Model.Text;

namespace Ovend.Control.Handlers;

/// <summary>Takes up the batches that the plant forms in an advised oven. From then on they are followed like any other.</summary>
internal sealed class OwnBatches(
    PlantState state, NewBatches newBatches, BurnTime burnTime, BatchEndings endings, StrayBatches strays, Boards boards,
    Replanning replanning, LiveBatches liveBatches)
{
    /// <summary>The status with the id that ovend gave its batch, in place of the plant's name for it.</summary>
    public static StatusHeard WithBatchId(StatusHeard status, OvenRecord oven) =>
        oven.Alias is var (name, id) && name == status.BatchId ? status with { BatchId = id } : status;

    /// <summary>Notes the lots that are going in, so that no other oven is given them. False if it is about a known batch.</summary>
    public bool Load(OvenRecord oven, StatusHeard status)
    {
        var jobs = NewJobs(oven, status.Jobs);
        if (jobs.Count == 0 && (state.BatchInside(oven) is not null || status.Jobs is [_, ..]))
        {
            return false;
        }

        EndLast(oven);
        state.Put(state.Oven(oven.Id).Saying(status.State, state.Now), status.State.Name());
        foreach (var gone in status.Jobs is [_, ..] listed ? state.NotUnloaded(oven.Id).FindAll(job => !listed.Contains(job.Id)) : [])
        {
            state.Put(gone, gone with { InOven = null }, "unloaded");
        }

        jobs.FindAll(job => job.InOven != oven.Id).ForEach(job => state.Put(job, job with { InOven = oven.Id }, "being loaded"));
        return true;
    }

    /// <summary>Makes a batch of the pending lots that the oven runs. Null if there are none, or it is a batch that is known.</summary>
    public BatchRecord? Start(OvenRecord oven, StatusHeard status, long at)
    {
        oven = UndoIfListChanges(oven, status);
        var loaded = oven.State == ControllerState.Loading ? state.NotUnloaded(oven.Id).ConvertAll(job => job.Id) : null;
        if (NewJobs(oven, status.Jobs ?? loaded).ConvertAll(job => job.Id) is not [_, ..] ids)
        {
            return null;
        }

        EndLast(oven);
        var listed = state.FindJobs(status.Jobs ?? []);
        if (listed.ExceptBy(ids, job => job.Id).Any(other => !other.Spec.HasRecipeOf(state.FindJob(ids[0])!.Spec)))
        {
            // The oven may be set for that lot, which is no part of the batch. As an unknown batch, all are held.
            return null;
        }

        if (oven.StrayBatchId is { } stray && (stray == OvenRecord.UnnamedBatch || stray == status.BatchId)
            && !state.HasJobsUnder(new(AlarmCodes.UnknownBatch, oven.Id)))
        {
            // Its list came after its state.
            state.Alarms.Clear(AlarmCodes.UnknownBatch, oven.Id);
        }

        strays.OvenIsEmpty(oven.Id);
        state.Put(oven = state.Oven(oven.Id) with { Boards = [] }, "boards freed");
        var jobs = state.FindJobs(ids);
        var (spec, commanded) = (oven.Spec with { Family = oven.Family }, jobs.ConvertAll(NewBatches.AsCommanded));
        var ovenTimeMs = state.Options.OvenTimeMs(spec, commanded[0].Family, commanded.Max(job => job.Duration));
        var fault = BrokenRule(spec with { Downtime = [.. spec.Downtime, .. oven.AddedDowntime] }, commanded, ovenTimeMs);
        var batch = newBatches.Add(oven, jobs, replanning.LastPlanId, new(at, state.Options.Staffed(at + ovenTimeMs)), isOwn: true);
        var name = status.IsAssembled ? null : status.BatchId;
        state.Put(state.Oven(oven.Id) with { Alias = name is null ? null : (name, batch.Id) }, "named");
        var held = listed.FindAll(job => job.State == JobState.Held);
        if ((fault ?? (held.Count > 0 ? $"{JobRecord.List(held)} was held" : null)) is { } broken)
        {
            var message = $"Batch {batch.Id}, which the plant formed in {oven.Id}, breaks a rule: {broken}. "
                + "Check that its lots can have their burn like this, or stop it. Then acknowledge this.";
            state.Alarms.Raise(AlarmCodes.RuleBroken, batch.Id, message);
        }

        return batch;
    }

    /// <summary>Makes a batch of the lots that were going in, if their running may have been missed.</summary>
    public void StartIfMissed(OvenRecord oven, StatusHeard next)
    {
        var loading = new StatusHeard(oven.Id, ControllerState.Loading) { BatchId = next.BatchId, IsAssembled = next.IsAssembled };
        if (MayHaveStartedUnseen(oven, next.State) && Start(oven, loading, oven.Since) is { } batch)
        {
            // What runs now may be other lots, so it gains no time from before.
            var at = next.State == ControllerState.Running ? next.At ?? state.Now : oven.Since;
            liveBatches.ApplyReport(batch, loading, new(at, IsKnown: true, FollowsGap: false), lastOutcome: null);
        }
    }

    /// <summary>A list that is left over may be of lots that go in again, if all of them wait for that.</summary>
    public bool MayBeLoadedAgain(OvenRecord oven, StatusHeard status) => oven.IsAdvised && state.BatchInside(oven) is null
        && !status.State.IsOutcome() && state.FindJobs(status.Jobs ?? []).TrueForAll(job => job.State == JobState.Pending);

    /// <summary>Whether lots that were going in may have burnt, unheard, before the oven said this.</summary>
    private bool MayHaveStartedUnseen(OvenRecord oven, ControllerState said) =>
        oven is { IsAdvised: true, State: ControllerState.Loading, BatchId: null } && said switch
        {
            ControllerState.Loading or ControllerState.Rejected => false,
            ControllerState.Idle or ControllerState.Running =>
                state.NotUnloaded(oven.Id).Exists(job => burnTime.Covers(state.Now - oven.Since, job.RemainingMs)),
            _ => true,
        };

    /// <summary>None if the list has a lot of the batch that is known to be inside.</summary>
    private List<JobRecord> NewJobs(OvenRecord oven, IReadOnlyList<string>? listed) =>
        listed is null || state.BatchInside(oven)?.Jobs.Intersect(listed).Any() == true
            ? []
            : [.. listed.Distinct().Select(state.FindJob).OfType<JobRecord>().Where(job => job.State == JobState.Pending)];

    /// <summary>Lots are entered one by one, and a batch's jobs never change. So one that has barely begun is formed again.</summary>
    private OvenRecord UndoIfListChanges(OvenRecord oven, StatusHeard status)
    {
        // A gateway's first list may have been the last batch's.
        var listed = status.Jobs ?? [];
        if (state.LiveBatch(oven) is { IsOwn: true, IsOverheated: false, DoneAt: null } batch && burnTime.HasBarelyBegun(batch)
            && (status.IsAssembled || !batch.Jobs.Except(listed).Any()) && listed.Any(id => state.FindPending(id) is not null)
            && !burnTime.Covers(batch.SinceCommandMs(state.Now), state.JobsIn(batch).Min(job => (long?)job.RemainingMs) ?? 0)
            && state.JobsIn(batch).TrueForAll(job => job.RefusedUpdate is null))
        {
            state.Alarms.Clear(AlarmCodes.RuleBroken, batch.Id);
            foreach (var job in endings.End(batch with { IsOut = true }, BatchStatus.Withdrawn, state.Now))
            {
                state.Put(job, job with { State = JobState.Pending, BatchId = null }, "more lots listed");
            }
        }

        return state.Oven(oven.Id);
    }

    private void EndLast(OvenRecord oven)
    {
        liveBatches.ActOnOutcome(oven);
        switch (state.LiveBatch(state.Oven(oven.Id)))
        {
            case { DoneAt: { } doneAt } done:
                endings.AsSaid(done, doneAt);
                break;
            case { } last:
                endings.NoOutcome(last, $"{oven.Id} has other lots now, and never said how batch {last.Id} ended.");
                break;
        }
    }

    private string? BrokenRule(Oven oven, List<Job> jobs, long ovenTimeMs)
    {
        try
        {
            // Somebody was there, whatever the shifts say.
            var floor = state.Options.Floor with { Staffing = null };
            BatchChecker.Check(oven, floor, new(oven.Id, state.Now, state.Now + ovenTimeMs, []), jobs, boards.InOvens());
            return null;
        }
        catch (InvalidPlanException fault)
        {
            return fault.Violation.Name();
        }
    }
}
