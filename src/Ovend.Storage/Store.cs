using System.Text.Json;
using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Control.Messages;
using Ovend.Control.State;
using Ovend.Storage.Checks;
using Ovend.Storage.Files;
using Ovend.Storage.Rows;
using Ovend.Storage.Sealing;
using Ovend.Storage.Tables;

namespace Ovend.Storage;

/// <summary>What a change followed from.</summary>
internal readonly record struct Origin(
    long At, long? MessageId = null, string? By = null, string? Reason = null, string? SignedInAs = null);

/// <summary>
/// The daemon's side of the database: state, journal, messages and outbox, in one transaction. After a failed commit it must be
/// thrown away together with its state machine, as both have run ahead of the file.
/// </summary>
internal sealed class Store : IStore
{
    private static readonly string PutJob = Sql.Upsert<JobRow>("jobs");
    private static readonly string PutBatch = Sql.Upsert<BatchRow>("batches");
    private static readonly string PutOven = Sql.Upsert<OvenRow>("ovens");
    private static readonly string PutStock = Sql.Upsert<StockRow>("stocks");
    private static readonly string InsertAlarm = Sql.Insert<AlarmRow>("alarms");
    private static readonly string InsertEntry = Sql.Insert<JournalRow>("journal");
    private static readonly string InsertMessage = Sql.Insert<MessageRow>("messages", except: nameof(MessageRow.IsUrgent));

    private readonly PlanTables plans;
    private readonly LiveEntries liveEntries;
    private readonly SealChain seals;
    private readonly List<JournalRow> journal = [];
    private readonly List<MessageRow> messages = [];
    private readonly List<RoutineChange> routine = [];
    private SqliteTransaction? transaction;
    private long lastJournalId;
    private long lastMessageId;
    private long lastBatchNumber;

    /// <param name="database">Open to write. The store closes it.</param>
    public Store(SqliteConnection database)
    {
        (Connection, State, plans, liveEntries) = (database, new(database), new(database), new(database));
        History = new CheckedHistory(database, State, liveEntries);
        (seals, LatestSeal) = (new(database), SealChain.Latest(database));
        var last = LastWritten.Found(database);
        (lastJournalId, lastMessageId, lastBatchNumber) = (last.JournalId, last.MessageId, last.BatchNumber);
    }

    public SqliteConnection Connection { get; }

    public StateTables State { get; }

    public IPlantHistory History { get; }

    public long NextMessageId => lastMessageId + 1;

    public EntrySeal? LatestSeal { get; private set; }

    public StoredPlant Load()
    {
        var (plant, readings) = (State.Load(), new ReadingTables(Connection));
        var ovens = readings.Ovens();
        return plant with
        {
            LastPlan = plans.BatchesOf(plant.LastPlanId),
            LastFloor = plans.FindFloor(plant.LastPlanId),
            RecentArrivals = State.RecentArrivals(),
            Readings = ovens,
            Spans = [.. ovens.Select(oven => oven.BatchId).OfType<string>().SelectMany(readings.Closed)],
        };
    }

    public List<MessageRow> LoadOutbox() =>
        [.. Connection.Query<MessageRow>(
            "SELECT messages.*, is_urgent FROM outbox CROSS JOIN messages ON id = message_id ORDER BY message_id")];

    public void Apply(IReadOnlyList<Change> changes, Origin origin)
    {
        foreach (var change in changes)
        {
            Apply(change, origin);
        }
    }

    public long Add(MessageRow message)
    {
        messages.Add(message);
        return message.Id = ++lastMessageId;
    }

    /// <summary>Leaves out the ids up to this one, which may have been published as those of events.</summary>
    public void SkipMessageIds(long upTo) => lastMessageId = Math.Max(lastMessageId, upTo);

    public void RemoveFromOutbox(IReadOnlyCollection<long> messageIds)
    {
        if (messageIds.Count > 0)
        {
            Execute(
                "DELETE FROM outbox WHERE message_id = @id; DELETE FROM outbox_copy WHERE message_id = @id",
                messageIds.Select(id => new { id }));
        }
    }

    public bool AddSession(string key)
    {
        var isNew = !Copies.Has(Connection, "sessions", "key = @key", new { key }, key);
        if (isNew)
        {
            WriteTwice("sessions", "@key", new { key });
        }

        return isNew;
    }

    /// <summary>
    /// Does not touch the disk if nothing was changed. Routine changes alone are written but not flushed: they outlast a crash of
    /// the daemon, and the next flush takes them along.
    /// </summary>
    public void Commit()
    {
        var isRoutine = routine.Count > 0 && transaction is null && journal.Count + messages.Count == 0;
        if (isRoutine)
        {
            Connection.Execute("PRAGMA synchronous = NORMAL");
        }

        WriteRoutine();
        if (journal.Count + messages.Count > 0)
        {
            // Nothing reads these back within a transaction, so each kind goes in through one prepared statement.
            Execute(InsertEntry, journal);
            Execute(InsertMessage, messages);
            Execute("INSERT INTO outbox VALUES (@Id, @IsUrgent)", messages.Where(message => message.IsUrgent is not null));
            if (messages is [var first, ..])
            {
                Copies.Extend(Connection, "outbox", "message_id >= @Id", new { first.Id });
            }

            Execute(
                """
                UPDATE last_written
                SET journal_id = @lastJournalId, message_id = coalesce(@messageId, message_id), batch_number = @lastBatchNumber
                """,
                new { lastJournalId, messageId = messages.LastOrDefault()?.Id, lastBatchNumber });
            liveEntries.Write();

            // The messages first, so that an entry's seal covers the one that it follows from and the command that it leads to.
            seals.Append([.. messages.Select(row => (SealChain.Messages, row.Id)), .. journal.Select(row => (SealChain.Journal, row.Id))]);
            LatestSeal = journal is [] ? LatestSeal : SealChain.Latest(Connection);
            journal.Clear();
            messages.Clear();
        }

        transaction?.Commit();
        transaction?.Dispose();
        transaction = null;
        if (isRoutine)
        {
            Connection.Execute("PRAGMA synchronous = FULL");
        }
    }

    public void Dispose() => Connection.Dispose();

    private void Apply(Change change, Origin origin)
    {
        switch (change)
        {
            case JobChange { Job: var job, NewContent: var content } changed:
                var jobRow = JobRow.From(job);
                Execute(PutJob, jobRow);
                if (content is not null)
                {
                    WriteTwice("job_contents", "@Id, @content", new { job.Id, content });
                }

                Note(JournalRow.Job, job.Id, changed.Cause, JsonSerializer.Serialize(jobRow, StoredJson.Types.JobRow), origin);
                liveEntries.Note(JournalRow.Job, job.Id, job.IsFinished ? null : lastJournalId);
                break;
            case BatchChange { Batch: var batch } changed:
                var batchRow = BatchRow.From(batch);
                Execute(PutBatch, batchRow);
                Execute("INSERT OR IGNORE INTO batch_jobs SELECT @Id, value FROM json_each(@Jobs)", batchRow);
                Note(JournalRow.Batch, batch.Id, changed.Cause, JsonSerializer.Serialize(batchRow, StoredJson.Types.BatchRow), origin);
                liveEntries.Note(JournalRow.Batch, batch.Id, batch.IsLive ? lastJournalId : null);
                lastBatchNumber = Math.Max(lastBatchNumber, batch.Number);
                break;
            case OvenChange { Oven: var oven } changed:
                var ovenRow = OvenRow.From(oven);
                Execute(PutOven, ovenRow);
                Note(JournalRow.Oven, oven.Id, changed.Cause, JsonSerializer.Serialize(ovenRow, StoredJson.Types.OvenRow), origin);
                liveEntries.Note(JournalRow.Oven, oven.Id, lastJournalId);
                break;
            case StockChange { Stock: var stock } changed:
                var stockRow = StockRow.From(stock);
                Execute(PutStock, stockRow);
                Note(JournalRow.Stock, stock.Id, changed.Cause, JsonSerializer.Serialize(stockRow, StoredJson.Types.StockRow), origin);
                liveEntries.Note(JournalRow.Stock, stock.Id, lastJournalId);
                break;
            case AlarmChange { Alarm: var alarm } changed:
                var alarmRow = AlarmRow.From(alarm);
                Execute(changed.IsActive ? InsertAlarm : "DELETE FROM alarms WHERE code = @Code AND subject = @Subject", alarmRow);
                Note(JournalRow.Alarm, alarm.Subject, changed.Cause, JsonSerializer.Serialize(alarmRow, StoredJson.Types.AlarmRow), origin);
                liveEntries.Note(JournalRow.Alarm, LiveEntries.KeyOf(alarmRow), changed.IsActive ? lastJournalId : null);
                break;
            case PlanChange changed:
                Begin();
                plans.Add(changed.Plan, lastJournalId);
                break;
            case RequestSeen request:
                WriteTwice("requests", "@Key", request);
                break;
            case RoutineChange often:
                routine.Add(often);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(change), change, "The store has no table for this change.");
        }
    }

    private void Note(string kind, string subject, string cause, string record, Origin origin) => journal.Add(new()
    {
        Id = ++lastJournalId,
        At = origin.At,
        Kind = kind,
        Subject = subject,
        Cause = cause,
        Record = record,
        AskedBy = origin.By,
        SignedInAs = origin.SignedInAs,
        Reason = origin.Reason,
        MessageId = origin.MessageId,
    });

    private void WriteRoutine()
    {
        if (routine.Count > 0)
        {
            Begin();
            WriteTwice("status_dates", "@Oven, @At", routine.OfType<StatusDated>());
            var ovens = routine.OfType<ReadingsNoted>().Select(noted => noted.Readings).Reverse().DistinctBy(oven => oven.Oven);
            new ReadingTables(Connection).Write(routine.OfType<SpanClosed>().Select(closed => closed.Span), ovens);
            routine.Clear();
        }
    }

    private int WriteTwice(string table, string row, object values) =>
        Execute($"REPLACE INTO {table} VALUES ({row}); REPLACE INTO {table}_copy VALUES ({row})", values);

    private void Begin() => transaction ??= Connection.BeginTransaction();

    private int Execute(string sql, object values)
    {
        Begin();
        return Connection.Execute(sql, values);
    }
}
