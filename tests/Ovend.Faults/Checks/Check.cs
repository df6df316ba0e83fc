using System.Runtime.CompilerServices;
using Ovend.Control.Messages;

namespace Ovend.Faults.Checks;

/// <summary>The eight promises, in their order, and what else a run is held to.</summary>
internal enum Promise
{
    AcknowledgedSurvives = 1,
    OneLiveBatch,
    CommandIsRepeated,
    RepeatsChangeNothing,
    NoBurnInAssumed,
    FreshIdleOnly,
    PlansKeepUp,
    PlansAreValid,
    NoLotShortOrTwice,
    NoNeedlessHold,
    AlarmsFollowCauses,
    Liveness,
    FloorIsRespected,
    OnlyTimeAtTemperature,
    CreditIsEarned,
    OverheatingHolds,
    LostTimeIsTold,
    OvensAreLeftAlone,
}

internal sealed class BrokenPromise(Promise promise, string what) : Exception(what)
{
    public Promise Promise => promise;
}

/// <summary>A message that is put together only if its check fails, as there are thousands of checks in a run.</summary>
[InterpolatedStringHandler]
internal struct FailureMessage
{
    public FailureMessage(int literalLength, int formattedCount, bool holds, out bool isWanted) =>
        (_, _, isWanted) = (literalLength, formattedCount, !holds);

    public string Text { get; private set; } = "";

    public static implicit operator FailureMessage(string text) => new() { Text = text };

    public void AppendLiteral(string text) => Text += text;

    public void AppendFormatted<T>(T value) => Text += value;
}

internal sealed record Heard(Message Message, Delivery Delivery)
{
    /// <summary>The contract leaves no doubt that it must change nothing.</summary>
    public bool IsStale { get; set; }

    /// <summary>A status dated no earlier than any before it, or not at all.</summary>
    public bool IsInOrder { get; set; }

    public override string ToString() => Delivery == Delivery.Live ? $"{Message}" : $"{Message} ({Delivery})";
}

/// <summary>One commit of the daemon: what it had heard, and what it then had to say.</summary>
/// <param name="At">True time.</param>
internal sealed record Round(long At, long ClockOffsetMs, IReadOnlyList<Heard> Heard, IReadOnlyList<Message> Said)
{
    public bool IsOnline { get; init; }

    public bool WentOnline { get; init; }

    /// <summary>The first of a process. It says again what the last one left unsent.</summary>
    public bool IsStartUp { get; init; }

    public IEnumerable<Message> Events => EventsOf(splitLots: false);

    public IEnumerable<Message> SplitLotEvents => EventsOf(splitLots: true);

    /// <summary>Of those that have a requestId, in order.</summary>
    public IEnumerable<Message> AcceptedRequests => Said
        .Where(said => !IsStartUp && said.Kind == "receipts" && said["result"] == "accepted" && said["requestId"] is not null)
        .Select(receipt => Heard.First(heard => heard.Message.IsRequest && heard.Message["requestId"] == receipt["requestId"]).Message);

    /// <summary>By batch, the events of the jobs that the plant has put into one of its own.</summary>
    public IEnumerable<IGrouping<string, Message>> OwnBatches =>
        Events.Where(change => change["previous"] == "pending" && change["state"] == "running").GroupBy(change => change["batchId"]!);

    public IEnumerable<Message> Loads => Said.Where(message => message.IsLoad);

    public bool HasRequest(string action, string id) => Heard.Any(heard => heard.Message.Kind == action && heard.Message["id"] == id);

    private IEnumerable<Message> EventsOf(bool splitLots) => Said.Where(said =>
        !IsStartUp && said.Kind == "events" && (said["state"] == "split" || said["previous"] == "split") == splitLots);
}

/// <summary>Watches a run from outside. None of its kind uses the daemon's handlers, state or private tables.</summary>
internal abstract class Check
{
    /// <summary>What a timer may be late by.</summary>
    protected const long SlackMs = 50;

    public static void That(bool holds, Promise promise, [InterpolatedStringHandlerArgument(nameof(holds))] FailureMessage otherwise)
    {
        if (!holds)
        {
            throw new BrokenPromise(promise, otherwise.Text);
        }
    }

    public virtual void Started()
    {
    }

    public virtual void WentOffline(long now)
    {
    }

    /// <summary>Time has passed with the daemon running: whatever was due by now must have been done.</summary>
    public virtual void Reached(long now)
    {
    }

    /// <summary>The ledger has taken in what the round heard, but not yet what it said.</summary>
    public virtual void Committed(Round round)
    {
    }

    public virtual void Published(Message message)
    {
    }

    public virtual void Acknowledged(Message message)
    {
    }

    public virtual void Ended()
    {
    }
}
