using System.CommandLine;
using System.Text.Json;
using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Cli.Options;
using Ovend.Formats.Writing;

namespace Ovend.Cli.Audit;

/// <summary><c>ovend history</c>: what happened, in order.</summary>
internal static class HistoryCommand
{
    private const int RowsInATable = 1000;
    private const int RowsAtOnce = 20_000;

    private static readonly Option<string> Job = CommandLine.Option("--job", "ID", "Only this job, its batches and their alarms.");
    private static readonly Option<string> Batch = CommandLine.Option("--batch", "ID", "Only this batch, its jobs and its alarms.");
    private static readonly Option<string> Oven = CommandLine.Option("--oven", "ID", "Only this oven and its alarms.");
    private static readonly Option<string> Since =
        CommandLine.Option("--since", "TIME", "Like 2027-03-01, \"2027-03-01 08:00\" or \"2d ago\".");
    private static readonly Option<string> Until = CommandLine.Option("--until", "TIME", "A date alone is the end of that day.");
    private static readonly Option<string> Last =
        CommandLine.Option("--last", "N", "Only the latest entries. [default: 1000 in a table, else all]");

    public static Command Create(TimeProvider clock) =>
        AuditInvocation.Define(
            new("history", "What happened, in order, and who asked for it.") { Job, Batch, Oven, Since, Until, Last }, clock, Run)
            .WithExamples("ovend history --job 4711", "ovend history --since 2027-03-01 --until 2027-03-07 --format csv");

    private static int Run(AuditInvocation invocation)
    {
        var parsed = invocation.Parsed;
        var history = new History
        {
            Job = parsed.GetValue(Job),
            Batch = parsed.GetValue(Batch),
            Oven = parsed.GetValue(Oven),
            Since = invocation.Time(Since, isStart: true),
            Until = invocation.Time(Until),
        };
        int? usual = invocation.Format == OutputFormat.Table ? RowsInATable : null;
        var last = parsed.Read(Last, cell => cell.AsWholeNumber(1, 1_000_000), usual);
        var (first, archive) = invocation.Read(database => (
            history.Read(database, 0, Journal.Latest, last + 1 ?? RowsAtOnce, fromEnd: last is not null),
            history is { Job: null, Batch: null } ? database.ArchiveOf(history.Since ?? 0) : null));
        var entries = last is { } count ? first.TakeLast(count) : WithTheRest(invocation, history, first);
        if (archive is not null)
        {
            CommandLine.PrintError($"earlier history is in the archive {archive}; read it with --database");
        }

        return invocation.Print(() => WriteJson(invocation.Output, entries), csv => WriteCsv(csv, entries), renderer =>
        {
            var limited = first.Count > last ? $" These are the last {last}; --last gives more." : "";
            renderer.Table(null, ["Time", "What happened"], entries.Select(entry => Row(entry, invocation.Formatter)));
            renderer.Paragraph(first.Count == 0 ? "Nothing happened in that time." : $"Times in {invocation.Formatter.Zone.Id}.{limited}");
        });
    }

    /// <summary>
    /// Each part is read on its own, so that a slow reader of the output keeps no transaction open and the log can be emptied.
    /// </summary>
    private static IEnumerable<HistoryEntry> WithTheRest(AuditInvocation invocation, History history, List<HistoryEntry> part)
    {
        while (part.Count > 0)
        {
            foreach (var entry in part)
            {
                yield return entry;
            }

            var after = part[^1].Id;
            part = part.Count < RowsAtOnce ? []
                : invocation.Read(database => history.Read(database, after, Journal.Latest, RowsAtOnce, fromEnd: false));
        }
    }

    private static string[] Row(HistoryEntry entry, AuditFormatter formatter) =>
    [
        Display.Local(entry.At.ToEpochMs(), formatter.Zone, "yyyy-MM-dd HH:mm:ss"),
        (entry.SignedInAs is { } name ? $"{AuditFormatter.SignedIn(name)} " : "")
            + $"{(entry.Kind == "alarm" ? "alarm on" : entry.Kind)} {entry.Subject} {entry.Event}"
            + (entry.Detail is { } detail ? $" ({detail})" : "")
            + (entry.By is { } by && by != entry.SignedInAs ? $", by {by}" : "")
            + (entry.Reason is { } reason ? $": {reason}" : ""),
    ];

    private static void WriteJson(TextWriter output, IEnumerable<HistoryEntry> entries)
    {
        output.Write('[');
        foreach (var (index, entry) in entries.Index())
        {
            output.Write((index == 0 ? "" : ",") + JsonSerializer.Serialize(entry, ViewJson.Plain.HistoryEntry));
        }

        output.WriteLine(']');
    }

    private static void WriteCsv(CsvOutput csv, IEnumerable<HistoryEntry> entries)
    {
        csv.WriteRow(
            "id", "at", "kind", "subject", "event", "state", "batch", "oven", "by", "reason", "detail", "message_id", "signed_in_as");
        foreach (var entry in entries)
        {
            csv.WriteRow(
                entry.Id, entry.At, entry.Kind, entry.Subject, entry.Event, entry.State, entry.BatchId, entry.Oven, entry.By,
                entry.Reason, entry.Detail, entry.MessageId, entry.SignedInAs);
        }
    }
}
