using Ovend.Plant.State;

namespace Ovend.Plant.Rules;

/// <summary>What people and their tools may ask for.</summary>
internal sealed class Requests(FloorState state, StrayBatches strays)
{
    public Verdict Apply(RequestMade request)
    {
        var hasKnownId = request.RequestId is { } requestId && !Remember($"id:{requestId}");
        var hasKnownDigest = request.Digest is { } digest && !Remember($"digest:{digest}");

        // People do send the same words twice on purpose, so a digest counts only where the broker is the one repeating itself.
        var verdict = hasKnownId || (hasKnownDigest && request.Delivery != Delivery.Live) ? new(Result.Duplicate)
            : (WhyNotTrusted(request) ?? WhyNotDone(request)) is { } reason ? Verdict.Rejected(reason)
            : Verdict.Accepted;
        state.Send(new Receipt(request.Id, verdict) { RequestId = request.RequestId, Ignored = request.Ignored });
        return verdict;
    }

    /// <summary>False if it was known already.</summary>
    private bool Remember(string key)
    {
        var isNew = !state.History.HasRequest(key);
        if (isNew)
        {
            state.Record(new RequestSeen(key));
        }

        return isNew;
    }

    /// <summary>A backup does not know the requests that acted after it. One of them, left retained, could unpause an oven.</summary>
    private string? WhyNotTrusted(RequestMade request) =>
        (!state.IsOnline || request.Delivery == Delivery.Retained) && state.Alarms.Stands(AlarmCodes.Restored, Surroundings.Database)
            ? "It may be from before the database was restored. If it still holds, send it again, with a new requestId."
            : null;

    /// <summary>Does it, or says why not.</summary>
    private string? WhyNotDone(RequestMade request) => request.Action switch
    {
        RequestAction.Withdraw => Withdraw(request.Id),
        RequestAction.Acknowledge => Acknowledge(request.Id),
        RequestAction.Pause or RequestAction.Unpause or RequestAction.Downtime => state.FindOven(request.Id) is { Removed: false } oven
            ? OnOven(oven, request)
            : $"There is no oven '{request.Id}'. Give an id from the settings.",
        _ => state.FindJob(request.Id) is { } job ? OnJob(job, request) : $"There is no job '{request.Id}'. Check the id.",
    };

    private string? OnJob(JobRecord job, RequestMade request)
    {
        switch (request.Action, job.State)
        {
            case (RequestAction.Hold, JobState.Pending):
                state.Hold(job, new(Hold.OnRequest));
                return null;
            case (RequestAction.Resume, JobState.Held) when job.RemainingMs <= 0:
                return "The job has had its full time. Request complete, or requeue to burn it again.";
            case (RequestAction.Resume, JobState.Held):
                state.Release(job, job, "resumed");
                return null;
            case (RequestAction.Cancel, JobState.Pending or JobState.Held):
                state.Put(job, job with { State = JobState.Cancelled, Hold = null }, "cancelled");
                return null;
            case (RequestAction.Expedite, JobState.Pending or JobState.Held):
                state.Put(job, job with { Expedited = true }, "expedited");
                return null;
            case (RequestAction.Unexpedite, JobState.Pending or JobState.Held):
                state.Put(job, job with { Expedited = false, Spec = job.Spec with { Hot = false } }, "unexpedited");
                return null;
            case (RequestAction.Requeue, JobState.Completed) when request.RequestId is null:
                return "The job is completed. To burn it again, add a requestId, so that a repeat of this request cannot do it twice.";
            case (RequestAction.Requeue, JobState.Held or JobState.Completed):
                state.Release(job, job with { CreditedMs = 0, ExposedMs = 0 }, "requeued");
                return null;
            case (RequestAction.Complete, JobState.Held):
                state.Put(job, job with { State = JobState.Completed, CompletedAt = state.Now, Hold = null }, "completed on request");
                return null;
            default:
                var needed = request.Action switch
                {
                    RequestAction.Hold => "pending",
                    RequestAction.Cancel or RequestAction.Expedite or RequestAction.Unexpedite => "pending or held",
                    RequestAction.Requeue => "held or completed",
                    _ => "held",
                };
                var cure = job.State is JobState.Commanded or JobState.Running ? $" Withdraw batch {job.BatchId} first." : "";
                return $"The job is {job.State.Name()}, and {request.Action.Name()} needs one that is {needed}.{cure}";
        }
    }

    private string? OnOven(OvenRecord oven, RequestMade request)
    {
        var (changed, cause) = request.Action switch
        {
            RequestAction.Pause => (oven with { Paused = true }, "paused"),
            RequestAction.Unpause => (oven with { Paused = false }, "unpaused"),
            _ => (oven with { AddedDowntime = request.Windows }, "downtime set"),
        };
        state.Put(changed, cause);
        return null;
    }

    private string? Withdraw(string id)
    {
        switch (state.FindBatch(id))
        {
            case null:
                return $"There is no batch '{id}'. Give the batchId of a load command.";
            case { IsLive: false } finished:
                return $"The batch is finished ({finished.State.Name()}), so there is nothing to withdraw.";
            case var batch:
                strays.Withdraw(batch);
                return null;
        }
    }

    private string? Acknowledge(string subject)
    {
        var alarms = state.Alarms.Active.Where(alarm => alarm.Subject == subject).ToList();

        // A controller that has stopped dating its statuses would keep its clock alarm for ever. The next wrong date raises it again.
        var past = alarms.FindAll(alarm => alarm.IsPast || alarm.Code == AlarmCodes.OvenClock);
        past.ForEach(alarm => state.Alarms.Clear(alarm.Code, subject, "acknowledged"));
        return past.Count > 0 ? null
            : alarms.Count > 0 ? $"The cause of {alarms[0].Code} is still there. The alarm clears by itself when it is gone."
            : $"No alarm has the subject '{subject}'. Give the subject as the alarm has it.";
    }
}
