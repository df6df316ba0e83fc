using System.CommandLine;
using Ovend.Cli.Options;
using Ovend.Hosting;

namespace Ovend.Cli;

/// <summary><c>ovend run</c>: the daemon.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var command = new Command("run", "Run the daemon: hear jobs and ovens over MQTT, and command the batches.") { ConfigOption.Option };
        command.SetAction(async (parsed, stop) =>
        {
            await new DaemonHost(ConfigOption.Read(parsed)) { OwnsProcess = true }.RunAsync(stop);
            return ExitStatus.Done;
        });
        return command.WithExamples("ovend run", "ovend run --config config/three-ovens.json", "OVEND_Mqtt__Host=localhost ovend run");
    }
}
