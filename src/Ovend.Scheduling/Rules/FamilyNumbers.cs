using Ovend.Model;

namespace Ovend.Scheduling.Rules;

/// <summary>
/// The families of some jobs, numbered as they first occur, so that the rules compare no text. "No family" is one too. A family has a
/// number for each of its temperatures, as those share no batch either.
/// </summary>
internal sealed class FamilyNumbers
{
    public const int Unknown = -1;

    private readonly List<string?> names = [];
    private readonly Dictionary<(string? Family, decimal? Temperature), int> numbers = [];
    private readonly Dictionary<ValueTuple<string?>, int> firstNumbers = [];

    public FamilyNumbers(IEnumerable<Job> jobs)
    {
        foreach (var job in jobs)
        {
            if (numbers.TryAdd((job.Family, job.Temperature), names.Count))
            {
                firstNumbers.TryAdd(new(job.Family), names.Count);
                names.Add(job.Family);
            }
        }
    }

    /// <summary>By number.</summary>
    public IReadOnlyList<string?> Names => names;

    public bool HasSeveralTemperatures => firstNumbers.Count < names.Count;

    public int this[Job job] => numbers.GetValueOrDefault((job.Family, job.Temperature), Unknown);

    /// <summary>The first of the family's numbers.</summary>
    public int this[string? name] => firstNumbers.GetValueOrDefault(new(name), Unknown);
}
