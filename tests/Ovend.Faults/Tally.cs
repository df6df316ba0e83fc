namespace Ovend.Faults;

/// <summary>Counts what the runs met, to show that the faults strike and that the rare paths are taken.</summary>
internal sealed class Tally
{
    private readonly Dictionary<(string Kind, string Name), long> counts = [];

    public void Add(string kind, string name) => counts[(kind, name)] = counts.GetValueOrDefault((kind, name)) + 1;

    public void Add(Tally other)
    {
        lock (counts)
        {
            other.counts.ToList().ForEach(count => counts[count.Key] = counts.GetValueOrDefault(count.Key) + count.Value);
        }
    }

    public IEnumerable<string> Names(string kind) => counts.Keys.Where(key => key.Kind == kind).Select(key => key.Name);

    public override string ToString() =>
        string.Join('\n', counts.OrderBy(count => count.Key).GroupBy(count => count.Key.Kind).Select(Line));

    private static string Line(IGrouping<string, KeyValuePair<(string Kind, string Name), long>> kind) =>
        $"{kind.Key} ({kind.Sum(count => count.Value)}): {string.Join(", ", kind.Select(count => $"{count.Key.Name} {count.Value}"))}";
}
