using Ovend.Control.Messages;
using Ovend.Mqtt.Messages;
using Ovend.Storage;
using Ovend.Storage.Rows;
using Ovend.Storage.Sealing;

namespace Ovend.Daemon;

/// <summary>Gives each outgoing message its topic and payload, and stores those that the audit or the outbox must have.</summary>
internal sealed class MessageWriter(IStore store, Topics topics, RepeatFilter repeats, long pollLifeMs)
{
    private readonly RepeatFilter restagings = new(1);

    /// <summary>Those that the last run left unsent.</summary>
    public IEnumerable<Publication> Unsent() => store.LoadOutbox().Select(Stored);

    /// <summary>Plans and alarms have tables of their own, and polls say nothing, so those are not kept as messages.</summary>
    public Publication Write(Outgoing message, long now, Origin origin) => message switch
    {
        Receipt receipt => Stored(Keep(topics.Receipts, Payloads.Of(receipt), now, isUrgent: false)),
        JobEvent change => Stored(Keep(topics.Events, Payloads.Of(change, store.NextMessageId, origin), now, isUrgent: false)),
        CancelCommand cancel => Stored(Keep(topics.Command(cancel.Batch.Oven), Payloads.Of(cancel), now, isUrgent: true)),
        LoadCommand load => Expiring(load, now),
        NextBatch next =>
            Transient(topics.Next(next.Oven), Payloads.Of(next), Priority.Latest, restagings, string.Join('\n', next.Jobs), now),
        Poll poll => new(topics.Poll(poll.Oven), () => Payloads.Poll(now), Priority.Urgent) { LifeSeconds = Seconds(pollLifeMs) },
        CurrentPlan current => new(topics.Plan, () => Payloads.Of(current.Plan), Priority.Latest),
        ActiveAlarms alarms => new(topics.Alarms, () => Payloads.Of(alarms), Priority.Latest),
        _ => throw new ArgumentOutOfRangeException(nameof(message), message, "This message has no topic."),
    };

    public Publication Write(EntrySeal seal) => new(topics.Seal, () => Payloads.Seal(seal.Entry, seal.Seal), Priority.Latest);

    private static Publication Stored(MessageRow row)
    {
        var payload = row.Payload;
        return new(row.Topic, () => payload, row.IsUrgent == true ? Priority.Urgent : Priority.Bulk) { StoredId = row.Id };
    }

    private static uint Seconds(long ms) => (uint)(ms / 1000) + 1;

    private Publication Expiring(LoadCommand load, long now)
    {
        var command = Transient(topics.Command(load.Batch.Oven), Payloads.Of(load), Priority.Urgent, repeats, load.Batch.Id, now);
        return command with { LifeSeconds = Seconds(load.ExpiresAt - now), IsPerishable = true };
    }

    /// <summary>A message for the audit but not the outbox: after a restart the state machine sends it afresh, if it still holds.</summary>
    private Publication Transient(string topic, string payload, Priority priority, RepeatFilter filter, string key, long now)
    {
        if (filter.Keeps(topic, key, now))
        {
            Keep(topic, payload, now, isUrgent: null);
        }

        return new(topic, () => payload, priority);
    }

    private MessageRow Keep(string topic, string payload, long now, bool? isUrgent)
    {
        var row = new MessageRow { At = now, Direction = MessageRow.Out, Topic = topic, Payload = payload, IsUrgent = isUrgent };
        store.Add(row);
        return row;
    }
}
