using Ovend.Control.Messages;
using Ovend.Control.Records;

namespace Ovend.Control.Handlers;

/// <summary>Which requests put a person's word in the place of the daemon's record of a burn. Every other request is operating.</summary>
internal static class Overruling
{
    /// <param name="parts">Those of the job, if it is a split lot.</param>
    public static bool Applies(RequestAction action, JobRecord job, IEnumerable<JobRecord> parts) => job.Parts == 0
        ? Applies(action, job)
        : parts.Any(part => (job.State == JobState.Completed || !part.IsFinished) && Applies(action, part));

    private static bool Applies(RequestAction action, JobRecord job) => (action, job.State) switch
    {
        (RequestAction.Complete, JobState.Held) or (RequestAction.Requeue, JobState.Completed) => true,

        // It forgets the time that the lot has had, which counts against its over-burn limit.
        (RequestAction.Requeue, JobState.Held) when job.CreditedMs + job.ExposedMs > 0 => true,
        (RequestAction.Resume or RequestAction.Requeue or RequestAction.Cancel, JobState.Held) => IsInDoubt(job),
        _ => false,
    };

    /// <summary>The harmless causes are the ones listed, so that a new cause needs the higher right.</summary>
    private static bool IsInDoubt(JobRecord held) =>
        held.RefusedUpdate is not null || held.Hold?.Cause is not (Hold.OnRequest or AlarmCodes.BatchRejected or AlarmCodes.PartialLoad);
}
