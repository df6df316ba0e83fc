using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Scheduling.Rules;

namespace Ovend.Control.Handlers;

/// <summary>Turns a lot into the jobs that are planned for it, which are its parts or the lot itself, and keeps the two in step.</summary>
internal sealed class SplitLots(PlantState state, RefusedUpdates refusedUpdates)
{
    /// <summary>The jobs for a version of a lot. A lot that has begun stays divided as it is, whatever the plant can now hold.</summary>
    /// <param name="known">Null for a new lot.</param>
    public IReadOnlyList<Job> Divide(JobRecord? known, Job lot, IReadOnlyList<Oven> ovens, out string? refusal)
    {
        var hasBegun = known is not null && !state.PartsOf(known).TrueForAll(IsUntouched);
        var floor = FloorFor(lot);
        var count = hasBegun && known!.Parts > 0 && lot.Split && lot.Size == known.Spec.Size
            ? known.Parts
            : LotSplitting.CountParts(lot, ovens, floor);
        refusal = hasBegun && (count != Math.Max(known!.Parts, 1) || (count > 1 && lot.Size != known.Spec.Size))
            ? "Some of the lot has been in a batch or was cancelled, so it cannot be divided anew. Keep size and split, or use a new id."
            : LotSplitting.WhyNot(lot, count);
        var parts = refusal is null ? LotSplitting.Parts(lot, count) : [];
        refusal ??= Eligibility.WhyNoOvenTakes(parts[0], ovens, floor) ?? (count == 1 ? null : WhyIdsClash(lot, parts));
        return parts;
    }

    public void Accept(JobRecord lot, IReadOnlyList<Job> parts)
    {
        state.Put(null, parts is [_] ? lot : Whole(lot, parts.Count), "accepted", lot.ContentKey());
        foreach (var job in parts.Select(part => parts is [_] ? lot : lot with { Spec = part, Lot = lot.Id }))
        {
            if (job.Lot is not null)
            {
                state.Put(null, job, "accepted");
            }

            state.RecentArrivals.Add(job);
        }
    }

    /// <param name="lot">The known one with its new version.</param>
    public void Update(JobRecord known, JobRecord lot, IReadOnlyList<Job> parts, string content)
    {
        var old = state.PartsOf(known);
        if (parts.Count > 1)
        {
            refusedUpdates.Settle(known, Whole(lot, parts.Count), "updated", content);
        }

        if (parts.Count != old.Count || (parts.Count > 1 && lot.Spec.Size != known.Spec.Size))
        {
            DivideAnew(lot, old, parts, content);
            return;
        }

        foreach (var (job, part) in old.Zip(parts).Where(pair => !pair.First.IsFinished))
        {
            var updated = job.With(part) with { Revision = lot.Revision, RefusedUpdate = StillRefused(job, part) };
            refusedUpdates.Settle(job, updated, "updated", parts is [_] ? content : null);
        }
    }

    /// <summary>Ends or reopens each lot one of whose parts has ended or reopened in this step.</summary>
    public void Review()
    {
        var ids = state.Step.Messages.OfType<JobEvent>()
            .Where(change => change.Job.IsFinished || change.From is JobState.Completed)
            .Select(change => change.Job.Lot).OfType<string>().Distinct();
        foreach (var lot in ids.Select(id => state.FindJob(id)!).Where(lot => lot.Parts > 0).ToList())
        {
            var parts = state.PartsOf(lot);

            // With one part cancelled, the lot as a whole has not had its time.
            var reached = !parts.TrueForAll(part => part.IsFinished) ? JobState.Split
                : parts.TrueForAll(part => part.State == JobState.Completed) ? JobState.Completed
                : JobState.Cancelled;
            if (reached != lot.State)
            {
                var completedAt = reached == JobState.Completed ? parts.Max(part => part.CompletedAt) : null;
                state.Put(lot, lot with { State = reached, CompletedAt = completedAt }, lot.IsFinished ? "requeued" : reached.Name());
            }
        }
    }

    /// <summary>Nothing says that it has been in an oven, so it is alike with the rest of its lot.</summary>
    private static bool IsUntouched(JobRecord job) => job is
    {
        IsWaiting: true, BatchId: null, InOven: null, CreditedMs: 0, ExposedMs: 0,
        Hold: null or { Cause: Hold.OnRequest or AlarmCodes.UpdateRefused },
    };

    private static JobRecord Whole(JobRecord lot, int parts) => new(lot.Spec, lot.ReceivedAt)
    {
        State = JobState.Split,
        Parts = parts,
        Revision = lot.Revision,
        PredatesFloorFields = lot.PredatesFloorFields,
    };

    private static string? StillRefused(JobRecord job, Job version) =>
        job.RefusedUpdate == RefusedUpdates.BurnOf(version) ? null : job.RefusedUpdate;

    private string? WhyIdsClash(Job lot, IReadOnlyList<Job> parts) =>
        parts.FirstOrDefault(part => state.FindJob(part.Id) is { } other && other.Lot != lot.Id) is { } taken
            ? $"It must be split, and another job has the id of its part {taken.Id}. Send it under another id."
            : null;

    /// <summary>The devices are shared out afresh, so what held or expedited any of the old jobs does so for all the new ones.</summary>
    private void DivideAnew(JobRecord lot, List<JobRecord> old, IReadOnlyList<Job> parts, string content)
    {
        var refused = old.Select(job => StillRefused(job, lot.Spec)).FirstOrDefault(burn => burn is not null)
            ?? (old.Exists(job => job.Hold?.Cause == AlarmCodes.UpdateRefused) ? RefusedUpdates.BurnOf(lot.Spec) : null);
        var isHeld = old.Exists(job => job.State == JobState.Held);
        var common = new JobRecord(lot.Spec, lot.ReceivedAt)
        {
            State = isHeld ? JobState.Held : JobState.Pending,
            Hold = isHeld ? new(Hold.OnRequest) : null,
            Revision = lot.Revision,
            Expedited = old.Exists(job => job.Expedited),
            PredatesFloorFields = lot.PredatesFloorFields,
            Lot = parts is [_] ? null : lot.Id,
        };
        foreach (var job in parts.Select(part => common with { Spec = part }))
        {
            var (before, newContent) = (state.FindJob(job.Id), job.Lot is null ? content : null);
            if (refused is not null)
            {
                refusedUpdates.Hold(before, job with { RefusedUpdate = refused }, newContent);
            }
            else
            {
                // The audit finds the jobs that were held at some moment by this word.
                var cause = isHeld ? $"held: {Hold.OnRequest}" : before is null ? "accepted" : "updated";
                refusedUpdates.Settle(before, job, cause, newContent);
            }
        }

        foreach (var job in old.Where(job => job.Lot is not null).ExceptBy(parts.Select(part => part.Id), job => job.Id))
        {
            refusedUpdates.Settle(job, job with { State = JobState.Cancelled, Hold = null, RefusedUpdate = null }, "merged");
        }
    }

    /// <summary>A lot for which too many boards are away for repair is judged by the stock in the settings, and waits.</summary>
    private ShopFloor FloorFor(Job lot) =>
        Eligibility.BoardsFor(lot, state.Options.Floor) < (lot.Split ? 1 : lot.Size) ? state.Configured.Floor : state.Options.Floor;
}
