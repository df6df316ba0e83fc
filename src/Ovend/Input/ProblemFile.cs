namespace Ovend.Input;

/// <summary>Reads the problems in a file: one in JSON, or several in JSON Lines.</summary>
internal static class ProblemFile
{
    /// <summary>Reads them all, so that a fault in the last is named before any time goes into the first.</summary>
    public static IReadOnlyList<NamedProblem> Read(InputFile file, ProblemOverrides overrides) => InputException.At(file.Label, () =>
    {
        var text = TextDecoder.Decode(file.ReadBytes());
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException("is empty; it should hold a problem in JSON");
        }

        return IsJsonLines(file, text) ? ReadLines(text, file.Stem, overrides) : [ReadOne(text, file.Stem, overrides)];
    });

    private static bool IsJsonLines(InputFile file, string text)
    {
        var content = text.AsSpan().Trim();
        var end = content.IndexOfAny('\r', '\n');
        return file.Path.EndsWith(".jsonl", StringComparison.OrdinalIgnoreCase)
            || (end > 0 && content[..end].TrimEnd() is ['{', .., '}'] && content[end..].TrimStart() is ['{', ..]);
    }

    private static NamedProblem ReadOne(string text, string name, ProblemOverrides overrides)
    {
        using var document = JsonInput.Parse(text);
        return ProblemReader.Read(document.RootElement, name, overrides);
    }

    private static List<NamedProblem> ReadLines(string text, string stem, ProblemOverrides overrides)
    {
        var problems = new List<NamedProblem>();
        using var lines = new StringReader(text);
        for (var number = 1; lines.ReadLine() is { } line; number++)
        {
            if (!string.IsNullOrWhiteSpace(line))
            {
                using var document = JsonInput.Parse(line, number);
                var name = $"{stem}-{problems.Count + 1}";
                problems.Add(InputException.At($"line {number}", () => ProblemReader.Read(document.RootElement, name, overrides)));
            }
        }

        return problems;
    }
}
