namespace Ovend.Input;

/// <summary>Reads the problems in a file: JSON, JSON Lines, CSV or XLSX.</summary>
internal static class ProblemFile
{
    /// <summary>Reads them all, so that a fault in the last is named before any time goes into the first.</summary>
    public static IReadOnlyList<NamedProblem> Read(InputFile file, ProblemOverrides overrides) => InputException.At(file.Label, () =>
    {
        var labelled = overrides with { Warn = message => overrides.Warn($"{file.Label}: {message}") };
        var problems = new List<NamedProblem>();
        foreach (var source in ProblemSource.In(file, file.ReadBytes(), labelled.Warn))
        {
            var name = source.Place is null ? file.Stem : $"{file.Stem}-{problems.Count + 1}";
            problems.Add(source.Read(() => ProblemReader.Read(source, name, labelled)));
        }

        return problems;
    });
}
