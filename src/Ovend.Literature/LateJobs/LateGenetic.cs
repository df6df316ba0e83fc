using Ovend.Literature.Common;
using Ovend.Model;

namespace Ovend.Literature.LateJobs;

/// <summary>
/// Crauwels et al., section 6: a genetic algorithm on the chromosomes of <see cref="AlgorithmB"/>, in the four variants of table 4.
/// An iteration is one generation.
/// </summary>
internal sealed class LateGenetic(FamilyProblem problem, Variant variant, Run run)
{
    private static readonly Parameter Kind = Parameter.Choice(
        "variant", "S scales the fitness, I improves the last generation, L runs n more generations.", "GASI", "GA", "GAS", "GASL");

    private static readonly Parameter Population = Parameter.Whole("population", "Chromosomes in a generation.", "2n", 2, 10_000);
    private static readonly Parameter Generations = Parameter.Whole("generations", "How many to breed.", "2n; 3n for GASL", least: 0);
    private static readonly Parameter Scaling = Parameter.Real("scaling", "Copies of the fittest in the mating pool.", "1.9", 1, 10);
    private static readonly Parameter Sections = Parameter.Whole("sections", "Sections that a crossover exchanges.", "n/5", 0, 10_000);
    private static readonly Parameter SectionLength = Parameter.Whole("section-length", "Elements in a section.", "n/10");
    private static readonly Parameter Mutation = Parameter.Real("mutation", "The share of all elements that is flipped.", "0.001");

    private readonly string kind = variant.Text(Kind);
    private List<int> best = [];

    public static IReadOnlyList<Parameter> Parameters { get; } =
        [Kind, Population, Generations, Scaling, Sections, SectionLength, Mutation, Method.Runs];

    private bool IsFinished => best.Count == problem.Count || run.IsOverAfter(10 * problem.Count);

    public static Plan Solve(Problem problem, Variant variant, Run run) => new LateGenetic(new(problem), variant, run).Search();

    private Plan Search()
    {
        var (population, fitness) = Evaluate(FirstPopulation());
        var generations = variant.Whole(Generations, (kind == "gasl" ? 3 : 2) * problem.Count);
        for (var done = 0; done < generations && !IsFinished && fitness.Min() < fitness.Max() && run.TryIterate(); done++)
        {
            (population, fitness) = Evaluate(Offspring(population, fitness));
        }

        if (kind == "gasi")
        {
            var algorithmA = new AlgorithmA(problem, new(problem, run), run);
            foreach (var genes in population.TakeWhile(_ => !IsFinished))
            {
                Keep(algorithmA.Improve(AlgorithmB.Decode(problem, genes)));
            }
        }

        return problem.ToPlan(best);
    }

    private IEnumerable<bool[]> FirstPopulation()
    {
        var span = problem.Durations.Sum() + (problem.Setups.Sum() / 2.0);
        var tardiness = Math.Clamp(1 - (problem.Dues.Average(due => (double)due) / span), 0, 1);
        var dueRange = Math.Min(1, (problem.Dues[^1] - problem.Dues[0]) / span);
        return Enumerable.Range(0, variant.Whole(Population, 2 * problem.Count)).Select(member => member == 0
            ? AlgorithmB.Draw(problem, run.Random, earlyChance: 1, splitChance: 0)
            : AlgorithmB.Draw(problem, run.Random, 1 - tardiness, dueRange * tardiness));
    }

    /// <summary>Stops short, after at least one chromosome, when the search is finished.</summary>
    private (bool[][] Population, int[] Fitness) Evaluate(IEnumerable<bool[]> chromosomes)
    {
        var (population, fitness) = (new List<bool[]>(), new List<int>());
        foreach (var genes in chromosomes)
        {
            population.Add(genes);
            fitness.Add(Keep(AlgorithmB.Decode(problem, genes)).Count);
            if (IsFinished)
            {
                break;
            }
        }

        return ([.. population], [.. fitness]);
    }

    private bool[][] Offspring(bool[][] parents, int[] fitness)
    {
        var pool =
            Array.ConvertAll(MatingPool.Select(fitness, kind == "ga" ? null : variant.Real(Scaling)), member => parents[member].ToArray());
        run.Random.Shuffle(pool.AsSpan());
        var length = 2 * problem.Count;
        var sections = variant.Whole(Sections, Math.Max(1, problem.Count / 5));
        var sectionLength = Math.Clamp(variant.Whole(SectionLength, problem.Count / 10), 1, length);
        for (var pair = 1; pair < pool.Length && !run.IsOverAfter((long)sections * sectionLength); pair += 2)
        {
            for (var section = 0; section < sections; section++)
            {
                var start = run.Random.Next(length - sectionLength + 1);
                for (var gene = start; gene < start + sectionLength; gene++)
                {
                    (pool[pair - 1][gene], pool[pair][gene]) = (pool[pair][gene], pool[pair - 1][gene]);
                }
            }
        }

        for (var flips = Math.Round(variant.Real(Mutation) * pool.Length * length); flips > 0 && !run.IsOverAfter(1); flips--)
        {
            pool[run.Random.Next(pool.Length)][run.Random.Next(length)] ^= true;
        }

        return pool;
    }

    private List<int> Keep(List<int> solution)
    {
        best = solution.Count > best.Count ? solution : best;
        run.Report(problem.Count - best.Count);
        return solution;
    }
}
