using System.Collections;
using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;

namespace Ovend.Formats.Problems;

/// <summary>Reads the problems in a file: JSON, JSON Lines, CSV or XLSX.</summary>
internal static class ProblemFile
{
    /// <summary>Reads them all, so that a fault in the last is named before any time goes into the first.</summary>
    public static IReadOnlyList<NamedProblem> Read(InputFile file, ProblemOverrides overrides) => InputException.At(file.Label, () =>
    {
        var labelled = overrides with { Warn = message => overrides.Warn($"{file.Label}: {message}") };
        var problems = ProblemSource.In(file, file.ReadBytes, labelled.Warn).Select((source, index) =>
            source.Read(() => ProblemReader.Read(source, source.Place is null ? file.Stem : $"{file.Stem}-{index + 1}", labelled)));
        var (kept, count, records) = (new List<NamedProblem>(), 0, 0L);
        foreach (var read in problems)
        {
            records += 1 + read.Problem.Jobs.Count + read.Problem.Ovens.Count;
            if (++count == 1 || records <= Limits.Jobs)
            {
                kept.Add(read);
            }
        }

        return kept.Count == count ? kept : (IReadOnlyList<NamedProblem>)new ReadAgain(count, problems);
    });

    /// <summary>Problems that are too many to hold, and are read a second time as each one's turn comes.</summary>
    private sealed class ReadAgain(int count, IEnumerable<NamedProblem> problems) : IReadOnlyList<NamedProblem>
    {
        public int Count => count;

        public NamedProblem this[int index] => problems.ElementAt(index);

        public IEnumerator<NamedProblem> GetEnumerator() => problems.GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
