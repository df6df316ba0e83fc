using System.CommandLine;
using Ovend.Benchmarks.SingleOven;
using Ovend.Model;
using Ovend.Scheduling.Search;
using Ovend.Simulation;

namespace Ovend.Benchmarks.ClosedLoop;

/// <summary>Look-ahead on and off, and the best rule, on the same streams. It counts work, so the machine does not matter.</summary>
internal static class LookingAhead
{
    public static Command Create()
    {
        var (jobs, seed) = (Runs.Option("--jobs", 200, "In each stream; three times as many in bursts."), Runs.Seed());
        var streams = Runs.Option("--streams", 12, "Of each kind, for the two plants in turn.");
        var iterations = Runs.Option("--iterations", 400, "For each search.");
        var objective = Runs.Option("--objective", "max-lateness", "What the daemon plans by.").AcceptOnlyFromAmong([.. Objective.Names]);
        var kinds = Runs.Option("--kind", "", "Only the kinds of stream whose name starts with this.");
        var command = new Command("look-ahead", "Look-ahead on against off, on streams of several kinds.")
        {
            objective, kinds, streams, jobs, iterations, seed,
        };
        command.SetAction(parsed =>
        {
            var goal = Objective.Named(parsed.GetValue(objective)!);
            var options = new SearchOptions { Iterations = parsed.GetValue(iterations) };
            Runs.PrintHeader(
                "Stream",
                "Objective: on / off",
                "on / best rule",
                "Total tardiness: on / off",
                "on / best rule",
                "Restagings a batch: on",
                "off");
            foreach (var kind in StreamKind.All.Where(kind => kind.Name.StartsWith(parsed.GetValue(kinds)!, StringComparison.Ordinal)))
            {
                var seeds = Enumerable.Range(parsed.GetValue(seed), parsed.GetValue(streams));
                Compare(kind, [.. seeds.Select(seed => Streams.Draw(kind, goal, parsed.GetValue(jobs), seed))], options);
            }
        });
        return command;
    }

    private static void Compare(StreamKind kind, Problem[] problems, SearchOptions options)
    {
        Outcome[] Play(Policy policy) => [.. problems.AsParallel().AsOrdered().Select(problem => Simulator.Run(problem, policy, options))];
        var (on, off) = (Play(Policy.Ovend), Play(Policy.Ovend with { LookAhead = false }));
        var rules = Policy.All.Where(policy => policy.Rule is not null).Select(Play).ToList();

        string[] Shares(Func<Outcome, int, decimal> measure)
        {
            var ours = on.Select(measure).Sum();
            var best = Enumerable.Range(0, problems.Length).Sum(stream => rules.Min(rule => measure(rule[stream], stream)));
            return [.. ((decimal[])[off.Select(measure).Sum(), best]).Select(theirs => theirs > 0 ? $"{ours / theirs:0.00}" : "-")];
        }

        static string Restagings(Outcome[] runs) =>
            $"{(double)runs.Sum(run => run.Restagings) / runs.Sum(run => run.Ran.Batches.Count):0.0}";
        var value = Shares((outcome, stream) => Streams.Value(problems[stream], outcome));
        var tardiness = Shares((outcome, _) => outcome.Measures.TotalTardiness);
        Runs.PrintRow([kind.Name, .. value, .. tardiness, Restagings(on), Restagings(off)]);
    }
}
