using System.CommandLine;
using System.Diagnostics;
using Dapper;
using Ovend.Tests.Daemon;

namespace Ovend.Benchmarks.Daemon;

/// <summary>What readings cost: in the time to answer an idle oven, in flushes of the disk, and in the size of the database.</summary>
internal static class ReadingCost
{
    private const int Hour = 3600;
    private const int Ovens = 50;

    public static Command Create()
    {
        var seconds = new Option<int>("--seconds") { DefaultValueFactory = _ => 20 };
        var command = new Command("readings", "Run 50 ovens with and without readings, and a burn of 168 hours. Needs strace.") { seconds };
        command.SetAction(parsed => RunAsync(TimeSpan.FromSeconds(parsed.GetValue(seconds))));
        return command;
    }

    private static async Task RunAsync(TimeSpan length)
    {
        using (var plant = await RunningDaemon.StartAsync(Ovens))
        {
            // By turns, so that both meet the same noise. The first round compiles the code.
            List<double>[] times = [[], []];
            for (var round = 0; round < 9; round++)
            {
                await using var readings = round % 2 == 0 ? plant.SendReadings() : null;
                var measured = await plant.TimeCommandsAsync(length / 4);
                times[round % 2].AddRange(round == 0 ? [] : measured);
            }

            var (with, without) = (times[0].Order().ElementAt(times[0].Count / 2), times[1].Order().ElementAt(times[1].Count / 2));
            Console.WriteLine($"Idle to load, median: {with:0.0} ms with readings, {without:0.0} without, ratio {with / without:0.00}");

            await using (plant.SendReadings())
            {
                var before = plant.ReadingsSent;
                var flushes = await CountFlushesAsync(plant.ProcessId, 3 * length);
                Console.WriteLine($"Flushes: {flushes} for {plant.ReadingsSent - before} readings");
            }
        }

        Console.WriteLine($"A burn of 168 hours adds {(BytesOfABurn(isMeasured: true) - BytesOfABurn(isMeasured: false)) / 1000} KB");
    }

    private static async Task<int> CountFlushesAsync(int processId, TimeSpan length)
    {
        string[] arguments = [$"{length.TotalSeconds:0}", "strace", "-f", "-e", "trace=fsync,fdatasync", "-p", $"{processId}"];
        using var trace = Process.Start(new ProcessStartInfo("timeout", arguments) { RedirectStandardError = true })!;
        var calls = await trace.StandardError.ReadToEndAsync();
        return calls.Contains("attached", StringComparison.Ordinal) ? calls.AsSpan().Count("sync(") : throw new IOException(calls);
    }

    /// <summary>A reading a second with noise, an hour's ramp, and three excursions of ten minutes.</summary>
    private static long BytesOfABurn(bool isMeasured)
    {
        var random = new Random(1);
        double Temperature(int second) => random.NextDouble() - 0.5
            + (second < Hour ? 25 + (102.0 * second / Hour) : second % (50 * Hour) < Hour / 6 ? 115 : 128);

        using var plant = new OneOvenPlant(isMeasured ? """ "ReadingGap": "10s", "Manual": true """ : """ "Manual": true """);
        plant.Add("A", "168h");
        plant.Say("idle");
        plant.Say("running");
        plant.Read(isMeasured ? 170 * Hour : 0, Temperature);
        plant.Say("done");
        if (isMeasured && plant.States != "A completed")
        {
            throw new InvalidOperationException("The lot did not complete.");
        }

        return plant.Database.ExecuteScalar<long>("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size");
    }
}
