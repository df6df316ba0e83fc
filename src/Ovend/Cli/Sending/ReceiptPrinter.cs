using System.Text.Json;
using Ovend.Cli.Options;
using Ovend.Formats.Writing;
using Ovend.Mqtt;

namespace Ovend.Cli.Sending;

/// <summary>A receipt, or what stands for one that never came.</summary>
/// <param name="Place">Where its job stands in the file.</param>
internal sealed record Answer(ReceiptPayload Receipt, string? Place = null)
{
    public const string Rejected = "rejected";

    /// <summary>It was sent, and may have been taken.</summary>
    public const string Unanswered = "unanswered";
    public const string NotSent = "not-sent";

    /// <summary>Its reason, or what an update changed, and the parts of a split lot.</summary>
    public string? Remark => Joined(Receipt.Reason ?? Listed("changed", Receipt.Changed), Listed("parts", Receipt.Parts));

    public bool IsTaken => Receipt.Result is not (Rejected or Unanswered or NotSent);

    public int Status => IsTaken ? ExitStatus.Done : ExitStatus.Rejected;

    private static string? Listed(string what, IReadOnlyList<string>? names) =>
        names is [_, ..] ? $"{what}: {string.Join(", ", names)}" : null;

    private static string? Joined(string? first, string? second) =>
        first is null || second is null ? first ?? second : $"{first}; {second}";
}

internal static class ReceiptPrinter
{
    /// <summary>A longer table shows only what was rejected, which would otherwise scroll out of sight.</summary>
    private const int LongestWholeTable = 100;

    public static void PrintJobs(IReadOnlyList<Answer> answers, OutputFormat format)
    {
        switch (format)
        {
            case OutputFormat.Json:
                Console.WriteLine(JsonOutput.Write(json => json.WriteObjects(null, answers, answer => WriteFields(json, answer))));
                break;
            case OutputFormat.Csv:
                PrintCsv("place", answers, answer => answer.Place);
                break;
            default:
                PrintTable(answers);
                break;
        }
    }

    public static void PrintRequest(string action, Answer answer, OutputFormat format)
    {
        switch (format)
        {
            case OutputFormat.Json:
                Console.WriteLine(JsonOutput.Object(json => WriteFields(json, answer)));
                break;
            case OutputFormat.Csv:
                PrintCsv("requestId", [answer], _ => answer.Receipt.RequestId);
                break;
            default:
                var (id, result, reason) = (answer.Receipt.Id, answer.Receipt.Result, answer.Remark);
                Console.WriteLine(Display.Printable($"{action} {id}: {result}{(reason is null ? "" : $". {reason}")}"));
                break;
        }
    }

    public static void PrintIgnored(IEnumerable<string> names)
    {
        if (names.Distinct().Take(LongestWholeTable).ToList() is [_, ..] ignored)
        {
            Console.WriteLine(Display.Printable($"Kept for the audit, but not used: {string.Join(", ", ignored)}"));
        }
    }

    private static void WriteFields(Utf8JsonWriter json, Answer answer)
    {
        json.WriteString("id", answer.Receipt.Id);
        json.WriteString("result", answer.Receipt.Result);
        json.WriteIfGiven("reason", answer.Receipt.Reason);
        json.WriteIfGiven("requestId", answer.Receipt.RequestId);
        if (answer.Receipt.Ignored is { } ignored)
        {
            json.WriteStrings("ignored", ignored);
        }

        if (answer.Receipt.Dropped is { } dropped)
        {
            json.WriteObjects("dropped", dropped, window =>
            {
                json.WriteString("from", window.From);
                json.WriteString("to", window.To);
            });
        }

        if (answer.Receipt.Changed is { } changed)
        {
            json.WriteStrings("changed", changed);
        }

        if (answer.Receipt.Parts is { } parts)
        {
            json.WriteStrings("parts", parts);
        }

        json.WriteIfGiven("place", answer.Place);
    }

    private static void PrintCsv(string lastColumn, IReadOnlyList<Answer> answers, Func<Answer, string?> last)
    {
        using var csv = new CsvOutput(Console.Out);
        csv.WriteRow("id", "result", "reason", lastColumn);
        foreach (var answer in answers)
        {
            csv.WriteRow(answer.Receipt.Id, answer.Receipt.Result, answer.Remark, last(answer));
        }
    }

    private static void PrintTable(IReadOnlyList<Answer> answers)
    {
        var shown = answers.Where(answer => answers.Count <= LongestWholeTable || answer.Receipt.Result == Answer.Rejected).ToList();
        if (shown.Count > 0)
        {
            var table = new TextTable("Place", "Job", "Result", shown.Exists(answer => answer.Remark is not null) ? "Reason" : "");
            shown.ForEach(answer =>
                table.Add(answer.Place ?? "", answer.Receipt.Id ?? "", answer.Receipt.Result!, answer.Remark ?? ""));
            table.WriteTo(Console.Out);
            Console.WriteLine();
        }

        var counts = answers.CountBy(answer => answer.Receipt.Result!).Select(count => $"{count.Value} {count.Key}");
        Console.WriteLine(Display.Printable($"{Display.Count(answers.Count, "job")}: {string.Join(", ", counts)}"));
        var changes = answers.SelectMany(answer => answer.Receipt.Changed ?? []).CountBy(field => field).ToList();
        if (answers.Count > LongestWholeTable && changes.Count > 0)
        {
            Console.WriteLine(Display.Printable($"Changed: {string.Join(", ", changes.Select(field => $"{field.Key} of {field.Value}"))}"));
        }

        if (answers.Count > LongestWholeTable && answers.Count(answer => answer.Receipt.Parts is not null) is > 0 and var split)
        {
            Console.WriteLine($"Split: {Display.Count(split, "lot")}; --format csv shows the parts");
        }

        PrintIgnored(answers.SelectMany(answer => answer.Receipt.Ignored ?? []));
    }
}
