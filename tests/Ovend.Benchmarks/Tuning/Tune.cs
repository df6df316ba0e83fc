using System.CommandLine;
using Ovend.Benchmarks.SingleOven;
using Ovend.Model;
using Ovend.Scheduling.Numerics;

namespace Ovend.Benchmarks.Tuning;

/// <summary>
/// Fits a parameter record on one set of trials, and judges it on another. Every record meets the same trials and search seeds (common
/// random numbers). Work is counted, not timed, so the machine's speed does not matter.
/// </summary>
internal static class Tune
{
    /// <summary>Of the logarithms, so the first generation tries about half to twice each value.</summary>
    private const double FirstDeviation = 0.7;

    public static Command Create()
    {
        var name = new Argument<string>("target").AcceptOnlyFromAmong([.. Target.All.Select(target => target.Name)]);
        var objective = Runs.Option("--objective", "max-lateness", "What to plan by.").AcceptOnlyFromAmong([.. Objective.Names]);
        var trials = Runs.Option("--trials", 56, "Streams or problems to fit on. As many others are held out.");
        var (jobs, iterations) = (Runs.Option("--jobs", 200, "In each trial."), Runs.Option("--iterations", 400, "For each search."));
        var population = Runs.Option("--population", 24, "Records tried in each generation.");
        var generations = Runs.Option("--generations", 30, "Of the cross-entropy method.");
        var distortion = Runs.Option("--distort", 1.0, "Starts with each default multiplied or divided by this, to test the fit.");
        var seed = Runs.Seed();
        var command = new Command("tune", "Fits a parameter record, and compares it with the defaults on held-out trials.")
        {
            name, objective, trials, jobs, iterations, population, generations, distortion, seed,
        };
        foreach (var option in (Option<int>[])[trials, jobs, iterations, population, generations, seed])
        {
            option.Validators.Add(result =>
            {
                if (result.GetValueOrDefault<int>() < 1)
                {
                    result.AddError($"{option.Name} must be at least 1.");
                }
            });
        }

        command.SetAction(parsed =>
        {
            var target = Target.All.First(target => target.Name == parsed.GetValue(name));
            var goal = Objective.Named(parsed.GetValue(objective)!);
            Trial[] Trials(int firstSeed) =>
            [
                .. Enumerable.Range(firstSeed, parsed.GetValue(trials))
                    .Select(seed => new Trial(goal, parsed.GetValue(jobs), parsed.GetValue(iterations), seed)),
            ];
            var training = RatioToDefaults(target, Trials(parsed.GetValue(seed)));
            var heldOut = RatioToDefaults(target, Trials(parsed.GetValue(seed) + parsed.GetValue(trials)));
            var (space, random) = (new ParameterSpace(target.Defaults(goal)), new SeededRandom(parsed.GetValue(seed)));
            var shift = Math.Log(parsed.GetValue(distortion));
            double[] start = [.. Enumerable.Range(0, space.Dimensions).Select(_ => random.Next(2) == 0 ? shift : -shift)];
            var means = CrossEntropyMethod
                .Means(start, FirstDeviation, parsed.GetValue(population), point => training(space.At(point)), random)
                .Take(parsed.GetValue(generations));
            Print(means.Prepend(start).Select(space.At), training, heldOut);
        });
        return command;
    }

    /// <summary>A record's total cost in the trials, as a share of that of the defaults. Below 1 is better.</summary>
    private static Func<object, double> RatioToDefaults(Target target, Trial[] trials)
    {
        var defaults = trials.Sum(trial => target.Cost(target.Defaults(trial.Objective), trial));
        return defaults > 0
            ? record => (double)(trials.Sum(trial => target.Cost(record, trial)) / defaults)
            : throw new InvalidOperationException("The defaults cost nothing in these trials. Raise --jobs or --trials.");
    }

    private static void Print(IEnumerable<object> generations, Func<object, double> training, Func<object, double> heldOut)
    {
        var records = new List<object>();
        Runs.PrintHeader("Generation", "Training cost / defaults");
        foreach (var record in generations)
        {
            Runs.PrintRow($"{records.Count}", $"{training(record):0.000}");
            records.Add(record);
        }

        Console.WriteLine($"\nFitted: {records[^1]}");
        Console.WriteLine($"Held-out cost / defaults: {heldOut(records[^1]):0.000} fitted, {heldOut(records[0]):0.000} at the start");
    }
}
