using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;
using Ovend.Model.Text;

namespace Ovend.Control.Handlers;

/// <summary>What people and their tools may ask for.</summary>
internal sealed class Requests(PlantState state, PlantRequests plant, StrayBatches strays, RefusedUpdates refusedUpdates)
{
    private readonly JobRequests jobs = new(state, refusedUpdates);

    public Verdict Apply(RequestMade request)
    {
        var key = request.RequestId is { } requestId ? $"id:{requestId}" : request.Digest is { } digest ? $"digest:{digest}" : null;
        var (isKnown, dropped) = (key is not null && state.History.HasRequest(key), Dropped(request));
        var isUnsafeToRepeat = dropped.Count > 0 || request.Action is RequestAction.Resume or RequestAction.Requeue
            or RequestAction.Complete or RequestAction.Acknowledge || plant.LetsGo(request);
        var verdict = Decide(request, isKnown, isUnsafeToRepeat);
        if (key is not null && !isKnown)
        {
            state.Record(new RequestSeen(key));
        }

        verdict = verdict.Result == Result.Accepted && dropped.Count > 0 ? verdict with { Dropped = dropped } : verdict;
        var parts = state.Step.Changes.OfType<JobChange>().Where(change => change.Job.Lot == request.Id).Select(change => change.Job.Id);
        state.Send(new Receipt(request.Id, verdict) { RequestId = request.RequestId, Ignored = request.Ignored, Parts = [.. parts] });
        return verdict;
    }

    private Verdict Decide(RequestMade request, bool isKnown, bool isUnsafeToRepeat)
    {
        if (isKnown && (request.RequestId is not null || request.Delivery == Delivery.Retained))
        {
            return new(Result.Duplicate);
        }

        // Bridges and controllers repeat messages with no flag to show it, and a broker can flag a first delivery as a repeat.
        var reason = isKnown && isUnsafeToRepeat
            ? "The same request came before, and this may be a repeat of it. If it is meant, send it with a new requestId."
            : WhyNotTrusted(request) ?? Execute(request);
        return reason is null ? new(Result.Accepted, PlantRequests.Remark(request)) : Verdict.Rejected(reason);
    }

    /// <summary>The downtime still to come that the request would take away.</summary>
    private List<Window> Dropped(RequestMade request) => request is { Action: RequestAction.Downtime, Adds: false }
        ? [.. (state.FindOven(request.Id)?.AddedDowntime ?? []).Where(window => window.To > state.Now).Except(request.Windows)]
        : [];

    /// <summary>A backup does not know the requests that acted after it. One of them, left retained, could unpause an oven.</summary>
    private string? WhyNotTrusted(RequestMade request) =>
        (!state.IsOnline || request.Delivery == Delivery.Retained) && state.Alarms.IsActive(AlarmCodes.Restored, SystemEvents.Database)
            ? "It may be from before the database was restored. If it still holds, send it again, with a new requestId."
            : null;

    /// <summary>Does it, or says why not.</summary>
    private string? Execute(RequestMade request) => request.Action switch
    {
        RequestAction.Withdraw => Withdraw(request.Id),
        RequestAction.Acknowledge => Acknowledge(request.Id),
        var action when PlantRequests.Takes(action) => plant.Execute(request),
        _ => jobs.Execute(request),
    };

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
