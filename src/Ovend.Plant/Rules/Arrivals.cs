using Ovend.Plant.State;
using Ovend.Scheduling;
using Ovend.Scheduling.Model;

namespace Ovend.Plant.Rules;

/// <summary>Decides whether a job is new, a new version, a repeat or impossible, and knows when a delivery has settled.</summary>
internal sealed class Arrivals(FloorState state)
{
    private const int LongestSettling = 5;

    private readonly Oven[] ovens = [.. state.Rules.Ovens.Select(oven => oven.Spec)];
    private (long First, long Last)? burst;

    public Verdict Apply(JobArrived arrival)
    {
        var verdict = Judge(arrival);
        state.Send(new Receipt(arrival.Job.Id, verdict) { Ignored = arrival.Ignored });
        if (verdict.Result is Result.Accepted or Result.Updated)
        {
            var now = state.Clock.Steady;
            burst = (burst is { } going && now - going.Last < state.Rules.SettleMs ? going.First : now, now);
        }

        return verdict;
    }

    /// <summary>Whether the rest of a delivery has had its chance to arrive.</summary>
    public bool HaveSettled() => burst is not var (first, last)
        || state.Clock.Passed(state.Rules.SettleMs, last)
        || state.Clock.Passed(LongestSettling * state.Rules.SettleMs, first);

    /// <summary>The next job to come starts a delivery of its own, even in an endless stream.</summary>
    public void EndBurst() => burst = null;

    private Verdict Judge(JobArrived arrival)
    {
        var sent = new JobRecord(arrival.Job, state.Now) { Revision = arrival.Revision };
        var content = sent.ContentKey();
        var known = state.FindJob(sent.Id);
        if (known is not null && JudgeAgainst(known, sent, content) is { } verdict)
        {
            return verdict;
        }

        if (Solver.WhyNoOvenTakes(sent.Spec, ovens) is { } reason)
        {
            return Verdict.Rejected(reason);
        }

        if (known is not null)
        {
            state.Put(known, known with { Spec = sent.Spec, Revision = sent.Revision ?? known.Revision }, "updated", content);
            return new(Result.Updated);
        }

        if (state.WaitingCount >= state.Rules.MaxWaitingJobs)
        {
            return Verdict.Rejected($"{state.WaitingCount} jobs are waiting, which is the limit. Send it again when some have run.");
        }

        state.Put(null, sent, "accepted", content);
        state.RecentArrivals.Add(sent);
        return Verdict.Accepted;
    }

    /// <summary>Null if what was sent may replace the known job.</summary>
    private Verdict? JudgeAgainst(JobRecord known, JobRecord sent, string content)
    {
        var higher = $"send it with a revision above {known.Revision ?? 0}";
        if (state.History.HasContent(known.Id, content))
        {
            return known.IsWaiting && known.Spec != sent.Spec
                ? Verdict.Rejected($"This is an earlier version of the job. If it is meant to come back, {higher}.")
                : new(Result.Duplicate);
        }

        return known switch
        {
            { State: JobState.Cancelled } => Verdict.Rejected("The job was cancelled. Send the new content under a new id."),
            { State: JobState.Completed } => Verdict.Rejected("The job is completed. Request requeue to burn it again, or use a new id."),
            { IsWaiting: false } => Verdict.Rejected($"The job is in batch {known.BatchId}. Withdraw that batch to change it."),
            _ when sent.Revision < known.Revision =>
                Verdict.Rejected($"Revision {sent.Revision} is out of date. To change the job, {higher}."),
            _ when sent.Spec.Duration <= known.CreditedMs =>
                Verdict.Rejected($"The job has had {Spans.FromMs(known.CreditedMs)} already. Hold it, then request complete or requeue."),
            _ => null,
        };
    }
}
