namespace Ovend.Faults;

/// <summary>Counts what the runs met, to show that the faults strike and that the rare paths are taken.</summary>
internal sealed class Tally
{
    private readonly SortedDictionary<(string Kind, string Name), long> counts = [];

    public void Add(string kind, string name) => counts[(kind, name)] = counts.GetValueOrDefault((kind, name)) + 1;

    public IEnumerable<string> Names(string kind) => counts.Keys.Where(key => key.Kind == kind).Select(key => key.Name);

    public override string ToString() => string.Join('\n', counts.GroupBy(count => count.Key.Kind).Select(kind =>
        $"{kind.Key} ({kind.Sum(count => count.Value)}): {string.Join(", ", kind.Select(count => $"{count.Key.Name} {count.Value}"))}"));
}
