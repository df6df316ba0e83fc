using System.Text.Json;
using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Tables;
using Ovend.Formats.Values;

namespace Ovend.Formats.Problems;

/// <summary>One problem in a file of any format, with its records found but not yet read.</summary>
/// <param name="Top">The fields beside the jobs; none in a plain job list.</param>
/// <param name="Place">Where it stands in a file that holds several.</param>
internal sealed record ProblemSource(FieldSet Top, RecordList Jobs, string? Place = null)
{
    /// <summary>The file's problems in order, each parsed only when it is reached.</summary>
    /// <param name="needsJobs">False for a file of changes, which may give only the ovens, the floor or the objective.</param>
    public static IEnumerable<ProblemSource> In(InputFile file, Func<ArraySegment<byte>> read, Action<string> warn, bool needsJobs = true)
    {
        var content = Load(file, read, out var isWorkbook, out var isGuess);
        var sources = isWorkbook ? [OfJobs(Workbook.Read(content, file, warn))] : InText(file, content, isGuess, needsJobs, warn);
        return sources.Select(source => source.Read(() =>
        {
            RefuseGarbled(isGuess ? source.Jobs : RecordList.Empty);
            RecipeHints.Warn(source.Jobs, warn);
            return source;
        }));
    }

    /// <summary>Runs <paramref name="read"/>, and puts its place in front of any complaint.</summary>
    public T Read<T>(Func<T> read) => Place is null ? read() : InputException.At(Place, read);

    private static InputException IsEmpty() => new("is empty; it should hold a problem in JSON, or a list of jobs");

    private static ProblemSource OfJobs(RecordList jobs) => new(new(ProblemReader.Vocabulary), jobs);

    /// <summary>Only here are the bytes held, so that they can go once they are turned into UTF-8.</summary>
    private static ArraySegment<byte> Load(InputFile file, Func<ArraySegment<byte>> read, out bool isWorkbook, out bool isGuess)
    {
        var bytes = read();
        (isWorkbook, isGuess) = (Workbook.IsOne(bytes), false);
        return isWorkbook ? bytes : TextDecoder.ToUtf8(bytes, out isGuess, file.Encoding);
    }

    private static void RefuseGarbled(RecordList jobs)
    {
        foreach (var (index, job) in jobs.Records.Index())
        {
            if (job.Cells.FirstOrDefault(IsGarbledName) is { } cell)
            {
                throw new InputException($"{jobs.PlaceOf(index)}: {cell.Name}: the file is not Windows-1252 either; {TextDecoder.Offer}");
            }
        }
    }

    private static bool IsGarbledName(Cell cell) =>
        JobReader.IsName(cell.Field) && !cell.Field.MayBeSendersOwn && TextDecoder.IsGarbled(cell.Scalar ?? "");

    private static IEnumerable<ProblemSource> InText(
        InputFile file, ArraySegment<byte> text, bool isGuess, bool needsJobs, Action<string> warn)
    {
        var start = text.AsSpan().TrimStart(" \t\r\n"u8);
        if (start.IsEmpty)
        {
            throw IsEmpty();
        }

        var isJson = file.Extension is ".json" or ".jsonl" or ".ndjson"
            || (file.Extension is not (".csv" or ".tsv") && start is [(byte)'{' or (byte)'[' or (byte)'/', ..]);
        if (isGuess)
        {
            warn($"is not UTF-8, and was read as Windows-1252; if names look wrong, {TextDecoder.Offer}");
        }

        return isJson ? InJson(JsonInput.Split(text), file.Columns, needsJobs) : [OfJobs(CsvTable.Read(text, file, warn))];
    }

    private static IEnumerable<ProblemSource> InJson(List<JsonPart> parts, Columns columns, bool needsJobs)
    {
        var (first, values) = (parts.Count > 0 ? JsonInput.Parse(parts[0]) : throw IsEmpty(), parts.Sum(part => (long)part.Size));
        JsonElement Value(int index) => index == 0 ? first : JsonInput.Parse(parts[index]);

        var top = FieldSet.OrFaulty(first, ProblemReader.Vocabulary);
        var isJob = !HasJobs(top) && IsJob(FieldSet.OrFaulty(first, JobReader.Vocabulary, columns));
        if (!needsJobs && parts.Count == 1 && !HasJobs(top) && !isJob && top.Cells.Any(cell => cell.Field.Name is not ("name" or "now")))
        {
            return [new(top, RecordList.Empty)];
        }

        if (isJob)
        {
            var jobs = Enumerable.Range(0, parts.Count).Select(index => FieldSet.OrFaulty(Value(index), JobReader.Vocabulary, columns));
            return values > Limits.Values
                ? throw Limits.TooManyValues()
                : [OfJobs(Checked(new([.. jobs], index => $"line {parts[index].Line}"), columns))];
        }

        if (parts.Count > 1)
        {
            return parts.Select((part, index) => At($"line {part.Line}", Value(index), columns));
        }

        return first.ValueKind == JsonValueKind.Array && first.GetArrayLength() > 0
            && HasJobs(FieldSet.OrFaulty(first[0], ProblemReader.Vocabulary))
            ? first.EnumerateArray().Select((problem, index) => At($"problem {index + 1}", problem, columns))
            : [Of(first, columns)];
    }

    private static bool HasJobs(FieldSet top) => top.Find(ProblemReader.Jobs) is not null;

    private static bool IsJob(FieldSet job) => (job.Find(JobReader.Id) ?? job.Find(JobReader.Duration)) is not null;

    private static ProblemSource At(string place, JsonElement json, Columns columns) =>
        InputException.At(place, () => Of(json, columns)) with { Place = place };

    private static ProblemSource Of(JsonElement json, Columns columns)
    {
        var isList = json.ValueKind == JsonValueKind.Array;
        var top = isList ? new(ProblemReader.Vocabulary) : FieldSet.From(json, ProblemReader.Vocabulary);
        var list = isList ? new(ProblemReader.Jobs, "jobs", null, null, json) : top.Required(ProblemReader.Jobs, cell => cell);
        return new(top, Checked(RecordList.From(list, JobReader.Vocabulary, "job", Limits.Jobs, columns), columns));
    }

    /// <summary>A misspelt choice would leave every job without its field.</summary>
    private static RecordList Checked(RecordList jobs, Columns columns)
    {
        bool IsGiven(ColumnChoice choice) =>
            jobs.Records.Any(job => job.IsNull(choice.Field) || (job.Find(choice.Field) is { } cell && choice.Fits(cell.Name)));

        return jobs.Records.Count > 0 && columns.Lacking(IsGiven) is var (field, heading, _, _)
            ? throw new InputException($"no job gives {InputException.Quote(heading)}; correct {Columns.Option} {field.Name}")
            : jobs;
    }
}
