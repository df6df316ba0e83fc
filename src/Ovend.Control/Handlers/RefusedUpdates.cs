using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;
using Ovend.Model.Text;

namespace Ovend.Control.Handlers;

/// <summary>Keeps a job from being burnt or completed while an update that asked for another burn is refused and unsettled.</summary>
internal sealed class RefusedUpdates(PlantState state)
{
    /// <summary>The form of <see cref="JobRecord.RefusedUpdate"/>.</summary>
    public static string BurnOf(Job job) => DurationFormatter.FromMs(job.Duration)
        + (job.Family is { } family ? $" at {family}" : "")
        + (job.Temperature is { } degrees && job.Family != Job.FamilyOf(degrees) ? $" ({degrees:0.######} °C)" : "");

    /// <summary>A lot must not ship on a version that its sender has since asked to change. False if this one asks for no more.</summary>
    public bool Remember(JobRecord lot, Job wanted, long? revision)
    {
        if (lot.IsFinished || revision < lot.Revision || (wanted.Duration <= lot.Spec.Duration && wanted.HasRecipeOf(lot.Spec)))
        {
            return false;
        }

        state.PartsOf(lot).FindAll(part => !part.IsFinished).ForEach(part => Remember(part, BurnOf(wanted)));
        return true;
    }

    /// <summary>Puts the job back in the queue, or holds it if it has a refused update.</summary>
    public void ReleaseOrHold(JobRecord old, JobRecord job, string cause)
    {
        if (job.RefusedUpdate is null)
        {
            Settle(old, job with { State = JobState.Pending, Hold = null, BatchId = null, CompletedAt = null }, cause);
        }
        else
        {
            Hold(old, job);
        }
    }

    public void Hold(JobRecord? old, JobRecord job, string? newContent = null)
    {
        state.Hold(old, job, new(AlarmCodes.UpdateRefused, job.Id), newContent);
        Warn(job);
    }

    /// <summary>Stores a change that may drop the job's refused update. The alarm ends with that, unless it still holds the job.</summary>
    public void Settle(JobRecord? old, JobRecord job, string cause, string? newContent = null)
    {
        state.Put(old, job, cause, newContent);
        if (old?.RefusedUpdate is not null && job.RefusedUpdate is null && job.Hold?.Cause != AlarmCodes.UpdateRefused)
        {
            state.Alarms.Clear(AlarmCodes.UpdateRefused, job.Id);
        }
    }

    private void Remember(JobRecord known, string burn)
    {
        // Of two that differ, a person must say which holds.
        var job = known with { RefusedUpdate = (known.RefusedUpdate ?? burn) == burn ? burn : $"{burn} and for another burn" };
        if (known.State == JobState.Pending)
        {
            Hold(known, job);
        }
        else if (job != known)
        {
            state.Put(known, job, "update refused");
            Warn(job);
        }
    }

    private void Warn(JobRecord job)
    {
        var message = $"An update that asks for {job.RefusedUpdate} was refused, so {job.Id} is held once it is in no batch. "
            + "Then send the update again, and request resume. If it was a mistake, request complete if the lot is burnt, or else resume.";
        state.Alarms.Raise(AlarmCodes.UpdateRefused, job.Id, message);
    }
}
