using Ovend.Model.Text;

namespace Ovend.Model;

internal readonly record struct ObjectiveTerm(Criterion Criterion, decimal Weight)
{
    public bool IsTime => Criterion is not (Criterion.LateJobs or Criterion.ChangeoverCost);
}

/// <summary>What a plan minimises: the weighted sum of some criteria.</summary>
internal sealed record Objective
{
    /// <param name="terms">At least one. Each has a criterion of its own and a positive weight.</param>
    public Objective(params IEnumerable<ObjectiveTerm> terms) => Terms = [.. terms.OrderBy(term => term.Criterion)];

    /// <summary>Each criterion on its own.</summary>
    public static IReadOnlyList<Objective> Plain { get; } =
        [.. Enum.GetValues<Criterion>().Select(one => new Objective(new ObjectiveTerm(one, 1)))];

    /// <summary>The public names, in the order of <see cref="Plain"/>.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. Plain.Select(objective => objective.Name())];

    public static Objective MaxLateness => Plain[(int)Criterion.MaxLateness];

    public static Objective LateJobs => Plain[(int)Criterion.LateJobs];

    public static Objective WeightedTardiness => Plain[(int)Criterion.WeightedTardiness];

    public static Objective WeightedCompletion => Plain[(int)Criterion.WeightedCompletion];

    public static Objective EarlinessTardiness => Plain[(int)Criterion.EarlinessTardiness];

    public static Objective Makespan => Plain[(int)Criterion.Makespan];

    public IReadOnlyList<ObjectiveTerm> Terms { get; }

    private string? StatedName { get; init; }

    /// <summary>The inverse of <see cref="Name"/>.</summary>
    public static Objective Named(string name) => new(name.Split(" + ").Select(term => term.Split(' ')).Select(words =>
        new ObjectiveTerm(Text.Names.Parse<Criterion>(words[^1]), words.Length == 1 ? 1 : decimal.Parse(words[0], provider: null))));

    /// <summary>Like <c>makespan</c>, or <c>100 late-jobs + makespan</c>.</summary>
    public string Name() => StatedName
        ?? string.Join(" + ", Terms.Select(term => (term.Weight == 1 ? "" : $"{term.Weight:0.############} ") + term.Criterion.Name()));

    public bool Has(Criterion criterion) => Terms.Any(term => term.Criterion == criterion);

    public bool UsesDue() => Terms.Any(term =>
        term.Criterion is Criterion.MaxLateness or Criterion.LateJobs or Criterion.WeightedTardiness or Criterion.EarlinessTardiness);

    /// <summary>Whether the value is a time, weighted or not, and so changes with the unit.</summary>
    public bool IsTime() => Terms.All(term => term.IsTime);

    /// <summary>
    /// The same objective, under the same name, for times that are counted in ticks of so many of the user's units. A value that is no
    /// time then comes out as the user means it.
    /// </summary>
    public Objective InTicksOf(decimal units) => IsTime() || units == 1
        ? this
        : new(Terms.Select(term => term.IsTime ? term with { Weight = term.Weight * units } : term)) { StatedName = Name() };

    /// <summary>Whether a batch can gain by starting later than it could.</summary>
    public bool RewardsWaiting() => Has(Criterion.EarlinessTardiness);

    public bool Equals(Objective? other) => other is not null && Terms.SequenceEqual(other.Terms);

    public override int GetHashCode() => Terms[0].GetHashCode();

    public override string ToString() => Name();
}
