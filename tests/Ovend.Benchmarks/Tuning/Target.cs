using Ovend.Benchmarks.ClosedLoop;
using Ovend.Benchmarks.General;
using Ovend.Benchmarks.SingleOven;
using Ovend.Model;
using Ovend.Planning.Parameters;
using Ovend.Scheduling;
using Ovend.Scheduling.Search;
using Ovend.Simulation;

namespace Ovend.Benchmarks.Tuning;

/// <summary>What to generate a stream or a problem from, and how long each search on it may take.</summary>
internal sealed record Trial(Objective Objective, int Jobs, int Iterations, int Seed)
{
    public SearchOptions Search => new() { Iterations = Iterations, Seed = Seed };
}

/// <summary>A parameter record that <see cref="Tune"/> can fit.</summary>
/// <param name="Cost">What a trial costs with such a record. The same arguments must give the same cost, on any thread.</param>
internal sealed record Target(string Name, Func<Objective, object> Defaults, Func<object, Trial, decimal> Cost)
{
    public static IReadOnlyList<Target> All { get; } =
    [
        OfLookAhead("priority-rule", all => all.Rule, (all, rule) => all with { Rule = rule }),
        OfLookAhead("rollout-cost", all => all.Cost, (all, cost) => all with { Cost = cost }),
        OfLookAhead("selection", all => all.Selection, (all, selection) => all with { Selection = selection }),
        OfLookAhead("effort", all => all.Effort, (all, effort) => all with { Effort = effort }),
        Of("general-solver", _ => AnnealingParameters.Default, (record, trial) =>
            Solver.Solve(PlantProblems.Draw(trial.Jobs, 3, trial.Objective, trial.Seed), trial.Search with { Annealing = record }).Value),
        Of("single-oven-solver", _ => PortfolioParameters.Default, (record, trial) => Solver.Solve(
            PaperProblems.Draw(trial.Jobs, 10, slack: 0.5, trial.Seed, largest: 1 + (trial.Seed % 8)),
            trial.Search with { Portfolio = record }).Value),
    ];

    private static Target Of<T>(string name, Func<Objective, T> defaults, Func<T, Trial, decimal> cost)
        where T : notnull =>
        new(name, objective => defaults(objective), (record, trial) => cost((T)record, trial));

    private static Target OfLookAhead<T>(
        string name, Func<LookAheadParameters, T> get, Func<LookAheadParameters, T, LookAheadParameters> set)
        where T : notnull =>
        Of(
            name,
            objective => get(LookAheadParameters.For(objective)),
            (record, trial) => Simulate(set(LookAheadParameters.For(trial.Objective), record), trial));

    /// <summary>Any 14 seeds in a row give each kind of stream in each of the two plants.</summary>
    private static decimal Simulate(LookAheadParameters parameters, Trial trial)
    {
        var stream = Streams.Draw(StreamKind.All[trial.Seed % StreamKind.All.Count], trial.Objective, trial.Jobs, trial.Seed);
        return Streams.Value(stream, Simulator.Run(stream, Policy.Ovend with { Parameters = parameters }, trial.Search));
    }
}
