using Dapper;
using Ovend.Audit.Views;
using Ovend.Control.Records;
using Ovend.Formats.Writing;
using Ovend.Model.Text;
using Ovend.Storage.Rows;

namespace Ovend.Audit.Queries;

/// <summary>Each oven's past, running and planned batches and its downtime within a span of time.</summary>
internal static class Timeline
{
    private const int MostBatches = 1500;

    public static TimelineView Read(AuditDatabase database, ProjectedSchedule projection, long from, long to)
    {
        var (snapshot, isCut) = (projection.Snapshot, false);
        var ovens = snapshot.Ovens.ToList();
        var most = Math.Max(10, MostBatches / 2 / Math.Max(1, ovens.Count));
        var planned = projection.Planned.Where(batch => batch.End > from && batch.Start < to).ToLookup(batch => batch.Oven);
        var lines = ovens.ConvertAll(oven =>
        {
            var ids = BatchIds(database, oven.Id, from, Math.Min(to, projection.Now), most + 1);
            isCut |= ids.Count > most || planned[oven.Id].Count() > most;
            var past = database.Journal.Batches(ids.TakeLast(most), snapshot.Entry)
                .FindAll(batch => projection.PlaceOf(batch).End > from);
            var jobs = database.Journal.Jobs(past.SelectMany(batch => batch.Jobs).Distinct(), snapshot.Entry).ToDictionary(job => job.Id);
            var downtime = Outages(database, oven.Id, from, to, projection)
                .Concat(ProjectedSchedule.DowntimeOf(oven)
                    .Select(window => new Outage("downtime", window.From.ToInstant(), window.To.ToInstant())))
                .Where(outage => outage.From < to.ToInstant() && !(outage.To <= from.ToInstant()));
            var commanded = past.Select(batch => projection.ViewOf(batch, jobs));
            return new OvenLine(oven.Id, [.. commanded, .. planned[oven.Id].Take(most).Select(projection.ViewOf)], [.. downtime]);
        });
        return new(from.ToInstant(), to.ToInstant(), lines, isCut)
        {
            Unstaffed = [.. UnstaffedHours.Within(snapshot.Floor.Staffing, from, to).Select(WindowView.Of)],
        };
    }

    /// <summary>
    /// In order, the latest of an oven's batches that were commanded in the span, and the one before, which may reach into it.
    /// </summary>
    public static List<string> BatchIds(AuditDatabase database, string oven, long from, long to, int most) =>
    [
        .. database.Connection.Query<string>(
            """
            SELECT id FROM batches
            WHERE oven = @oven AND commanded_at <= @to
                AND commanded_at >= coalesce((SELECT max(commanded_at) FROM batches WHERE oven = @oven AND commanded_at <= @from), @from)
            ORDER BY commanded_at DESC LIMIT @most
            """,
            new { oven, from, to, most }).Reverse(),
    ];

    /// <summary>When an oven was down, offline or paused within a span. An outage that outlasts the span is followed to its end.</summary>
    public static List<Outage> Outages(AuditDatabase database, string oven, long from, long to, ProjectedSchedule projection)
    {
        static string? KindOf(OvenRecord oven) => oven.IsOut ? oven.State.Name() : oven.Paused ? "paused" : null;

        // Only an entry that can begin or end an outage is read: an oven has several others for every batch.
        var entries = database.Connection.Query<(long At, string Record)>(
            """
            WITH own AS NOT MATERIALIZED (
                SELECT id, at, record, record ->> 'state' IN ('down', 'offline') OR record ->> 'paused' IS 1 AS is_out
                FROM journal WHERE subject = @oven AND kind = 'oven')
            SELECT at, record FROM (
                SELECT *, lag(is_out) OVER (ORDER BY id) AS was_out FROM own
                WHERE id >= coalesce((SELECT max(id) FROM own WHERE id <= min(@first, @Entry)), 0)
                    AND id <= min(@Entry, coalesce((SELECT min(id) FROM own WHERE id > @last AND NOT is_out), @Entry)))
            WHERE is_out OR was_out ORDER BY id
            """,
            new { oven, first = database.Journal.EntryAt(from), last = database.Journal.EntryAt(to), projection.Snapshot.Entry });
        var outages = new List<Outage>();
        (Outage? open, long? until) = (null, null);
        foreach (var (at, json) in entries)
        {
            var record = Journal.Parse(json, StoredJson.Types.OvenRow).ToRecord();
            (var kind, until) = (KindOf(record), record.Until);
            if (open is not null && open.Kind != kind)
            {
                outages.Add(open with { To = at.ToInstant() });
                open = null;
            }

            open ??= kind is null ? null : new(kind, at.ToInstant(), null);
        }

        return open is null ? outages : [.. outages, open with { To = until > projection.Now ? until.ToInstant() : null }];
    }
}
