using System.CommandLine;
using Ovend.Cli.Options;
using Ovend.Demo;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Hosting;

namespace Ovend.Cli;

/// <summary><c>ovend demo</c>: the real daemon and its embedded broker, with a simulated plant in fast time.</summary>
internal static class DemoCommand
{
    private const int PlantHoursASecond = 6;
    private const int Speed = PlantHoursASecond * 3600;

    private static readonly Option<string> For = CommandLine.Option("--for", "TIME", "How long to run, up to 1h. [default: 30s]");
    private static readonly Option<string> Seed = CommandLine.Option("--seed", "N", "Another number brings other lots. [default: 1]");

    public static Command Create()
    {
        var command = new Command("demo", "Watch the daemon run a simulated plant of three ovens, in fast time.") { For, Seed };
        command.SetAction((parsed, _) => RunAsync(
            parsed.Read(For, ReadLength, TimeSpan.FromSeconds(30)),
            parsed.Read(Seed, cell => cell.AsWholeNumber(0, int.MaxValue), 1)));
        return command.WithExamples("ovend demo", "ovend demo --for 5m --seed 2");
    }

    private static TimeSpan ReadLength(Cell cell) => Durations.ParseMs(cell.Text) is > 0 and <= Durations.HourMs and var ms
        ? TimeSpan.FromMilliseconds(ms)
        : throw new InputException("must be more than zero, and at most 1h");

    private static async Task<int> RunAsync(TimeSpan length, int seed)
    {
        var settings = DemoSettings.Create(Directory.CreateTempSubdirectory("ovend-demo-").FullName);
        Console.WriteLine($"""
            The ovend daemon runs a simulated plant of {settings.Plant.Ovens.Count} ovens, two shifts and few boards.
            A second is {PlantHoursASecond} hours, and nothing is loaded or unloaded at night.
            Watch it at {settings.Web.Url} or over MQTT at {settings.Mqtt.Address}.
            It ends in {length.TotalSeconds:0.#} s, or on Ctrl+C.

            """);

        // The plant's history ends at about the real present, where the audit commands will look for it.
        var clock = new FastClock(DateTimeOffset.UtcNow - ((length + TimeSpan.FromSeconds(2)) * Speed), Speed);
        var printer = new DemoPrinter(Console.Out, settings.TimeZone ?? TimeZoneInfo.Local);
        using var interrupt = new Interrupt();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt.Token);
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var host = new DaemonHost(settings) { Clock = clock, Search = printer.Search, OnStarted = started.SetResult };
        var daemon = host.RunAsync(stop.Token);
        using var plant = new DemoPlant(settings, clock, new(seed), printer);
        async Task RunPlantAsync()
        {
            await started.Task.WaitAsync(stop.Token);
            await plant.ConnectAsync(stop.Token);
            await plant.RunAsync(length * Speed, stop.Token);
        }

        var simulation = RunPlantAsync();
        await Task.WhenAny(daemon, simulation);
        await stop.CancelAsync();
        await daemon;
        await simulation.ConfigureAwait(interrupt.Token.IsCancellationRequested ? ConfigureAwaitOptions.SuppressThrowing : default);
        DemoSummary.Write(settings, Console.Out);
        return ExitStatus.Done;
    }
}
