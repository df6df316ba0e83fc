using Dapper;
using Ovend.Audit.Queries;
using Ovend.Storage.Rows;

namespace Ovend.Audit.Explaining;

/// <summary>Who chose a batch, and what that cost.</summary>
internal static class Pinning
{
    /// <summary>The request, if these jobs were the oven's pin at that entry.</summary>
    public static JournalRow? EntryFor(AuditDatabase database, string oven, IReadOnlyList<string> jobs, long entry) =>
        database.Journal.Ovens([oven], entry) is [{ Pin: var pin }] && pin.ToHashSet().SetEquals(jobs)
            ? database.Connection.QueryFirstOrDefault<JournalRow>(
                """
                SELECT * FROM journal WHERE subject = @oven AND kind = 'oven' AND cause = 'pinned' AND id <= @entry
                ORDER BY id DESC LIMIT 1
                """,
                new { oven, entry })
            : null;

    /// <summary>The cost is in the note of the first plan after the pin. A search knows it better than a repair.</summary>
    /// <param name="planId">The plan whose note is told anyway.</param>
    public static string? Reason(AuditDatabase database, ExplainedBatch batch, long planId)
    {
        if (batch.Pin is not { } pin)
        {
            return null;
        }

        var first = database.Connection.QueryFirstOrDefault<PlanRow>(
            """
            SELECT id, note FROM plans WHERE created_at >= @At AND journal_id >= @Id AND id <= @planId AND pins NOT NULL AND note NOT NULL
            ORDER BY method <> 'search', id LIMIT 1
            """,
            new { pin.At, pin.Id, planId });
        return $"This batch was pinned{AuditFormatter.Asked(pin)} at {database.Formatter.Time(pin.At)}."
            + (first is null || first.Id == planId ? "" : $" Plan {first.Id} then noted: {first.Note}");
    }
}
