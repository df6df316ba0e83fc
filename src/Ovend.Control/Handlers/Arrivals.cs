using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Scheduling.Rules;

namespace Ovend.Control.Handlers;

/// <summary>Decides whether a job is new, a new version, a repeat or impossible, and knows when a delivery has settled.</summary>
internal sealed class Arrivals(PlantState state, RefusedUpdates refusedUpdates)
{
    private const int LongestSettling = 5;

    private readonly Oven[] ovens = [.. state.Options.Ovens.Select(oven => oven.Spec)];
    private (long First, long Last)? burst;

    public Verdict Apply(JobArrived arrival)
    {
        var sent = new JobRecord(arrival.Job, state.Now) { Revision = arrival.Revision };
        var known = state.FindJob(sent.Id);
        var verdict = known is null ? Accept(sent) : Update(known, sent, arrival.LeftOut);
        var changed = verdict.Result == Result.Updated ? Differences(known!, state.FindJob(sent.Id)!) : [];
        state.Send(new Receipt(sent.Id, verdict) { Ignored = arrival.Ignored, Changed = changed });
        if (verdict.Result is Result.Accepted or Result.Updated)
        {
            var now = state.Clock.Steady;
            burst = (burst is var (first, last) && now - last < state.Options.SettleMs ? first : now, now);
        }

        return verdict;
    }

    /// <summary>An update that cannot be read in full may still ask for another burn.</summary>
    public void Unreadable(JobArrived part)
    {
        if (state.FindJob(part.Job.Id) is { } known)
        {
            var wanted = part.Job with { Duration = part.Job.Duration > 0 ? part.Job.Duration : known.Spec.Duration };
            refusedUpdates.Remember(known, known.With(wanted, part.LeftOut).Spec, part.Revision);
        }
    }

    /// <summary>Whether the rest of a delivery has had its chance to arrive.</summary>
    public bool HaveSettled() => burst is not var (first, last)
        || state.Clock.Passed(state.Options.SettleMs, last)
        || state.Clock.Passed(LongestSettling * state.Options.SettleMs, first);

    /// <summary>The next job to come starts a delivery of its own, even in an endless stream.</summary>
    public void EndBurst() => burst = null;

    private static string[] Differences(JobRecord old, JobRecord job)
    {
        (string Name, Func<Job, object?> Value)[] fields =
        [
            ("duration", spec => spec.Duration), ("due", spec => spec.Due), ("release", spec => spec.Release), ("size", spec => spec.Size),
            ("weight", spec => spec.Weight), ("family", spec => spec.Family), ("maxDuration", spec => spec.MaxDuration),
            ("hot", spec => spec.Hot),
        ];
        return [.. fields.Where(field => !Equals(field.Value(old.Spec), field.Value(job.Spec))).Select(field => field.Name)];
    }

    private Verdict Accept(JobRecord sent)
    {
        if (Eligibility.WhyNoOvenTakes(sent.Spec, ovens, state.Options.Floor) is { } reason)
        {
            return Verdict.Rejected(reason);
        }

        if (state.WaitingCount >= state.Options.MaxWaitingJobs)
        {
            return Verdict.Rejected($"{state.WaitingCount} jobs are waiting, which is the limit. Send it again when some have run.");
        }

        state.Put(null, sent, "accepted", sent.ContentKey());
        state.RecentArrivals.Add(sent);
        return Verdict.Accepted;
    }

    private Verdict Update(JobRecord known, JobRecord sent, Protections leftOut)
    {
        var meant = known.With(sent.Spec, leftOut) with { Revision = sent.Revision };
        var content = meant.ContentKey();

        // What a partial update means changes with the job, so a repeat is known by what it said.
        var partialKey = meant.Spec == sent.Spec ? null : $"update:{sent.ContentKey()}:{(int)leftOut}:{known.Id}";
        var higher = $"send it with a revision above {known.Revision ?? 0}";
        if (state.History.HasContent(known.Id, content)
            || (partialKey is not null && (state.History.HasContent(known.Id, sent.ContentKey()) || state.History.HasRequest(partialKey))))
        {
            return known.IsWaiting && known.Spec != meant.Spec
                ? Verdict.Rejected($"This is an earlier version of the job. If it is meant to come back, {higher}.")
                : new(Result.Duplicate);
        }

        var refusal = known switch
        {
            { State: JobState.Cancelled } => "The job was cancelled. Send the new content under a new id.",
            { State: JobState.Completed } => "The job is completed. Request requeue to burn it again, or use a new id.",
            _ when sent.Revision < known.Revision => $"Revision {sent.Revision} is out of date. To change the job, {higher}.",
            { IsWaiting: false } => $"The job is in batch {known.BatchId}. Withdraw that batch to change it.",
            _ when meant.Spec.MaxDuration < meant.Spec.Duration =>
                $"The job keeps its maxDuration of {DurationFormatter.FromMs(meant.Spec.MaxDuration.Value)}, which is shorter. "
                + "Send another, or null.",
            _ when meant.Spec.Duration < known.Spec.Duration && meant.Spec.Duration <= meant.CreditedMs =>
                $"The job has had {DurationFormatter.FromMs(meant.CreditedMs)} already. Hold it, then request complete or requeue.",
            _ => Eligibility.WhyNoOvenTakes(meant.Spec, ovens, state.Options.Floor),
        };
        if (refusal is not null)
        {
            var isRemembered = refusedUpdates.Remember(known, meant.Spec, sent.Revision);
            return Verdict.Rejected(isRemembered ? $"{refusal} It cannot ship until this is settled." : refusal);
        }

        var updated = meant with
        {
            Revision = sent.Revision ?? known.Revision,
            RefusedUpdate = known.RefusedUpdate == RefusedUpdates.BurnOf(meant.Spec) ? null : known.RefusedUpdate,
        };
        refusedUpdates.Settle(known, updated, "updated", content);
        if (partialKey is not null)
        {
            state.Record(new RequestSeen(partialKey));
        }

        return new(Result.Updated);
    }
}
