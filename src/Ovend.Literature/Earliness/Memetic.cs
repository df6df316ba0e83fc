using Ovend.Literature.Common;
using Ovend.Model;

namespace Ovend.Literature.Earliness;

/// <summary>
/// Rafiee Parsa et al., section 4 (MA-VNS): a genetic algorithm on sequences whose every child goes through a short variable
/// neighbourhood search. The defaults are those of table 4. An iteration is one generation.
/// </summary>
internal sealed class Memetic(Problem problem, Variant variant, Run run)
{
    private static readonly Parameter Population = Parameter.Whole("population", "Chromosomes in a generation.", "50", 2, 10_000);
    private static readonly Parameter Crossover =
        Parameter.Real("crossover", "Children in a generation, as a share of the population.", "0.8");
    private static readonly Parameter Mutation = Parameter.Real("mutation", "The share of children in which two jobs are swapped.", "0.1");
    private static readonly Parameter Moves = Parameter.Whole("moves", "Steps of the neighbourhood search on each child.", "30", least: 0);
    private static readonly Parameter Generations = Parameter.Whole("generations", "How many to breed.", "1000", least: 0);

    private readonly Decoder decoder = new(problem);
    private readonly int count = problem.Jobs.Count;
    private readonly int size = variant.Whole(Population);
    private readonly int moves = variant.Whole(Moves);
    private readonly double mutation = variant.Real(Mutation);
    private readonly List<Chromosome> population = [];

    public static IReadOnlyList<Parameter> Parameters { get; } = [Population, Crossover, Mutation, Moves, Generations, Method.Runs];

    private Chromosome Elite => population.MinBy(member => member.Cost)!;

    // Asked once for each evaluation.
    private bool IsOver => run.IsOverAfter((long)count * count);

    public static Plan Solve(Problem problem, Variant variant, Run run) => new Memetic(problem, variant, run).Search();

    /// <summary>
    /// Section 4.4: a piece of the first parent stays in place, and the other jobs fill in around it in the second's order.
    /// </summary>
    public static int[] OrderCrossover(int[] first, int[] second, Range piece)
    {
        var isKept = new bool[first.Length];
        Array.ForEach(first[piece], job => isKept[job] = true);
        var others = Array.FindAll(second, job => !isKept[job]);
        return [.. others.AsSpan(..piece.Start), .. first.AsSpan(piece), .. others.AsSpan(piece.Start..)];
    }

    private Plan Search()
    {
        int[] longestFirst = [.. Enumerable.Range(0, count).OrderByDescending(job => problem.Jobs[job].Duration)];
        population.Add(decoder.Evaluate(longestFirst));
        if (!IsOver)
        {
            population.Add(decoder.Evaluate([.. Enumerable.Reverse(longestFirst)]));
        }

        FillAtRandom();
        for (var done = 0; done < variant.Whole(Generations) && run.TryIterate(); done++)
        {
            // Section 4.7: a generation in which no child replaces a parent starts the search afresh, but for its best member.
            if (!Breed())
            {
                var elite = Elite;
                population.Clear();
                population.Add(elite);
                FillAtRandom();
            }

            run.Report(Elite.Cost);
        }

        return decoder.ToPlan(Elite);
    }

    private void FillAtRandom()
    {
        while (population.Count < size && !IsOver)
        {
            population.Add(decoder.Evaluate(Sequences.Shuffled(count, run.Random)));
        }
    }

    /// <summary>Each child replaces its worse parent if it is better. Returns whether any did.</summary>
    private bool Breed()
    {
        var children = new List<(Chromosome Child, int Parent)>();
        for (var left = Math.Round(variant.Real(Crossover) * size); left > 0 && !IsOver; left--)
        {
            var (one, other) = (Tournament(), Tournament());
            var (better, worse) = population[one].Cost <= population[other].Cost ? (one, other) : (other, one);
            var (from, to) = run.Random.TwoPositions(count);
            var child =
                OrderCrossover(population[better].Sequence, population[worse].Sequence, Math.Min(from, to)..(Math.Max(from, to) + 1));
            if (run.Random.NextDouble() < mutation)
            {
                (from, to) = run.Random.TwoPositions(count);
                Sequences.Swap(child.AsSpan(), from, to);
            }

            children.Add((SearchNeighbourhoods(decoder.Evaluate(child)), worse));
        }

        var anyReplaced = false;
        foreach (var (child, parent) in children.Where(pair => pair.Child.Cost < population[pair.Parent].Cost))
        {
            (population[parent], anyReplaced) = (child, true);
        }

        return anyReplaced;
    }

    private int Tournament()
    {
        var (one, other) = run.Random.TwoPositions(population.Count);
        return population[one].Cost <= population[other].Cost ? one : other;
    }

    /// <summary>Section 4.6: adjacent swaps, swaps and inserts in turn, staying with one kind for as long as it does no harm.</summary>
    private Chromosome SearchNeighbourhoods(Chromosome current)
    {
        for (int step = 0, kind = 0; step < moves && !IsOver; step++)
        {
            int[] sequence = [.. current.Sequence];
            var from = run.Random.Next(count);
            var to = run.Random.Near(from, count, reach: kind == 0 ? 1 : count);
            while (kind == 1 && count > 3 && Math.Abs(to - from) == 1)
            {
                to = run.Random.Near(from, count, count);
            }

            if (kind == 2)
            {
                Sequences.Insert(sequence.AsSpan(), from, to);
            }
            else
            {
                Sequences.Swap(sequence.AsSpan(), from, to);
            }

            var neighbour = decoder.Evaluate(sequence);
            (current, kind) = neighbour.Cost <= current.Cost ? (neighbour, kind) : (current, (kind + 1) % 3);
        }

        return current;
    }
}
