using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model.Text;

namespace Ovend.Control.Handlers;

/// <summary>The requests about a job, or about all the parts of a split lot.</summary>
internal sealed class JobRequests(PlantState state, RefusedUpdates refusedUpdates)
{
    /// <summary>Does it, or says why not.</summary>
    public string? Execute(RequestMade request) => state.FindJob(request.Id) switch
    {
        null => $"There is no job '{request.Id}'. Check the id.",
        var job when !request.MayOverrule && Overruling.Applies(request.Action, job, job.Parts > 0 ? state.PartsOf(job) : []) =>
            $"To {request.Action.Name()} this job overrules the record of its burn. Ask someone whose token may overrule.",
        { Parts: > 0, State: not JobState.Cancelled } lot => OnLot(lot, request),
        var job => OnJob(job, request),
    };

    /// <summary>Why one word cannot do for all these parts, if it cannot.</summary>
    private static string? WhyNotAtOnce(List<JobRecord> parts, RequestAction action)
    {
        const string NameEach = "Make the request for each part by its own id.";
        var open = parts.FindAll(part => !part.IsFinished);
        return action switch
        {
            RequestAction.Cancel when open.Find(part => !part.IsWaiting) is { } part =>
                $"Its part {part.Id} is {part.State.Name()}. Withdraw batch {part.BatchId} first, or cancel the others by their own ids.",
            RequestAction.Complete when open.Find(part => part.State != JobState.Held) is { } part =>
                $"Its part {part.Id} is {part.State.Name()}, and complete needs every unfinished part to be held. {NameEach}",
            RequestAction.Complete
                when parts.Exists(part => part.BatchId is not null) && open.Find(part => part.BatchId is null) is { } part =>
                $"Its part {part.Id} was held before its batch, unlike others. {NameEach}",
            RequestAction.Complete or RequestAction.Requeue
                when open.Exists(part => part.RemainingMs <= 0) && open.Find(part => part.RemainingMs > 0) is { } part =>
                $"Its part {part.Id} has not had its full time, unlike others. {NameEach}",
            RequestAction.Resume or RequestAction.Requeue or RequestAction.Complete
                when open.Select(part => part.Hold?.Cause).OfType<string>().Distinct().ToList() is [_, _, ..] causes =>
                $"Its parts are held for different causes: {string.Join(", ", causes)}. {NameEach}",
            _ => null,
        };
    }

    /// <summary>It acts on each part that allows it. A completed part is burnt again only if the whole lot is completed.</summary>
    private string? OnLot(JobRecord lot, RequestMade request)
    {
        var parts = state.PartsOf(lot);
        if (WhyNotAtOnce(parts, request.Action) is { } reason)
        {
            return reason;
        }

        var refusals = parts.FindAll(part => lot.IsFinished || !part.IsFinished)
            .ConvertAll(part => (part.Id, Reason: OnJob(part, request)));
        return refusals.Exists(one => one.Reason is null)
            ? null
            : $"No part of the lot allows that. {refusals[0].Id}: {refusals[0].Reason}";
    }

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
                Release(job, job, "resumed");
                return null;
            case (RequestAction.Cancel, JobState.Pending or JobState.Held):
                var cancelled = job with { State = JobState.Cancelled, Hold = null, InOven = null, RefusedUpdate = null };
                refusedUpdates.Settle(job, cancelled, "cancelled");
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
                Release(job, job with { CreditedMs = 0, ExposedMs = 0 }, "requeued");
                return null;
            case (RequestAction.Complete, JobState.Held):
                var completed = job with { State = JobState.Completed, CompletedAt = state.Now, Hold = null, RefusedUpdate = null };
                refusedUpdates.Settle(job, completed, "completed on request");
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

    /// <summary>A person's request settles a refused update. But a lot that was just aborted waits for its oven to be emptied.</summary>
    private void Release(JobRecord old, JobRecord job, string cause)
    {
        var oven = job is { State: JobState.Held, BatchId: { } id } && state.FindBatch(id) is { } batch ? state.FindOven(batch.Oven) : null;
        var inOven = oven is { State: ControllerState.Aborted } ? oven.Id : null;
        refusedUpdates.ReleaseOrHold(old, job with { RefusedUpdate = null, InOven = inOven }, cause);
    }
}
