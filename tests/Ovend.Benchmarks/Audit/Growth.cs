using System.CommandLine;
using Ovend.Benchmarks.SingleOven;
using Ovend.Storage.Files;
using Ovend.Tests.Audit;

namespace Ovend.Benchmarks.Audit;

/// <summary>What the database gains for each job that passes through a queue of 200, with a plan stored after every message.</summary>
internal static class Growth
{
    private const int Waiting = 200;

    private const string ThreeOvens = """
        "Families": [{"Id": "125C", "Setup": "1h"}, {"Id": "150C", "Setup": "2h"}, {"Id": "85C", "Setup": "3h"}],
        "Ovens": [{"Id": "oven-1", "Capacity": 6, "Handling": "1h"}, {"Id": "oven-2", "Capacity": 6, "Handling": "1h"},
            {"Id": "oven-3", "Capacity": 4, "Handling": "30m"}]
        """;

    public static Command Create()
    {
        var (jobs, seconds) =
            (Runs.Option("--jobs", 100, "How many pass through."), Runs.Option("--seconds", 0.05, "The time of a search."));
        var command = new Command("growth", "The database's growth for each job, with 200 waiting.") { jobs, seconds };
        command.SetAction(parsed =>
        {
            Runs.PrintHeader("Plant", "Plans a job", "KB a job", "Of that, plans");
            foreach (var capacity in (int[])[1, 2, 4, 25])
            {
                var oven = $$""" "Ovens": [{"Id": "oven-1", "Capacity": {{capacity}}}] """;
                Run($"One oven of {capacity}", oven, 1, parsed.GetValue(jobs), parsed.GetValue(seconds));
            }

            Run("Three ovens, three families, sizes 1 to 3", ThreeOvens, 3, parsed.GetValue(jobs), parsed.GetValue(seconds));
        });
        return command;
    }

    private static void Run(string name, string settings, int variety, int jobs, double seconds)
    {
        using var plant = new RecordedPlant(settings);
        plant.Search = Runs.For(seconds);
        var (random, sent) = (new Random(1), 0);
        var ovens = plant.Settings.Plant.Ovens.Select(oven => oven.Spec).ToList();

        // Due times spread over about the time that the queue takes, so that a new job can land anywhere in the plan.
        var queueHours = Waiting * 40.0 * (1 + variety) / 2 / ovens.Sum(oven => oven.Capacity);
        object Job() => new
        {
            id = $"LOT-2027-{++sent:000000}",
            durationHours = random.Next(8, 73),
            due = plant.GetUtcNow().AddHours(72 + (random.NextDouble() * queueHours * 1.5)),
            size = random.Next(1, variety + 1),
            family = plant.Settings.Plant.Floor.Setups.Keys.ElementAtOrDefault(random.Next(variety)),
        };

        void Pass(int count)
        {
            for (var last = sent + count; sent < last; plant.RunTo(plant.Now + 60_000))
            {
                if (sent - plant.Commanded.Sum(batch => batch.Jobs.Count) < Waiting)
                {
                    plant.Add(Job());
                }
                else
                {
                    plant.RunTo(plant.NextEnd ?? plant.Now + RecordedPlant.Hour);
                }
            }
        }

        (long All, long Plans, long PlanCount) Measure()
        {
            using var database = Database.OpenToRead(plant.Settings.DatabasePath);
            return Dapper.SqlMapper.QuerySingle<(long, long, long)>(database, """
                SELECT page_count * page_size,
                    (SELECT sum(length(layout) + length(ovens)) FROM plans) + (SELECT sum(length(batches)) FROM planned_runs),
                    (SELECT count(*) FROM plans)
                FROM pragma_page_count, pragma_page_size
                """);
        }

        plant.Add([.. Enumerable.Range(0, Waiting).Select(_ => Job())]);
        ovens.ForEach(oven => plant.Idle(oven.Id));
        Pass(25);
        var before = Measure();
        Pass(jobs);
        var after = Measure();
        Runs.PrintRow(
            name,
            $"{(after.PlanCount - before.PlanCount) / (double)jobs:0.0}",
            $"{(after.All - before.All) / 1000.0 / jobs:0.0}",
            $"{(after.Plans - before.Plans) / 1000.0 / jobs:0.0}");
    }
}
