using Dapper;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;
using Ovend.Storage.Rows;
using Ovend.Storage.Tables;

namespace Ovend.Audit.Queries;

/// <summary>All that was unfinished at one moment, and the plan for it. It never changes, and outlives its connection.</summary>
/// <param name="Entry">The last entry of the journal that it takes into account.</param>
/// <param name="Planned">The plan's batches in epoch milliseconds, less the jobs that had left the queue since it was made.</param>
internal sealed record PlantSnapshot(
    long Entry, StoredPlant Plant, IReadOnlyDictionary<string, JobRecord> Jobs, PlanRow? Plan, IReadOnlyList<Batch> Planned)
{
    /// <summary>They stand for their parts, and are not among <see cref="Jobs"/>.</summary>
    public required IReadOnlyList<JobRecord> SplitLots { get; init; }

    /// <summary>As the plan had it, with the whole stock of boards.</summary>
    public required ShopFloor Floor { get; init; }

    /// <param name="at">Null for the present.</param>
    public static PlantSnapshot Read(AuditDatabase database, long? at)
    {
        var plan = StoredPlan.At(database, at);
        var entry = at is null
            ? database.Connection.ExecuteScalar<long>("SELECT coalesce(max(id), 0) FROM journal")
            : database.Journal.EntryAt(at.Value);
        var plant = at is null ? new StateTables(database.Connection).Load() : Past(database, at.Value, entry, plan);
        var jobs = plant.Jobs.ToDictionary(job => job.Id);
        var planned = plan?.Batches
            .Select(batch => plan.InEpochMs(batch) with
            {
                Jobs = [.. batch.Jobs.Where(id => jobs.GetValueOrDefault(id) is { State: JobState.Pending })],
            })
            .Where(batch => batch.Jobs.Count > 0);
        return new(entry, plant, jobs, plan?.Row, [.. planned ?? []])
        {
            Floor = WithStocks(plan?.Options.Floor ?? ShopFloor.Plain, plant.Stocks),
            SplitLots = database.Journal.Jobs(plant.Jobs.Select(job => job.Lot).OfType<string>().Distinct(), entry),
        };
    }

    /// <summary>A plan's floor lacks the boards that were in doubt, and the stock may have changed since.</summary>
    public static ShopFloor WithStocks(ShopFloor floor, IReadOnlyList<StockRecord> stocks) => floor with
    {
        Boards =
        [
            .. floor.Boards.Select(kind => kind with { Count = stocks.FirstOrDefault(set => set.Id == kind.Id)?.Count ?? kind.Count }),
        ],
    };

    /// <summary>Those in the settings, and any that was removed with a batch inside.</summary>
    public IEnumerable<OvenRecord> Ovens => Plant.Ovens.Where(oven => !oven.Removed || oven.BatchId is not null);

    public BatchRecord? LiveBatch(string oven) => Plant.Batches.FirstOrDefault(batch => batch.Oven == oven);

    /// <summary>The family that the oven's next batch will find it set up for.</summary>
    public string? FamilyIn(OvenRecord oven) => LiveBatch(oven.Id) is { } live ? live.Family : oven.Family;

    public bool IsPinned(Batch planned) => Plant.Ovens.Any(oven => oven.Id == planned.Oven && oven.Pin.ToHashSet().SetEquals(planned.Jobs));

    private static StoredPlant Past(AuditDatabase database, long at, long entry, StoredPlan? plan)
    {
        database.RequireUnarchived(at);
        var journal = database.Journal;
        var ovens = journal.Ovens(entry);
        var batches = journal.Batches(ovens.Select(oven => oven.BatchId).OfType<string>(), entry);

        // A job that the plan lacks was in an oven's latest batch, was held, came after the plan, or cannot be planned to this day.
        var latest = journal.Batches(ovens.SelectMany(oven => Timeline.BatchIds(database, oven.Id, at, at, 1)), entry);
        var unplanned = database.Connection.Query<string>(
            """
            SELECT subject FROM main.journal INDEXED BY journal_holds WHERE kind = 'job' AND cause GLOB 'held*' AND id <= @entry
            UNION ALL SELECT subject FROM journal WHERE id > @planEntry AND id <= @entry AND kind = 'job'
            UNION ALL SELECT id FROM main.jobs INDEXED BY jobs_unfinished WHERE state NOT IN ('completed', 'cancelled') AND due IS NULL
            """,
            new { entry, planEntry = plan?.Row.JournalId ?? 0 });
        var ids = unplanned.Concat(plan?.JobIds ?? []).Concat(batches.Concat(latest).SelectMany(batch => batch.Jobs)).Distinct();
        return new()
        {
            Jobs = journal.Jobs(ids, entry).FindAll(job => job.IsUnderWay),
            Batches = batches,
            Ovens = ovens,
            Stocks = journal.Stocks(entry),
            Alarms = journal.Alarms(entry, at),
        };
    }
}
