using System.Buffers;
using System.Text;
using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Audit.Maintenance;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Controllers;
using Ovend.Daemon;
using Ovend.Faults.Checks;
using Ovend.Faults.Plant;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Mqtt.Messages;
using Ovend.Storage;
using Ovend.Storage.Files;
using SQLitePCL;

namespace Ovend.Faults;

/// <summary>Where a round of the event loop is cut off.</summary>
internal enum Cut
{
    None,
    CrashAtAStatement,
    CommitFails,
    CrashAfterCommit,
    LinkAfterCommit,
}

/// <summary>
/// The real reader, state machine, clock watch and database. What the event loop and the broker link do around them is done here in
/// simulated time, so that it can be cut off anywhere.
/// </summary>
internal sealed class SimulatedDaemon : IDisposable
{
    private const int MostRoundsInASecond = 500;

    private readonly Timeline time;
    private readonly Broker broker;
    private readonly SettingsOnDisk file;
    private readonly Inspector inspector;
    private readonly Sabotage sabotage;
    private readonly MemoryStore? memory;
    private readonly Topics topics = new("ovend");
    private readonly SettableClock clock;
    private readonly List<(Message Message, long? StoredId)> unsent = [];
    private readonly List<long> delivered = [];
    private (UnitOfWork UnitOfWork, SqliteConnection? Database, ClockWatch Watch)? process;
    private MessageReader? reader;
    private Times? times;
    private bool isConnected;
    private bool isListenPutOff;
    private int backlog;
    private long? wakeAt;
    private int starts;
    private int commits;
    private (long Second, int Rounds) pace;

    public SimulatedDaemon(Timeline time, Broker broker, SettingsOnDisk file, Inspector inspector, Sabotage sabotage, MemoryStore? memory)
    {
        this.memory = memory;
        (this.time, this.broker, this.file, this.inspector, this.sabotage) = (time, broker, file, inspector, sabotage);
        (clock, Search) = (new(time), new(time, result => Round(result)));
        broker.ForDaemon += () => time.After(time.Pick(0, 0, 0, 3), Listen);
        broker.Post = Post;
    }

    public SimulatedSearch Search { get; }

    /// <summary>What befalls the next round that has something to store.</summary>
    public Cut NextCut { get; set; }

    public bool IsOnline { get; private set; }

    private bool DefersMessages => process?.UnitOfWork.DefersMessages == true;

    public void Start()
    {
        time.Note("daemon", "starts");
        file.IsWrong = false;
        var settings = ReadSettings();
        (reader, times) = (new(topics, settings with { Tags = [.. settings.Tags.Select(sabotage.Tag)] }), settings.Times);
        var database = memory is null ? Database.OpenToWrite(settings.DatabasePath, Verification.BeforeStart) : null;

        // No power is cut here, and waiting for a disk would be most of a run.
        database?.Execute($"PRAGMA synchronous = OFF; {sabotage.Sql}");
        var store = memory ?? (IStore)new Store(database!);
        var unitOfWork = new UnitOfWork(store, sabotage.Options(settings.Plant), topics, $"run{++starts}", settings.Writes);
        process = (unitOfWork, database, new(clock));
        inspector.Started();
        var now = process.Value.Watch.Read().Now;
        Commit(opened => opened.Open(now), [], isStartUp: true);
        Reconnect(time.Between(10, 500));
    }

    public void Crash()
    {
        if (process is not null)
        {
            time.Note("daemon", "dies");
            Dispose();
            Disconnect();
            Search.Abandon();
            unsent.Clear();
            delivered.Clear();
            time.After(Outage(), Start);
        }
    }

    public void LoseLink()
    {
        if (isConnected && !broker.IsEmbedded)
        {
            time.Note("daemon", "loses its link");
            var wasOnline = IsOnline;
            Disconnect();
            Reconnect(Outage());
            if (wasOnline)
            {
                Round(new WentOffline());
            }
        }
    }

    public void SetClock(long offsetMs)
    {
        clock.OffsetMs = offsetMs;
        time.After(time.Between(0, 2 * Timeline.Second), () => Round(null));
    }

    /// <summary>Holds the file, if there is one, against its journal, its seals and the digests of its readings.</summary>
    public void Verify()
    {
        if (process?.Database is { } database)
        {
            using var transaction = database.BeginTransaction(deferred: true);
            var result = Verification.Run(database);
            Check.That(result.Equal, Promise.AcknowledgedSurvives, $"the file fails its verification: {result}");
            time.Tally.Add("files", "verified");
        }
    }

    public void Dispose()
    {
        process?.UnitOfWork.Dispose();
        (process, wakeAt) = (null, null);
    }

    private Settings ReadSettings() => SettingsFile.Parse(file.Text(), "the model plant", "/");

    /// <summary>The file is read again as a request for that comes in.</summary>
    private PlantEvent WithSettings(PlantEvent happened)
    {
        try
        {
            return happened is RequestMade { Action: RequestAction.Reload } request
                ? request with { Settings = new(sabotage.Options(ReadSettings().Plant)) }
                : happened;
        }
        catch (InputException fault)
        {
            return (RequestMade)happened with { Settings = new(null, fault.Message) };
        }
    }

    private long Outage() => time.Between(100, time.Pick(2 * Timeline.Second, 30 * Timeline.Second, 6 * Timeline.Minute));

    private void Disconnect()
    {
        (isConnected, IsOnline) = (false, false);
        inspector.WentOffline(time.Now);
        if (broker.IsEmbedded)
        {
            broker.LoseSession();
        }
    }

    private void Reconnect(long afterMs)
    {
        var run = starts;
        time.After(afterMs, () =>
        {
            if (run != starts || process is null)
            {
                return;
            }

            unsent.RemoveAll(waiting => waiting is { StoredId: null, Message.Retain: false } || waiting.Message.Kind == "availability");
            reader!.Tags.ForgetStates();
            var wasPresent = broker.Connect();
            (isConnected, backlog) = (true, broker.Queue.Count);
            Round(broker.IsEmbedded ? null : new SessionOpened("broker", wasPresent));
            time.After(1, Listen);
        });
    }

    private void Listen()
    {
        if (DefersMessages)
        {
            isListenPutOff = true;
            return;
        }

        if (isConnected && !IsOnline && backlog == 0)
        {
            IsOnline = true;
            Round(new WentOnline());
        }
        else if (isConnected && broker.Queue.Count > 0)
        {
            // A timer that is due has a round of its own, so that the checks can tell what a message did.
            Wake();
            var count = isConnected && !DefersMessages ? (int)time.Between(1, IsOnline ? broker.Queue.Count : backlog) : 0;
            backlog = Math.Max(0, backlog - count);
            Round(null, count);
        }
        else
        {
            return;
        }

        time.After(1, Listen);
    }

    private void Wake()
    {
        if (wakeAt <= time.Now)
        {
            Round(null);
        }
    }

    private bool Post(Message message)
    {
        Wake();
        var before = commits;
        if (process is not null && !DefersMessages)
        {
            time.Note("is told", message);
            Round(null, posted: message);
        }

        return commits > before;
    }

    private void Round(PlantEvent? own, int messageCount = 0, Message? posted = null)
    {
        if (process is not { Watch: var watch })
        {
            return;
        }

        pace = (time.Now / Timeline.Second, pace.Second == time.Now / Timeline.Second ? pace.Rounds + 1 : 0);
        Check.That(pace.Rounds < MostRoundsInASecond, Promise.Liveness, "the event loop spins");
        var heard = broker.Queue[..messageCount].ConvertAll(queued => new Heard(queued.Message, queued.Delivery));
        for (var index = 0; index < messageCount; index++)
        {
            time.Note("hears", heard[index]);
            var (message, delivery) = broker.Queue[index];
            broker.Queue[index] = (message, delivery == Delivery.Retained || broker.DropsFlags ? delivery : Delivery.Repeated);
        }

        heard.AddRange(posted is null ? [] : [new(posted, Delivery.Live)]);
        var (now, setByMs) = watch.Read();
        PlantEvent?[] events = [setByMs == 0 ? null : new ClockSet(setByMs), own];
        Inbound[] group = [.. heard.Select(Read).OfType<Inbound>().Prepend(new([.. events.OfType<PlantEvent>()])).Select(Sabotaged)];
        long[] taken = [.. delivered];
        delivered.Clear();
        if (sabotage.AcknowledgesBeforeCommit)
        {
            Acknowledge(messageCount);
        }

        Commit(unitOfWork => unitOfWork.Commit(group, taken, now), heard, wentOnline: own is WentOnline);
    }

    private Inbound? Read(Heard heard)
    {
        var (topic, text) = (heard.Message.Topic, heard.Message.Payload);
        return heard.Message.IsFromPerson
            ? new([StatusReader.ReadFromPerson(heard.Message.Oven!, text, times!)], topic, text)
            : reader!.Read(topic, new ReadOnlySequence<byte>(Encoding.UTF8.GetBytes(text)), heard.Delivery);
    }

    private Inbound Sabotaged(Inbound inbound) =>
        inbound with { Events = [.. inbound.Events.Select(WithSettings).Select(sabotage.Event).OfType<PlantEvent>()] };

    private void Commit(Func<UnitOfWork, Committed> commit, List<Heard> heard, bool isStartUp = false, bool wentOnline = false)
    {
        if (TryCommit(commit) is not { } committed)
        {
            Crash();
            return;
        }

        var (said, queued) = (new List<Message>(), heard.Count(one => !one.Message.IsFromPerson));
        commits++;

        // Only the file makes seals, and a seed must run alike without it.
        foreach (var publication in committed.Publications.Where(publication => publication.Topic != topics.Seal))
        {
            if (sabotage.Message(new(publication.Topic, publication.Payload(), publication.IsRetained)) is { } message)
            {
                time.Note("says", message);
                said.Add(message);
                unsent.Add((message, publication.StoredId));
            }
        }

        inspector.Committed(
            new(time.Now, clock.OffsetMs, heard, said) { IsOnline = IsOnline, IsStartUp = isStartUp, WentOnline = wentOnline });
        var cut = NextCut is Cut.CrashAfterCommit or Cut.LinkAfterCommit && said.Count > 0 ? NextCut : Cut.None;
        Send(cut == Cut.None ? unsent.Count : (int)time.Between(0, unsent.Count));
        Acknowledge(sabotage.AcknowledgesBeforeCommit ? 0 : cut == Cut.None ? queued : (int)time.Between(0, queued));
        Schedule(committed);
        if (cut != Cut.None)
        {
            NextCut = Cut.None;
            (cut == Cut.LinkAfterCommit && isConnected && !broker.IsEmbedded ? LoseLink : (Action)Crash)();
        }
    }

    /// <summary>Null if SQLite was made to fail: at any statement, or at the commit itself.</summary>
    private Committed? TryCommit(Func<UnitOfWork, Committed> commit)
    {
        var (unitOfWork, database, _) = process!.Value;
        var (cut, actionsLeft) = (NextCut, time.Between(0, 60));
        if (database is null)
        {
            memory!.FailsToCommit = cut is Cut.CrashAtAStatement or Cut.CommitFails;
        }
        else if (cut == Cut.CrashAtAStatement)
        {
            delegate_authorizer refuseOne = (_, _, _, _, _, _) => actionsLeft-- == 0 ? raw.SQLITE_DENY : raw.SQLITE_OK;
            raw.sqlite3_set_authorizer(database.Handle, refuseOne, null);
        }
        else if (cut == Cut.CommitFails)
        {
            raw.sqlite3_commit_hook(database.Handle, _ => 1, null);
        }

        try
        {
            return commit(unitOfWork);
        }
        catch (Exception fault) when (fault is CommitFailedException
                or SqliteException { SqliteExtendedErrorCode: raw.SQLITE_CONSTRAINT_COMMITHOOK }
            || (fault is SqliteException && cut == Cut.CrashAtAStatement && actionsLeft < 0))
        {
            NextCut = Cut.None;
            return null;
        }
        finally
        {
            if (database is not null && cut is Cut.CrashAtAStatement or Cut.CommitFails)
            {
                raw.sqlite3_set_authorizer(database.Handle, (delegate_authorizer?)null, null);
                raw.sqlite3_commit_hook(database.Handle, null, null);
            }
        }
    }

    private void Send(int count)
    {
        if (isConnected)
        {
            foreach (var (message, storedId) in unsent[..count])
            {
                inspector.Published(message);
                broker.FromDaemon(message);
                delivered.AddRange(storedId is { } id ? [id] : []);
            }

            unsent.RemoveRange(0, count);
        }
    }

    private void Acknowledge(int count)
    {
        broker.Queue[..count].ForEach(queued => inspector.Acknowledged(queued.Message));
        broker.Queue.RemoveRange(0, count);
    }

    /// <summary>The state machine is woken only when it asks, so a timer that it fails to set shows as a missed deadline.</summary>
    private void Schedule(Committed committed)
    {
        if (committed.FinishSearch)
        {
            Search.Finish();
        }

        if (committed.StartSearch is { } request)
        {
            Search.Start(request);
        }

        if (isListenPutOff && !DefersMessages)
        {
            isListenPutOff = false;
            time.After(0, Listen);
        }

        var next = process!.Value.UnitOfWork.NextWake - clock.OffsetMs;
        if (next != wakeAt && (wakeAt = next) is { } at)
        {
            time.After(Math.Max(0, at - time.Now), Wake);
        }
    }

    private sealed class SettableClock(Timeline time) : TimeProvider
    {
        public long OffsetMs { get; set; }

        public override long TimestampFrequency => Timeline.Second;

        public override long GetTimestamp() => time.Now;

        public override DateTimeOffset GetUtcNow() => DateTimeOffset.FromUnixTimeMilliseconds(time.Now + OffsetMs);
    }
}
