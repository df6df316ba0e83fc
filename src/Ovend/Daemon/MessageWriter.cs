using Ovend.Control.Messages;
using Ovend.Gateways;
using Ovend.Mqtt.Messages;
using Ovend.Storage;
using Ovend.Storage.Rows;
using Ovend.Storage.Sealing;

namespace Ovend.Daemon;

/// <summary>Gives each outgoing message its topic and payload, and stores those that the audit or the outbox must have.</summary>
internal sealed class MessageWriter(IStore store, Topics topics, RepeatFilter repeats, long pollLifeMs, IReadOnlyList<Write> writes)
{
    private readonly RepeatFilter restagings = new(1);

    /// <summary>Those that the last run left unsent.</summary>
    public IEnumerable<Publication> Unsent() => store.LoadOutbox().Select(Stored);

    /// <summary>Plans and alarms have tables of their own, and polls say nothing, so those are not kept as messages.</summary>
    public IEnumerable<Publication> Write(Outgoing message, long now, Origin origin) => message switch
    {
        Receipt receipt => [Stored(Keep(topics.Receipts, Payloads.Of(receipt), now, isUrgent: false))],
        JobEvent change => [Stored(Keep(topics.Events, Payloads.Of(change, store.NextMessageId, origin), now, isUrgent: false))],
        CancelCommand cancel => InEveryShape(Occasion.Cancel, cancel.Batch.Oven, Payloads.Of(cancel))
            .Select(one => Stored(Keep(one.Topic, one.Payload, now, isUrgent: true))),
        LoadCommand load => Expiring(load, now),
        NextBatch next => [Staged(next, now)],
        Poll poll => InEveryShape(Occasion.Poll, poll.Oven, Payloads.Poll(now))
            .Select(one => new Publication(one.Topic, () => one.Payload, Priority.Urgent) { LifeSeconds = Seconds(pollLifeMs) }),
        CurrentPlan current => [new(topics.Plan, () => Payloads.Of(current.Plan), Priority.Latest)],
        ActiveAlarms alarms => [new(topics.Alarms, () => Payloads.Of(alarms), Priority.Latest)],
        _ => throw new ArgumentOutOfRangeException(nameof(message), message, "This message has no topic."),
    };

    public Publication Write(EntrySeal seal) => new(topics.Seal, () => Payloads.Seal(seal.Entry, seal.Seal), Priority.Latest);

    private static Publication Stored(MessageRow row)
    {
        var payload = row.Payload;
        return new(row.Topic, () => payload, row.IsUrgent == true ? Priority.Urgent : Priority.Bulk) { StoredId = row.Id };
    }

    private static uint Seconds(long ms) => (uint)(ms / 1000) + 1;

    /// <summary>The usual message, and then those of the oven's gateway.</summary>
    private IEnumerable<(string Topic, string Payload)> InEveryShape(Occasion on, string oven, string payload) => writes
        .Where(write => write.On == on && write.Oven == oven).Select(write => (write.Topic, write.Fill(payload)))
        .Prepend((on == Occasion.Poll ? topics.Poll(oven) : topics.Command(oven), payload));

    private IEnumerable<Publication> Expiring(LoadCommand load, long now)
    {
        var isKept = repeats.Keeps(topics.Command(load.Batch.Oven), load.Batch.Id, now);
        return InEveryShape(Occasion.Load, load.Batch.Oven, Payloads.Of(load)).Select(one =>
            Transient(one.Topic, one.Payload, Priority.Urgent, isKept, now) with
            {
                LifeSeconds = Seconds(load.ExpiresAt - now),
                IsPerishable = true,
            });
    }

    private Publication Staged(NextBatch next, long now)
    {
        var topic = topics.Next(next.Oven);
        return Transient(topic, Payloads.Of(next), Priority.Latest, restagings.Keeps(topic, string.Join('\n', next.Jobs), now), now);
    }

    /// <summary>A message for the audit but not the outbox: after a restart the state machine sends it afresh, if it still holds.</summary>
    private Publication Transient(string topic, string payload, Priority priority, bool isKept, long now)
    {
        if (isKept)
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
