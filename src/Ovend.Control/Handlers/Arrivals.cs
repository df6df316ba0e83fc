using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;
using Ovend.Model.Text;

namespace Ovend.Control.Handlers;

/// <summary>Decides whether a job is new, a new version, a repeat or impossible, and knows when a delivery has settled.</summary>
internal sealed class Arrivals(PlantState state, RefusedUpdates refusedUpdates, SplitLots splitLots)
{
    private const int LongestSettling = 5;

    private (long First, long Last)? burst;

    public Verdict Apply(JobArrived arrival)
    {
        var known = state.FindJob(arrival.Job.Id);
        arrival = IsFromBeforeFloorFields(known, arrival) ? arrival.WithoutFloorFields! : arrival;
        var verdict = known switch
        {
            null => Accept(arrival),
            { Lot: { } lot } => Verdict.Rejected($"This id is that of a part of {lot}. Send that lot to change it, or use another id."),
            _ => Update(known, arrival),
        };
        var job = verdict.Result == Result.Rejected ? null : state.FindJob(arrival.Job.Id);
        state.Send(new Receipt(arrival.Job.Id, verdict)
        {
            Ignored = arrival.Ignored,
            Changed = verdict.Result == Result.Updated ? JobUpdates.Differences(known!.Spec, job!.Spec) : [],
            Parts = [.. job?.PartIds ?? []],
        });
        if (verdict.Result is Result.Accepted or Result.Updated)
        {
            var now = state.Clock.Steady;
            burst = (burst is var (first, last) && now - last < state.Options.SettleMs ? first : now, now);
        }

        return verdict;
    }

    /// <summary>Whether it repeats a version that was accepted while some of its fields were ignored, as they then are again.</summary>
    public bool IsFromBeforeFloorFields(JobArrived arrival) => IsFromBeforeFloorFields(state.FindJob(arrival.Job.Id), arrival);

    /// <summary>An update that cannot be read in full may still ask for another burn.</summary>
    public void Unreadable(JobArrived part)
    {
        if (state.FindJob(part.Job.Id) is { Lot: null } known)
        {
            var wanted = part.Job with { Duration = part.Job.Duration > 0 ? part.Job.Duration : known.Spec.Duration };
            refusedUpdates.Remember(known, Meant(known, part with { Job = wanted }), part.Revision);
        }
    }

    /// <summary>Whether the rest of a delivery has had its chance to arrive.</summary>
    public bool HaveSettled() => burst is not var (first, last)
        || state.Clock.Passed(state.Options.SettleMs, last)
        || state.Clock.Passed(LongestSettling * state.Options.SettleMs, first);

    /// <summary>The next job to come starts a delivery of its own, even in an endless stream.</summary>
    public void EndBurst() => burst = null;

    /// <summary>The key by which a partial update is known again. What it means changes with the job, so this is what it said.</summary>
    private static string PartialKey(JobArrived update) =>
        $"update:{KeyOf(update.Job, update)}:{(int)(update.LeftOut ^ Protections.FloorFields)}:{update.Job.Id}";

    /// <summary>Marks a version of an older job as one that came after the upgrade, so that nothing in it was ignored.</summary>
    private static string UpgradedKey(Job version, JobArrived update) => $"upgraded:{KeyOf(version, update)}:{version.Id}";

    private static string KeyOf(Job version, JobArrived arrival) => new JobRecord(version, 0) { Revision = arrival.Revision }.ContentKey();

    private Job Meant(JobRecord known, JobArrived update) =>
        known.With(update.Job, update.LeftOut, update.Cleared, state.Options.Floor).Spec;

    private bool IsFromBeforeFloorFields(JobRecord? known, JobArrived arrival) =>
        known is { PredatesFloorFields: true } && arrival.WithoutFloorFields is { } before && IsRepeat(known, before)
        && !state.History.HasRequest(UpgradedKey(before.Job, before))
        && !state.History.HasRequest(UpgradedKey(Meant(known, before), before));

    private bool IsRepeat(JobRecord known, JobArrived update)
    {
        var meant = Meant(known, update);
        return state.History.HasContent(known.Id, KeyOf(meant, update)) || (meant != update.Job
            && (state.History.HasContent(known.Id, KeyOf(update.Job, update)) || state.History.HasRequest(PartialKey(update))));
    }

    private string? WhyNoRoom(int moreJobs) => moreJobs > 0 && state.WaitingCount + moreJobs > state.Options.MaxWaitingJobs
        ? $"{state.WaitingCount} jobs are waiting, and the limit is {state.Options.MaxWaitingJobs}. Send it again when some have run."
        : null;

    private Verdict Accept(JobArrived arrival)
    {
        var parts = splitLots.Divide(null, arrival.Job, state.ConfiguredOvens, out var refusal);
        if ((refusal ?? WhyNoRoom(parts.Count)) is { } reason)
        {
            return Verdict.Rejected(reason);
        }

        splitLots.Accept(new(arrival.Job, state.Now) { Revision = arrival.Revision }, parts);
        return Verdict.Accepted;
    }

    private Verdict Update(JobRecord known, JobArrived update)
    {
        var (meant, old) = (Meant(known, update), state.PartsOf(known));
        var higher = $"send it with a revision above {known.Revision ?? 0}";
        if (IsRepeat(known, update))
        {
            return old.TrueForAll(job => job.IsWaiting) && known.Spec != meant
                ? Verdict.Rejected($"This is an earlier version of the job. If it is meant to come back, {higher}.")
                : new(Result.Duplicate);
        }

        var parts = splitLots.Divide(known, meant, state.ConfiguredOvens, out var whyNoParts);
        var creditedMs = old.Max(job => job.With(meant).CreditedMs);
        string Subject(JobRecord job) => job.Lot is null ? "The job" : $"Its part {job.Id}";
        var refusal = known switch
        {
            { State: JobState.Cancelled } => "The job was cancelled. Send the new content under a new id.",
            _ when (known.IsFinished ? known : old.Find(job => job.State == JobState.Completed)) is { } job =>
                $"{Subject(job)} is completed. Request requeue to burn it again, or use a new id.",
            _ when update.Revision < known.Revision => $"Revision {update.Revision} is out of date. To change the job, {higher}.",
            _ when old.Find(job => job.IsUnderWay && !job.IsWaiting) is { } job =>
                $"{Subject(job)} is in batch {job.BatchId}. Withdraw that batch to change it.",
            _ when meant.MaxDuration < meant.Duration =>
                $"The job keeps its maxDuration of {DurationFormatter.FromMs(meant.MaxDuration.Value)}, which is shorter. "
                + "Send another, or null.",
            _ when meant.Duration < known.Spec.Duration && meant.Duration <= creditedMs =>
                $"The job has had {DurationFormatter.FromMs(creditedMs)} already. Hold it, then request complete or requeue.",
            _ => whyNoParts ?? WhyNoRoom(parts.Count - old.Count),
        };
        if (refusal is not null)
        {
            var isRemembered = refusedUpdates.Remember(known, meant, update.Revision);
            return Verdict.Rejected(isRemembered ? $"{refusal} It cannot ship until this is settled." : refusal);
        }

        splitLots.Update(known, known with { Spec = meant, Revision = update.Revision ?? known.Revision }, parts, KeyOf(meant, update));
        if (meant != update.Job)
        {
            state.Record(new RequestSeen(PartialKey(update)));
        }

        foreach (var version in known.PredatesFloorFields ? new[] { meant, update.Job }.Distinct() : [])
        {
            state.Record(new RequestSeen(UpgradedKey(version, update)));
        }

        return new(Result.Updated);
    }
}
