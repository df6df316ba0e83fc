using Dapper;
using Ovend.Audit.Views;
using Ovend.Model;
using Ovend.Scheduling.Rules;

namespace Ovend.Audit.Queries;

/// <summary>What the batches of a span of time took in energy, changeovers, waits for the staff, and boards.</summary>
internal sealed class FloorReport(AuditDatabase database, long from, long to)
{
    /// <summary>The batches that began in the span, each with the changeover that its plan's floor gives it.</summary>
    public List<(string Oven, long BurnMs, long ChangeoverMs, decimal ChangeoverCost)> Batches()
    {
        var batches = database.Connection.Query<(string Oven, long PlanId, long BurnMs, string? Family, string? Previous)>(
            """
            SELECT oven, plan_id, iif(state IN ('completed', 'running'), burn_ms, min(burn_ms, coalesce(burn_counted_ms, 0))), family, (
                SELECT record ->> 'family' FROM main.journal INDEXED BY journal_by_subject
                WHERE subject = batches.oven AND kind = 'oven'
                    AND id < (SELECT min(id) FROM journal WHERE subject = batches.id AND kind = 'batch')
                ORDER BY id DESC LIMIT 1)
            FROM batches WHERE started_at BETWEEN @from AND @to
            """,
            new { from, to });
        return
        [
            .. batches.Select(batch =>
            {
                var rules = new FloorRules(database.FloorOf(batch.PlanId) ?? ShopFloor.Plain, [new("", 1) { Family = batch.Family }]);
                var (previous, next) = (rules.Changeovers.NumberOf(batch.Previous), rules.Families[batch.Family]);
                return (batch.Oven, batch.BurnMs, rules.Changeovers.Time(previous, next), rules.Changeovers.Cost(previous, next));
            }),
        ];
    }

    /// <summary>A controller says <c>done</c> when the burn ends or only when someone comes, so the wait may lie on either side.</summary>
    public long UnloadWaitMs(string oven) => database.Connection.ExecuteScalar<long>(
        """
        WITH waits AS (
            SELECT started_at + handling_ms + burn_ms AS since, ended_at AS until FROM batches
            WHERE oven = @oven AND state = 'completed' AND NOT had_outage AND ended_at >= @from AND started_at <= @to
            UNION ALL SELECT at, until FROM (
                SELECT at, lead(at, 1, @to) OVER (ORDER BY id) AS until, record ->> 'state' AS state FROM journal
                WHERE subject = @oven AND kind = 'oven' AND id <= @last
                    AND id >= coalesce((SELECT max(id) FROM journal WHERE subject = @oven AND kind = 'oven' AND id <= @first), 0))
            WHERE state = 'done')
        SELECT coalesce(sum(max(0, min(until, @to) - max(since, @from))), 0) FROM waits
        """,
        new { oven, from, to, first = database.Journal.EntryAt(from), last = database.Journal.EntryAt(to) });

    public List<BoardFigures> Boards()
    {
        var floor = StoredPlan.At(database, to)?.Options.Floor ?? ShopFloor.Plain;
        var stock = PlantSnapshot.WithStocks(floor, database.Journal.Stocks(database.Journal.EntryAt(to))).Boards;
        return [.. stock.Select(kind => Use(kind, database.Connection.Query<(long From, long To, int Count)>(
            """
            SELECT max(started_at, @from), min(coalesce(ended_at, @to), @to), size
            FROM batches JOIN batch_jobs ON batch_jobs.batch_id = batches.id JOIN jobs ON jobs.id = job_id
            WHERE board = @Id AND started_at <= @to AND coalesce(ended_at, @to) >= @from
                AND job_id NOT IN (SELECT value FROM json_each(left_out))
            """,
            new { kind.Id, from, to }).AsList()))];
    }

    private BoardFigures Use(BoardStock kind, List<(long From, long To, int Count)> uses)
    {
        var (inUse, most) = (0, 0);
        foreach (var (_, change) in uses.SelectMany(use => new[] { (use.From, use.Count), (use.To, -use.Count) }).Order())
        {
            most = Math.Max(most, inUse += change);
        }

        var heldMs = uses.Sum(use => (decimal)use.Count * (use.To - use.From));
        return new(kind.Id, kind.Count, most, Report.Ratio(heldMs, (decimal)kind.Count * (to - from)));
    }
}
