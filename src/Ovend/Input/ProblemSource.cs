using System.Text.Json;
using Ovend.Input.Tables;

namespace Ovend.Input;

/// <summary>One problem in a file of any format, with its records found but not yet read.</summary>
/// <param name="Top">The fields beside the jobs; none in a plain job list.</param>
/// <param name="Place">Where it stands in a file that holds several.</param>
internal sealed record ProblemSource(FieldSet Top, RecordList Jobs, string? Place = null)
{
    /// <summary>The file's problems in order, each parsed only when it is reached.</summary>
    public static IEnumerable<ProblemSource> In(InputFile file, byte[] bytes, Action<string> warn)
    {
        if (Workbook.IsOne(bytes))
        {
            return [OfJobs(Workbook.Read(bytes, file.Sheet, warn))];
        }

        var text = TextDecoder.ToUtf8(bytes, out var isGuess);
        var start = text.AsSpan().TrimStart(" \t\r\n"u8);
        if (start.IsEmpty)
        {
            throw IsEmpty();
        }

        var isJson = file.Extension is ".json" or ".jsonl" or ".ndjson"
            || (file.Extension is not (".csv" or ".tsv") && start is [(byte)'{' or (byte)'[' or (byte)'/', ..]);
        if (isGuess)
        {
            warn("is not UTF-8, and was read as Windows-1252; if names look wrong, save it as UTF-8");
        }

        return isJson ? InJson(JsonInput.Split(text)) : [OfJobs(CsvTable.Read(text, warn))];
    }

    /// <summary>Runs <paramref name="read"/>, and puts its place in front of any complaint.</summary>
    public T Read<T>(Func<T> read) => Place is null ? read() : InputException.At(Place, read);

    private static InputException IsEmpty() => new("is empty; it should hold a problem in JSON, or a list of jobs");

    private static ProblemSource OfJobs(RecordList jobs) => new(new(ProblemReader.Vocabulary), jobs);

    private static IEnumerable<ProblemSource> InJson(List<JsonPart> parts)
    {
        var first = parts.Count > 0 ? JsonInput.Parse(parts[0]) : throw IsEmpty();
        if (IsJob(first))
        {
            return parts.Sum(part => (long)part.Size) > Limits.Values ? throw Limits.TooManyValues() :
            [
                OfJobs(new(
                    [.. parts.Select(part => FieldSet.OrFaulty(JsonInput.Parse(part), JobReader.Vocabulary))],
                    index => $"line {parts[index].Line}")),
            ];
        }

        if (parts.Count > 1)
        {
            return parts.Select(part => At($"line {part.Line}", JsonInput.Parse(part)));
        }

        return first.ValueKind == JsonValueKind.Array && first.GetArrayLength() > 0 && HasJobs(first[0])
            ? first.EnumerateArray().Select((problem, index) => At($"problem {index + 1}", problem))
            : [Of(first)];
    }

    private static bool HasJobs(JsonElement json) => FieldSet.OrFaulty(json, ProblemReader.Vocabulary).Find(ProblemReader.Jobs) is not null;

    private static bool IsJob(JsonElement json) =>
        json.ValueKind == JsonValueKind.Object && !HasJobs(json)
        && FieldSet.OrFaulty(json, JobReader.Vocabulary) is var job && (job.Find(JobReader.Id) ?? job.Find(JobReader.Duration)) is not null;

    private static ProblemSource At(string place, JsonElement json) => InputException.At(place, () => Of(json)) with { Place = place };

    private static ProblemSource Of(JsonElement json)
    {
        if (json.ValueKind == JsonValueKind.Array)
        {
            return OfJobs(RecordList.From(new(ProblemReader.Jobs, "jobs", null, null, json), JobReader.Vocabulary, "job"));
        }

        var top = FieldSet.From(json, ProblemReader.Vocabulary);
        return new(top, RecordList.From(top.Required(ProblemReader.Jobs, cell => cell), JobReader.Vocabulary, "job"));
    }
}
