using Ovend.Control;
using Ovend.Control.Messages;
using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Gateways;
using Ovend.Model.Text;
using Ovend.Mqtt.Messages;
using Ovend.Storage;
using Ovend.Storage.Rows;
using Ovend.Storage.Sealing;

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
/// The state machine and its database, kept in step. Nothing comes out before it is committed. It has no thread, clock or network, so
/// a test can drive it through any fault. If a call throws, memory has run ahead of the file: dispose of it and open a new one.
/// </summary>
internal sealed class UnitOfWork : IDisposable
{
    private const int RepeatsKept = 20;

    private readonly IStore store;
    private readonly PlantStateMachine plant;
    private readonly Topics topics;
    private readonly MessageWriter writer;
    private readonly RepeatFilter repeats = new(RepeatsKept);
    private Committed outcome = new();
    private EntrySeal? published;

    public UnitOfWork(IStore store, PlantOptions options, Topics topics, string runTag, IReadOnlyList<Write>? writes = null)
    {
        (this.store, this.topics, writer) = (store, topics, new(store, topics, repeats, options.ResendEveryMs, writes ?? []));
        plant = new(options, store.Load(), store.History, runTag);
    }

    public long? NextWake => plant.NextWake;

    /// <inheritdoc cref="PlantStateMachine.DefersMessages"/>
    public bool DefersMessages => plant.DefersMessages;

    /// <inheritdoc cref="PlantStateMachine.Options"/>
    public PlantOptions Options => plant.Options;

    /// <summary>Call it once, first. Its publications begin with those that the last run left unsent.</summary>
    public Committed Open(long now)
    {
        outcome.Publications.AddRange(writer.Unsent());
        Record(plant.Start(now), new(now));
        return Commit([], [], now);
    }

    /// <summary>Applies a group of inbounds, advances the state machine, and commits all that as one.</summary>
    /// <param name="delivered">The stored messages that the broker has taken.</param>
    public Committed Commit(IReadOnlyList<Inbound> group, IReadOnlyCollection<long> delivered, long now)
    {
        foreach (var inbound in group)
        {
            outcome.Verdicts.Add(Apply(inbound, now));
        }

        Record(plant.Advance(now), new(now));
        store.RemoveFromOutbox(delivered);
        store.Commit();
        if (store.LatestSeal is { } seal && seal != published)
        {
            outcome.Publications.Add(writer.Write(published = seal));
        }

        var committed = outcome;
        outcome = new() { IsOnline = committed.IsOnline };
        return committed;
    }

    public void Dispose() => store.Dispose();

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
        foreach (var plantEvent in inbound.Events)
        {
            if (ToPlantEvent(plantEvent) is not { } known)
            {
                continue;
            }

            var step = plant.Apply(known, now);
            if (!IsPlainRepeat(known, step, now) && message is { Id: 0 })
            {
                store.Add(message);
            }

            var (by, reason) = known switch
            {
                RequestMade request => (request.By, request.Reason),
                StatusHeard status => (status.By, status.Reason),
                _ => (null, null),
            };
            Record(step, new(now, message?.Id, by ?? inbound.SignedInAs, reason, inbound.SignedInAs));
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

    private PlantEvent? ToPlantEvent(PlantEvent plantEvent)
    {
        outcome.IsOnline = plantEvent is WentOnline || (outcome.IsOnline && plantEvent is not WentOffline);
        if (plantEvent is WentOnline)
        {
            // Ahead of the polls that follow from it, and behind everything that was received before.
            outcome.Publications.Add(Publication.Availability(topics, Publication.Online));
        }

        return plantEvent is not SessionOpened session ? plantEvent
            : store.AddSession(session.Key) || session.WasPresent ? null
            : new SessionLost();
    }

    private bool IsPlainRepeat(PlantEvent plantEvent, Step step, long now)
    {
        // Readings have tables of their own. A gateway has one topic for many ovens, so repeats are told by the oven.
        var isRepeat = step.Verdict is { Result: not Result.Rejected } verdict && (plantEvent is StatusHeard status
            ? !repeats.Keeps(topics.Status(status.Oven), $"{status.State} {status.BatchId} {verdict.Result}", now)
            : plantEvent is ReadingHeard or SignOfLife);
        return isRepeat && step.Changes.TrueForAll(change => change is RoutineChange);
    }

    private void Record(Step step, Origin origin)
    {
        store.Apply(step.Changes, origin);
        outcome.Changes.AddRange(step.Changes);
        outcome.Publications.AddRange(step.Messages.SelectMany(message => writer.Write(message, origin.At, origin)));
        outcome.FinishSearch |= step.FinishSearch;
        outcome.StartSearch = step.StartSearch ?? outcome.StartSearch;
    }
}
