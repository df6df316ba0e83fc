using Dapper;
using Ovend.Audit.Views;
using Ovend.Control.Records;
using Ovend.Formats.Writing;
using Ovend.Storage.Rows;

namespace Ovend.Audit.Queries;

/// <summary>The held jobs with why. That comes from the journal, since a hold outlasts the alarm that told of it.</summary>
internal static class HeldJobs
{
    /// <summary>The longest held first.</summary>
    public static List<HeldView> Read(AuditDatabase database, PlantSnapshot snapshot, int most = int.MaxValue)
    {
        var held = snapshot.Jobs.Values.Where(job => job.State == JobState.Held).ToList();
        var entries = database.Connection.Query<JournalRow>(
                """
                SELECT * FROM journal WHERE id IN (
                    SELECT (
                        SELECT max(journal.id) FROM main.journal INDEXED BY journal_by_subject
                        WHERE subject = wanted.value AND kind = 'job' AND cause GLOB 'held*' AND journal.id <= @Entry)
                    FROM json_each(@ids) AS wanted)
                """,
                new { snapshot.Entry, ids = StoredJson.WriteIds(held.ConvertAll(job => job.Id)) })
            .ToDictionary(entry => entry.Subject);
        return
        [
            .. held.OrderBy(job => entries.GetValueOrDefault(job.Id)?.At).ThenBy(job => job.Id, StringComparer.Ordinal).Take(most)
                .Select(job => Describe(database, job, entries.GetValueOrDefault(job.Id))),
        ];
    }

    /// <summary>What the alarm said under which a job was held at that time. Null if there was none.</summary>
    public static string? AlarmMessage(AuditDatabase database, Hold hold, long? at) => database.Connection.ExecuteScalar<string?>(
        """
        SELECT record ->> 'message' FROM main.journal INDEXED BY journal_by_subject
        WHERE subject = @Subject AND kind = 'alarm' AND record ->> 'code' = @Cause AND at <= @at ORDER BY id DESC LIMIT 1
        """,
        new { hold.Subject, hold.Cause, at });

    /// <param name="entry">The one that held it; null if that is in an archive.</param>
    private static HeldView Describe(AuditDatabase database, JobRecord job, JournalRow? entry)
    {
        var hold = job.Hold ?? new(Hold.OnRequest);
        var asked = AuditFormatter.Asked(entry);
        var why = hold.Cause switch
        {
            Hold.OnRequest => $"On request{asked}.",
            Hold.UntilIdle => $"Batch {hold.Subject} was withdrawn{asked}. The oven's next idle frees it.",
            _ => $"{hold.Cause}{asked}: {AlarmMessage(database, hold, entry?.At) ?? $"see ovend explain {job.Id}"}",
        };
        return new(job.Id, hold.Cause, why, entry?.At.ToInstant(), job.BatchId, job.Spec.Due.ToInstant());
    }
}
