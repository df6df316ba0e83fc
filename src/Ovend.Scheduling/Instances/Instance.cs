using Ovend.Model;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.Instances;

/// <summary>A problem with its jobs, ovens and families numbered. It never changes, so all threads share it.</summary>
internal sealed class Instance
{
    /// <param name="scaledAs">One that this is a part of, and whose costs must be comparable with its own.</param>
    public Instance(Problem problem, Instance? scaledAs = null)
    {
        (Problem, Floor) = (problem, new(problem.Floor, problem.Jobs, isForSearch: true));
        UnlimitedOven = new(new("", int.MaxValue), Floor, index: -1);
        Ovens = new BatchRules[problem.Ovens.Count];
        double handlings = 0, capacities = 0, durations = 0, weights = 0, sizes = 0;
        for (var index = 0; index < Ovens.Length; index++)
        {
            Ovens[index] = new(problem.Ovens[index], Floor, index);
            (handlings, capacities) = (handlings + Ovens[index].Handling, capacities + Ovens[index].Capacity);
            HasLastTimes |= problem.Ovens[index].AvailableUntil is not null;
        }

        (WeightScale, var weightsAreWhole) = WholeNumbers.ScaleFor((scaledAs?.Problem ?? problem).Jobs, job => job.Weight);
        Jobs = new JobData[problem.Jobs.Count];
        var (smallest, largest) = (new int[FamilyCount], Ovens.Select(oven => oven.Capacity).Append(0).Max());
        Array.Fill(smallest, int.MaxValue);
        for (var index = 0; index < Jobs.Length; index++)
        {
            var job = problem.Jobs[index];
            var (weight, totals) = ((double)(job.Weight * WeightScale), BatchTotals.Of(job, Floor.Families[job], BarredFor(job)));
            Jobs[index] = new(totals, job.Due ?? JobData.NoDue, weight, job.Hot, Floor.KindOf(job.Board));
            (durations, weights, sizes) = (durations + job.Duration, weights + weight, sizes + job.Size);
            ref var least = ref smallest[totals.Family];
            (CanShare, least) = (CanShare || (long)least + job.Size <= largest, Math.Min(least, job.Size));
            HotCount += job.Hot ? 1 : 0;
            HasBoards |= Jobs[index].Board != FloorRules.NoBoard;
        }

        MeanLength = scaledAs?.MeanLength ?? (durations / Jobs.Length) + (handlings / Ovens.Length);
        MeanWeight = scaledAs?.MeanWeight ?? (weights > 0 ? weights / Jobs.Length : 1);
        MeanCapacity = scaledAs?.MeanCapacity ?? capacities / Ovens.Length;
        JobsPerBatch = scaledAs?.JobsPerBatch ?? Math.Clamp(MeanCapacity * Jobs.Length / sizes, 1, Math.Max(1, Jobs.Length));

        // Each term's measure is whole by a scale of its own, and its weight makes up for the others.
        WholeNumbers ScaleOf(CostTerm row) => row.UsesWeights ? new(WeightScale, weightsAreWhole)
            : row.Shape == Shape.Changeover ? Floor.Changeovers.CostScale
            : new(1, true);
        var terms = problem.Objective.Terms.Select(term => (Row: CostTerm.Of(term.Criterion), term.Weight)).ToList();
        var termScale = WholeNumbers.ScaleFor(terms, term => term.Weight);
        ValueScale = termScale.Factor * terms.Max(term => ScaleOf(term.Row).Factor);
        ValuesAreWhole = termScale.IsExact && terms.TrueForAll(term => ScaleOf(term.Row).IsExact);
        Terms =
        [
            .. terms.Select(term => term.Row with { Weight = (double)(term.Weight * ValueScale / ScaleOf(term.Row).Factor) })
                .OrderByDescending(TickCost),
        ];
        UsesDue = problem.Objective.UsesDue();
    }

    public Problem Problem { get; }

    /// <summary>The one that weighs most comes first. It sets the search's scales, and so is called the leading term.</summary>
    public CostTerm[] Terms { get; }

    public bool UsesDue { get; }

    /// <summary>Whether the objective is one worst case, or a sum of terms that add up.</summary>
    public bool IsWorstCaseOrSum => Terms.Length == 1 || Array.TrueForAll(Terms, term => term.Shape != Shape.Worst);

    public JobData[] Jobs { get; }

    public BatchRules[] Ovens { get; }

    /// <summary>For putting a batch together before its oven is known. That oven must then be asked too.</summary>
    public BatchRules UnlimitedOven { get; }

    public FloorRules Floor { get; }

    public int FamilyCount => Floor.Families.Names.Count;

    /// <summary>Whether some job needs boards, which ties the ovens' times together.</summary>
    public bool HasBoards { get; }

    /// <summary>Whether some oven has a last usable time, so that jobs may have to be left out.</summary>
    public bool HasLastTimes { get; }

    /// <summary>Whether any two jobs could be in one batch.</summary>
    public bool CanShare { get; }

    public int HotCount { get; }

    /// <summary>A power of ten that makes the jobs' weights whole.</summary>
    public decimal WeightScale { get; }

    /// <summary>A power of ten that makes the objective's values whole, so that equal ones tie exactly in floating point.</summary>
    public decimal ValueScale { get; }

    /// <summary>False if some weight has too many decimal places for <see cref="ValueScale"/>.</summary>
    public bool ValuesAreWhole { get; }

    /// <summary>Of a batch of one job. The scale of the search's temperatures.</summary>
    public double MeanLength { get; }

    public double MeanWeight { get; }

    public double MeanCapacity { get; }

    /// <summary>How many jobs of the mean size fill the mean oven.</summary>
    public double JobsPerBatch { get; }

    /// <summary>The jobs are in the problem's order, so that one batch always reads the same.</summary>
    public Batch ToBatch(BatchRules oven, ReadOnlySpan<int> jobs, long start, long end)
    {
        var sorted = jobs.ToArray();
        Array.Sort(sorted);
        return new(Problem.Ovens[oven.Index].Id, start, end, Array.ConvertAll(sorted, job => Problem.Jobs[job].Id));
    }

    /// <summary>Whether floating point cannot have hidden a lower value than this.</summary>
    public bool IsExact(double value) => ValuesAreWhole && Math.Abs(value) < 1e15;

    /// <summary>About what the term charges a typical job for a tick.</summary>
    public double TickCost(CostTerm term) => term.Weight * term.Shape switch
    {
        Shape.Worst => 1,
        Shape.Step => MeanWeight / MeanLength,
        Shape.Burn => 1 / JobsPerBatch,
        Shape.Changeover => MeanChangeoverCost() / MeanLength / JobsPerBatch,
        _ => MeanWeight,
    };

    /// <summary>The weight of the term of a criterion; 0 if there is none.</summary>
    public double WeightOf(Criterion criterion) => Array.Find(Terms, term => term.Criterion == criterion).Weight;

    public BoardLedger NewLedger() => new(Floor, Problem.BoardsInUse);

    private double MeanChangeoverCost() =>
        Math.Max(1, (double)(Floor.Changeovers.CostScale.Factor * Problem.Floor.Changeovers.Average(pair => (decimal?)pair.Cost) ?? 0));

    private UInt128 BarredFor(Job job) => job.Ovens is null ? 0
        : Ovens.Length <= BatchRules.MostOvens ? Ovens.Aggregate(UInt128.Zero, (barred, oven) => barred | oven.BarOn(job))
        : throw new NotSupportedException($"Jobs can list their ovens only in a plant of up to {BatchRules.MostOvens}.");
}
