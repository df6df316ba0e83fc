using Dapper;
using Ovend.Audit.Views;
using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Formats.Problems;
using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Scheduling.Rules;
using Ovend.Storage.Rows;
using Ovend.Storage.Tables;

namespace Ovend.Audit.Queries;

/// <summary>A plan from the database, with the queue and the ovens that it was made for.</summary>
internal sealed class StoredPlan
{
    private readonly Lazy<Dictionary<string, JobRecord>> jobs;
    private PlanRequest? request;

    private StoredPlan(AuditDatabase database, PlanRow row)
    {
        var tables = new PlanTables(database.Connection);
        (Row, Batches) = (row, tables.BatchesOf(row.Id));
        Options = new([]) { Objective = Objective.Named(row.Objective), Floor = tables.FloorOf(row) };
        jobs = new(() => database.Journal.Jobs(JobIds, row.JournalId).ToDictionary(job => job.Id));
    }

    public PlanRow Row { get; }

    /// <summary>In seconds from the plan's origin.</summary>
    public IReadOnlyList<Batch> Batches { get; }

    public IEnumerable<string> JobIds => Batches.SelectMany(batch => batch.Jobs).Concat(StoredJson.ReadIds(Row.Unschedulable));

    /// <summary>As they were then. Read on first use, so the database must still be open.</summary>
    public IReadOnlyDictionary<string, JobRecord> Jobs => jobs.Value;

    /// <summary>With only the objective and the shop floor.</summary>
    public PlantOptions Options { get; }

    /// <summary>What the search was given. Only the second of its present is stored, and the end of that second admits its plan.</summary>
    public PlanRequest Request => request ??= new(Options, Row.Origin + 999, [.. Jobs.Values], OvensOf(Row.Ovens))
    {
        Previous = Batches,
        BoardsInUse =
        [
            .. Journal.Parse(Row.BoardsInUse ?? "[]", StoredJson.Types.BoardUseSpecArray)
                .Select(use => new BoardUse(use.Board, use.Count, use.From, use.To)),
        ],
        Pins = Journal.Parse(Row.Pins ?? "{}", StoredJson.Types.Pins),
    };

    public NamedProblem Source => new($"plan {Row.Id}", Request.Problem, Request.Frame, IsCalendar: true);

    public Plan Plan => new(Batches, Row.Value)
    {
        LowerBound = Row.LowerBound,
        Unschedulable =
        [
            .. StoredJson.ReadIds(Row.Unschedulable)
                .Select(id => new UnschedulableJob(id, Eligibility.WhyNoOvenTakes(Jobs[id].Spec, Request.Ovens, Options.Floor) ?? "")),
        ],
    };

    public static Oven[] OvensOf(string json) => [.. Journal.Parse(json, StoredJson.Types.OvenSpecArray).Select(spec => spec.ToOven())];

    public static StoredPlan? Find(AuditDatabase database, long id) => Query(database, "WHERE id = @value", id);

    public static StoredPlan? Before(AuditDatabase database, long id) => Query(database, "WHERE id < @value ORDER BY id DESC", id);

    /// <summary>The plan that stood at that instant, or with null the latest.</summary>
    public static StoredPlan? At(AuditDatabase database, long? at) => at is { } instant
        ? Query(database, "WHERE created_at <= @value ORDER BY created_at DESC, id DESC", instant)
        : Before(database, long.MaxValue);

    /// <summary>The plan with that id, else the one that stood at that instant, else the latest.</summary>
    /// <exception cref="NotFoundException">There is none.</exception>
    public static StoredPlan Require(AuditDatabase database, long? id, long? at)
    {
        if (id is null && at is { } instant)
        {
            database.RequireUnarchived(instant);
        }

        if ((id is { } number ? Find(database, number) : At(database, at)) is { } plan)
        {
            return plan;
        }

        var (first, last) = (Query(database, "WHERE id > @value ORDER BY id", 0)?.Row, At(database, null)?.Row);
        throw new NotFoundException(
            first is null ? "There is no plan yet. The daemon makes the first when it starts."
            : id is null ? $"There was no plan then. The first is of {database.Formatter.Time(first.CreatedAt)}."
            : $"There is no plan {id}. This database has plans {first.Id} to {last!.Id}.");
    }

    public PlanView ToView(int offset = 0, int limit = int.MaxValue)
    {
        var plan = Plan;
        return new()
        {
            PlanId = Row.Id,
            Name = Source.Name,
            CreatedAt = Row.CreatedAt.ToInstant(),
            Cause = Row.Cause,
            Method = Row.Method,
            Note = Row.Note,
            Objective = Row.Objective,
            Now = Row.Origin.ToInstant(),
            Value = plan.Value,
            LowerBound = plan.LowerBound,
            Optimal = plan.Optimal,
            ElapsedSeconds = Row.ElapsedMs.ToSeconds(),
            Unschedulable = plan.Unschedulable,
            BatchCount = Batches.Count,
            Batches = [.. Batches.Skip(offset).Take(limit).Select(batch => BatchView.Planned(InEpochMs(batch), id => Jobs[id]))],
        };
    }

    public Batch InEpochMs(Batch batch) => batch with { Start = Row.Origin + (batch.Start * 1000), End = Row.Origin + (batch.End * 1000) };

    private static StoredPlan? Query(AuditDatabase database, string clause, long value) =>
        database.Connection.QueryFirstOrDefault<PlanRow>($"SELECT * FROM plans {clause} LIMIT 1", new { value }) is { } row
            ? new(database, row)
            : null;
}
