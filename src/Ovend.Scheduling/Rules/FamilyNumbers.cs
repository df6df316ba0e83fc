using Ovend.Model;

namespace Ovend.Scheduling.Rules;

/// <summary>The families of some jobs, numbered as they first occur, so that the rules compare no text. "No family" is one too.</summary>
internal sealed class FamilyNumbers
{
    public const int Unknown = -1;

    private readonly List<string?> names = [];
    private readonly Dictionary<string, int> numbers = [];
    private int noFamily = Unknown;

    public FamilyNumbers(IEnumerable<Job> jobs)
    {
        foreach (var job in jobs)
        {
            Add(job.Family);
        }
    }

    public FamilyNumbers(string? only) => Add(only);

    public IReadOnlyList<string?> Names => names;

    public int this[string? name] => name is null ? noFamily : numbers.GetValueOrDefault(name, Unknown);

    private void Add(string? name)
    {
        if (this[name] != Unknown)
        {
            return;
        }

        if (name is null)
        {
            noFamily = names.Count;
        }
        else
        {
            numbers[name] = names.Count;
        }

        names.Add(name);
    }
}
