using System.CommandLine;
using System.Diagnostics;
using Ovend.Audit.Maintenance;
using Ovend.Benchmarks.SingleOven;
using Ovend.Cli.Audit;
using Ovend.Formats.Writing;
using Ovend.Tests.Audit;

namespace Ovend.Benchmarks.Audit;

/// <summary>The audit commands on a database and on one with ten times its history. Both have 200 jobs waiting.</summary>
internal static class LongHistory
{
    private const int Waiting = 200;
    private const int Capacity = 20;
    private const int Rounds = 31;

    public static Command Create()
    {
        var jobs = Runs.Option("--jobs", 10_000, "The finished jobs of the smaller database.");
        var command = new Command("history", "The audit commands on a short and on a long history.") { jobs };
        command.SetAction(parsed => Run(parsed.GetValue(jobs)));
        return command;
    }

    private static void Run(int jobs)
    {
        using var plant =
            new RecordedPlant($$""" "Ovens": [{"Id": "oven-1", "Capacity": {{Capacity}}}] """) { Search = new() { Iterations = 0 } };
        plant.Idle();
        var sent = 0;
        void Send(int count) => plant.Add(
            [.. Enumerable.Range(0, count)
                .Select(_ => new { id = IdOf(++sent), durationHours = 1, due = plant.GetUtcNow().AddHours(24) })]);

        // The queue is kept short on the way, as planning it would take most of the time.
        Sample GrowTo(int finished)
        {
            (string Job, long At)? middle = null;
            while (sent < finished)
            {
                var isMiddle = middle is null && sent >= finished / 2;
                Send(isMiddle ? Waiting : Capacity);
                middle = isMiddle ? (IdOf(sent), plant.Now + 1000) : middle;
                plant.RunTo(plant.Now + (RecordedPlant.Hour * (isMiddle ? Waiting / Capacity : 1)));
            }

            Send(Waiting + Capacity);
            var path = Path.Combine(plant.Folder, $"{finished}.db");
            Backup.Write(plant.Settings.DatabasePath, path);
            plant.RunTo(plant.Now + (RecordedPlant.Hour * ((Waiting / Capacity) + 1)));
            return new(path, middle!.Value.Job, Display.Utc(middle.Value.At));
        }

        Sample[] samples = [GrowTo(jobs), GrowTo(10 * jobs)];
        (string Name, Func<Sample, string[]> Arguments)[] questions =
        [
            ("status", _ => ["status"]),
            ("history --job", sample => ["history", "--job", sample.Job]),
            ("plan --at", sample => ["plan", "--at", sample.Time]),
            ("status --at", sample => ["status", "--at", sample.Time]),
            ("explain", sample => ["explain", sample.Job]),
        ];
        var root = new RootCommand();
        AuditCommands.AddTo(root, plant);
        Runs.PrintHeader(["Command", .. samples.Select(sample => $"{Path.GetFileNameWithoutExtension(sample.Path)} jobs, ms"), "Ratio"]);
        foreach (var (name, arguments) in questions)
        {
            double Time(Sample sample)
            {
                var parsed = root.Parse([.. arguments(sample), "--config", plant.SettingsPath, "--database", sample.Path]);
                var start = Stopwatch.GetTimestamp();
                parsed.Invoke(new() { Output = TextWriter.Null, EnableDefaultExceptionHandler = false });
                return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
            }

            var rounds = Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(samples, Time)).ToList();
            double Least(int sample) => rounds.Min(times => times[sample]);
            Runs.PrintRow($"`{name}`", $"{Least(0):0.0}", $"{Least(1):0.0}", $"{Least(1) / Least(0):0.00}");
        }
    }

    // Scattered, so that the indexes do not fill in order.
    private static string IdOf(int number) => $"LOT-{(uint)number * 2_654_435_761u:X8}";

    /// <param name="Job">One from the middle of the history, like <paramref name="Time"/>.</param>
    private sealed record Sample(string Path, string Job, string Time);
}
