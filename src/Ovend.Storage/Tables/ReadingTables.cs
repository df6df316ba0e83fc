using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Control.Records;
using Ovend.Storage.Files;
using Ovend.Storage.Rows;

namespace Ovend.Storage.Tables;

/// <summary>The readings: the closed spans of every batch, and for each oven its latest reading and its open span.</summary>
internal sealed class ReadingTables(SqliteConnection database)
{
    private static readonly string InsertSpan = Sql.Insert<SpanRow>("spans");
    private static readonly string PutOven = Sql.Upsert<OvenReadingsRow>("oven_readings");

    public void Write(IEnumerable<ReadingSpan> closed, IEnumerable<OvenReadings> ovens)
    {
        database.Execute(InsertSpan, closed.Select(SpanRow.From));
        database.Execute(PutOven, ovens.Select(OvenReadingsRow.From));
    }

    public List<OvenReadings> Ovens() =>
        [.. database.Query<OvenReadingsRow>("SELECT * FROM oven_readings WHERE id IN (SELECT id FROM ovens)")
            .Select(row => row.ToRecord())];

    /// <summary>In the order of their closing, which a backlog makes differ from that of time.</summary>
    public List<ReadingSpan> Closed(string batchId) =>
    [
        .. database.Query<SpanRow>("SELECT * FROM spans WHERE batch_id = @batchId ORDER BY id", new { batchId })
            .Select(row => row.ToRecord()),
    ];

    /// <summary>All of a batch's spans, and whether they are those that the daemon wrote.</summary>
    /// <param name="digest">The batch's own. It is not complete while the batch is in its oven.</param>
    public (List<ReadingSpan> Spans, bool IsIntact) Of(string batchId, string? digest)
    {
        // No seal covers an oven's row, so it counts only for a batch that may still be getting readings.
        const string OfOven = """
            SELECT * FROM oven_readings WHERE batch_id = @batchId
                AND EXISTS (SELECT 1 FROM ovens WHERE @batchId IN (ovens.batch_id, stray_batch_id))
                AND EXISTS (SELECT 1 FROM batches WHERE batches.id = @batchId AND state IN ('commanded', 'running', 'withdrawn'))
            """;
        var spans = Closed(batchId);
        if (database.QueryFirstOrDefault<OvenReadingsRow>(OfOven, new { batchId })?.ToRecord() is not { } inside)
        {
            return (spans, ReadingSpan.DigestOf(spans) == digest);
        }

        // What the journal has sealed of a withdrawn batch stays sealed while its readings go on.
        var (chain, leadsThrough) = ((string?)null, digest is null);
        spans.AddRange(inside.Open is { } open ? [open] : []);
        spans.ForEach(span => leadsThrough |= (chain = span.DigestAfter(chain)) == digest);
        return (spans, leadsThrough && chain == inside.Digest);
    }
}
