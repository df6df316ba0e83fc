using System.Globalization;
using Ovend.Cli.Options;
using Ovend.Formats.Problems;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Ovend.Formats.Writing;
using Ovend.Model.Text;

namespace Ovend.Cli.Sending;

/// <summary>Shows how <c>submit</c> reads each job of a list. What the file does not give is left empty.</summary>
internal static class DryRunPrinter
{
    /// <summary>A longer table shows only these first jobs, and the rejected ones.</summary>
    private const int LongestTable = 100;

    private static readonly Field[] FloorFields =
        [JobReader.Board, JobReader.Quantity, JobReader.Split, JobReader.Temperature, JobReader.Ovens];

    public static void Print(IReadOnlyList<JobMessage> jobs, OutputFormat format, TimeZoneInfo zone)
    {
        switch (format)
        {
            case OutputFormat.Json:
                PrintJson(jobs);
                break;
            case OutputFormat.Csv:
                PrintCsv(jobs);
                break;
            default:
                PrintTable(jobs, zone);
                break;
        }
    }

    private static string Result(JobMessage job) => job.Fault is null ? Answer.NotSent : Answer.Rejected;

    private static string[] Values(JobMessage message, Func<long, string> duration, Func<long, string> instant)
    {
        string Given((string Name, string Text) cell) => JobReader.Vocabulary.Find(cell.Name)!.Value.Field is var field
            && (cell.Name is "weight" or "hot" || message.Fields.Find(field) is not null) ? cell.Text
            : message.Fields.IsNull(field) ? "null"
            : "";
        return message.Job is { } job
            ? [.. JobCells.Of(job, duration, instant).Select(Given)]
            : [.. Enumerable.Repeat("", 8 + FloorFields.Length)];
    }

    /// <summary>A job at a time, so that a long list is never held as one text.</summary>
    private static void PrintJson(IReadOnlyList<JobMessage> jobs)
    {
        foreach (var (index, job) in jobs.Index())
        {
            Console.Write((index == 0 ? "[" : ",") + JsonOutput.Object(json =>
            {
                json.WriteString("id", job.Id);
                json.WriteString("result", Result(job));
                json.WriteIfGiven("reason", job.Fault);
                json.WriteString("place", job.Place);
                if (job.Fault is null)
                {
                    json.WritePropertyName("job");
                    json.WriteRawValue(job.Json());
                }
            }));
        }

        Console.WriteLine("]");
    }

    private static void PrintCsv(IReadOnlyList<JobMessage> jobs)
    {
        static string Seconds(long ms) => Numbers.Shortest(ms / 1000m).ToString(CultureInfo.InvariantCulture);

        using var csv = new CsvOutput(Console.Out);
        var isOfFloor = jobs.Any(job => FloorFields.Any(field => job.Fields.Find(field) is not null || job.Fields.IsNull(field)));
        object?[] headers =
        [
            "id", "result", "reason", "place", "durationSeconds", "due", "release", "size", "family", "maxDurationSeconds", "weight", "hot",
            .. isOfFloor ? FloorFields.Select(field => field.Name) : [],
        ];
        csv.WriteRow(headers);
        foreach (var job in jobs)
        {
            object?[] cells = [job.Id, Result(job), job.Fault, job.Place, .. Values(job, Seconds, Display.Utc)];
            csv.WriteRow(cells.AsSpan(..headers.Length));
        }
    }

    private static void PrintTable(IReadOnlyList<JobMessage> jobs, TimeZoneInfo zone)
    {
        string[] headers =
        [
            "Place", "Job", "Duration", "Due", "Release", "Size", "Family", "Max duration", "Weight", "Hot",
            "Board", "Quantity", "Split", "°C", "Ovens",
        ];
        var (read, faulty) = (jobs.Where(job => job.Fault is null).ToList(), jobs.Where(job => job.Fault is not null).ToList());
        var rows = read.Take(LongestTable)
            .Select(job => (string[])[job.Place, job.Id!, .. Values(job, DurationFormatter.FromMs, at => Display.Local(at, zone))])
            .ToList();
        if (rows.Count > 0)
        {
            var filled = Enumerable.Range(0, headers.Length).Where(column => rows.Exists(row => row[column] != "")).ToList();
            var table = new TextTable([.. filled.Select(column => headers[column])]);
            rows.ForEach(row => table.Add([.. filled.Select(column => row[column])]));
            table.WriteTo(Console.Out);
            Console.WriteLine(read.Count > rows.Count ? $"and {read.Count - rows.Count} more; --format csv shows them all\n" : "");
        }

        faulty.ForEach(job => Console.WriteLine(Display.Printable($"{job.Place}: rejected: {job.Fault}")));
        Console.WriteLine(
            $"{Display.Count(jobs.Count, "job")}: {read.Count} read, {faulty.Count} rejected. Times in {zone.Id}. Nothing was sent.");
        ReceiptPrinter.PrintIgnored(read.SelectMany(job => job.Fields.Ignored));
    }
}
