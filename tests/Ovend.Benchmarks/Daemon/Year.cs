using System.CommandLine;
using System.Diagnostics;

namespace Ovend.Benchmarks.Daemon;

/// <summary>Whether the daemon's memory and its time for a message stay flat while its history grows.</summary>
internal static class Year
{
    private const long MonthMs = 730 * 3_600_000L;

    public static Command Create()
    {
        var months = new Option<int>("--months") { DefaultValueFactory = _ => 12 };
        var command =
            new Command("year", "Run the floor and its database through a simulated year of arrivals, month by month.") { months };
        command.SetAction(parsed => Run(parsed.GetValue(months)));
        return command;
    }

    private static void Run(int months)
    {
        // So that the first month does not pay for compiling the code.
        using (var rehearsal = new SteadyPlant())
        {
            rehearsal.Run(MonthMs);
        }

        using var plant = new SteadyPlant();
        Console.WriteLine("| Month | Jobs so far | Unfinished | Job, µs | Status, µs | Heap, MB | Resident, MB | File, MB |");
        Console.WriteLine("| ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
        for (var month = 1; month <= months; month++)
        {
            var (jobUs, statusUs) = plant.Run(MonthMs);
            var heapMb = GC.GetTotalMemory(forceFullCollection: true) / 1e6;
            using var process = Process.GetCurrentProcess();
            Console.WriteLine(
                $"| {month} | {plant.Jobs} | {plant.Unfinished} | {jobUs:0} | {statusUs:0} | {heapMb:0.0} | {process.WorkingSet64 / 1e6:0} "
                + $"| {plant.FileBytes / 1e6:0} |");
        }
    }
}
