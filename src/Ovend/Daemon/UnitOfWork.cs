using Ovend.Mqtt;
using Ovend.Plant;
using Ovend.Plant.Planning;
using Ovend.Plant.State;
using Ovend.Storage;
using Ovend.Storage.Rows;

namespace Ovend.Daemon;

/// <summary>What one commit made safe to act on.</summary>
internal sealed class Committed
{
    public List<Publication> Publications { get; } = [];

    public List<Change> Changes { get; } = [];

    /// <summary>For each inbound of the group, the verdicts on its events.</summary>
    public List<IReadOnlyList<Verdict>> Verdicts { get; } = [];

    public PlanRequest? StartSearch { get; set; }

    /// <summary>About the search that was running before this commit.</summary>
    public bool FinishSearch { get; set; }

    /// <summary>The broker link is up, and its backlog is worked off.</summary>
    public bool IsOnline { get; set; }
}

/// <summary>
/// The floor and its database, kept in step. Nothing comes out before it is committed. It has no thread, clock or network, so a
/// test can drive it through any fault. If a call throws, memory has run ahead of the file: dispose of it and open a new one.
/// </summary>
internal sealed class UnitOfWork : IDisposable
{
    private const int RepeatsKept = 20;

    private readonly IStore store;
    private readonly Floor floor;
    private readonly Topics topics;
    private readonly long pollLifeMs;
    private readonly RepeatFilter repeats = new(RepeatsKept);
    private readonly RepeatFilter restagings = new(1);
    private Committed outcome = new();

    public UnitOfWork(IStore store, FloorRules rules, Topics topics, string runTag)
    {
        (this.store, this.topics, pollLifeMs) = (store, topics, rules.ResendEveryMs);
        floor = new(rules, store.Load(), store.History, runTag);
    }

    public long? NextWake => floor.NextWake;

    /// <summary>Call it once, first. Its publications begin with those that the last run left unsent.</summary>
    public Committed Open(long now)
    {
        outcome.Publications.AddRange(store.LoadOutbox().Select(Stored));
        Book(floor.Start(now), new(now), null);
        return Commit([], [], now);
    }

    /// <summary>Applies a group of inbounds, lets the floor act, and commits all that as one.</summary>
    /// <param name="delivered">The stored messages that the broker has taken.</param>
    public Committed Commit(IReadOnlyList<Inbound> group, IReadOnlyCollection<long> delivered, long now)
    {
        foreach (var inbound in group)
        {
            outcome.Verdicts.Add(Apply(inbound, now));
        }

        Book(floor.Advance(now), new(now), null);
        store.RemoveFromOutbox(delivered);
        store.Commit();
        var committed = outcome;
        outcome = new() { IsOnline = committed.IsOnline };
        return committed;
    }

    public void Dispose() => store.Dispose();

    private static Publication Stored(MessageRow row)
    {
        var payload = row.Payload;
        return new(row.Topic, () => payload, row.IsUrgent == true ? Lane.Urgent : Lane.Bulk) { StoredId = row.Id };
    }

    private static uint Seconds(long ms) => (uint)(ms / 1000) + 1;

    private static void Summarize(List<Verdict> verdicts, MessageRow message)
    {
        var counts = verdicts.CountBy(verdict => verdict.Result).ToList();
        message.Result = counts switch { [] => Result.Ignored.Name(), [var only] => only.Key.Name(), _ => "mixed" };
        message.Reason = counts.Count > 1
            ? string.Join(", ", counts.Select(count => $"{count.Value} {count.Key.Name()}"))
            : verdicts.FirstOrDefault()?.Reason;
    }

    private List<Verdict> Apply(Inbound inbound, long now)
    {
        var verdicts = new List<Verdict>(inbound.Events.Count);
        var message = inbound.Topic is { } topic
            ? new MessageRow { At = now, Direction = MessageRow.In, Topic = topic, Payload = inbound.Payload }
            : null;
        foreach (var happened in inbound.Events)
        {
            if (ForTheFloor(happened) is not { } known)
            {
                continue;
            }

            var step = floor.Apply(known, now);
            if (message is { Id: 0 } && !IsIdleTalk(message, known, step))
            {
                store.Add(message);
            }

            var request = known as RequestMade;
            Book(step, new(now, message?.Id, request?.By, request?.Reason), request);
            if (step.Verdict is { } verdict)
            {
                verdicts.Add(verdict);
            }
        }

        if (message is not null)
        {
            if (inbound.Events.Count == 0)
            {
                store.Add(message);
            }

            Summarize(verdicts, message);
        }

        return verdicts;
    }

    private FloorEvent? ForTheFloor(FloorEvent happened)
    {
        outcome.IsOnline = happened is WentOnline || (outcome.IsOnline && happened is not WentOffline);
        if (happened is WentOnline)
        {
            // Ahead of the polls that follow from it, and behind everything that was heard before.
            outcome.Publications.Add(Publication.Availability(topics, Publication.Online));
        }

        return happened is not SessionOpened session ? happened
            : store.AddSession(session.Key) || session.WasPresent ? null
            : new SessionLost();
    }

    private bool IsIdleTalk(MessageRow message, FloorEvent happened, Step step) =>
        happened is StatusHeard status && step.Verdict is { Result: not Result.Rejected } verdict
        && !repeats.Keeps(message.Topic, $"{status.State} {status.BatchId} {verdict.Result}", message.At)
        && step.Changes.TrueForAll(change => change is StatusDated);

    private void Book(Step step, Origin origin, RequestMade? request)
    {
        store.Apply(step.Changes, origin);
        outcome.Changes.AddRange(step.Changes);
        outcome.Publications.AddRange(step.Messages.Select(message => Publish(message, origin.At, request)));
        outcome.FinishSearch |= step.FinishSearch;
        outcome.StartSearch = step.StartSearch ?? outcome.StartSearch;
    }

    /// <summary>Plans and alarms have tables of their own, and polls say nothing, so those are not kept as messages.</summary>
    private Publication Publish(Outgoing message, long now, RequestMade? request) => message switch
    {
        Receipt receipt => Stored(Keep(topics.Receipts, Payloads.Of(receipt), now, isUrgent: false)),
        JobEvent change => Stored(Keep(topics.Events, Payloads.Of(change, store.NextMessageId, now, request), now, isUrgent: false)),
        CancelCommand cancel => Stored(Keep(topics.Command(cancel.Batch.Oven), Payloads.Of(cancel), now, isUrgent: true)),
        LoadCommand load => Expiring(load, now),
        NextBatch next => Passing(topics.Next(next.Oven), Payloads.Of(next), Lane.Latest, restagings, string.Join('\n', next.Jobs), now),
        Poll poll => new(topics.Poll(poll.Oven), () => Payloads.Poll(now), Lane.Urgent) { LifeSeconds = Seconds(pollLifeMs) },
        CurrentPlan current => new(topics.Plan, () => Payloads.Of(current.Plan), Lane.Latest),
        ActiveAlarms alarms => new(topics.Alarms, () => Payloads.Of(alarms), Lane.Latest),
        _ => throw new ArgumentOutOfRangeException(nameof(message), message, "This message has no topic."),
    };

    private Publication Expiring(LoadCommand load, long now)
    {
        var command = Passing(topics.Command(load.Batch.Oven), Payloads.Of(load), Lane.Urgent, repeats, load.Batch.Id, now);
        return command with { LifeSeconds = Seconds(load.ExpiresAt - now), IsPerishable = true };
    }

    /// <summary>A message for the audit but not the outbox: after a restart the floor says it afresh, if it still holds.</summary>
    private Publication Passing(string topic, string payload, Lane lane, RepeatFilter filter, string gist, long now)
    {
        if (filter.Keeps(topic, gist, now))
        {
            Keep(topic, payload, now, isUrgent: null);
        }

        return new(topic, () => payload, lane);
    }

    private MessageRow Keep(string topic, string payload, long now, bool? isUrgent)
    {
        var row = new MessageRow { At = now, Direction = MessageRow.Out, Topic = topic, Payload = payload, IsUrgent = isUrgent };
        store.Add(row);
        return row;
    }
}
