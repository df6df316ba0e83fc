using System.CommandLine;

namespace Ovend.Benchmarks.SingleOven;

/// <summary>One job joins a planned queue. A warm start in a tenth of the time faces a cold one, and a cold one as hurried.</summary>
internal static class Replanning
{
    public static Command Create()
    {
        var (jobs, seed) = (Runs.Option("--jobs", 200, "The queue before the arrival."), Runs.Seed());
        var seconds = Runs.Option("--seconds", 1.0, "The processor time of a cold start.");
        var command = new Command("replan", "A warm start after one arrival, against a cold one.") { jobs, seconds, seed };
        command.SetAction(parsed => Run(parsed.GetValue(jobs), parsed.GetValue(seconds), parsed.GetValue(seed)));
        return command;
    }

    private static void Run(int jobs, double seconds, int seed)
    {
        var (full, tenth) = (Runs.For(seconds), Runs.For(seconds / 10));
        Runs.WarmUp();
        Runs.PrintHeader("Capacity", "Sizes", "Cold", "Warm, a tenth", "Cold, a tenth", "Warm is better, equal, worse");
        foreach (var (capacity, largest) in ((int, int)[])[(4, 1), (10, 1), (25, 1), (10, 10), (40, 15)])
        {
            var values = PaperProblems.Slacks.Select(slack =>
            {
                var after = PaperProblems.Draw(jobs + 1, capacity, slack, seed, largest: largest);
                var previous = Runs.Solve(after with { Jobs = [.. after.Jobs.Take(jobs)] }, full).Plan.Batches;
                return (
                    Cold: Runs.Solve(after, full).Plan.Value,
                    Warm: Runs.Solve(after, tenth with { Previous = previous }).Plan.Value,
                    Hurried: Runs.Solve(after, tenth).Plan.Value);
            }).ToList();
            var outcomes = ((int[])[-1, 0, 1]).Select(sign => values.Count(value => Math.Sign(value.Warm - value.Cold) == sign));
            Runs.PrintRow(
                $"{capacity}",
                largest == 1 ? "1" : $"1 to {largest}",
                $"{values.Sum(value => value.Cold)}",
                $"{values.Sum(value => value.Warm)}",
                $"{values.Sum(value => value.Hurried)}",
                string.Join(", ", outcomes));
        }
    }
}
