using System.CommandLine;
using Ovend.Configuration;

namespace Ovend.Cli.Options;

/// <summary>The option of every command that works on the daemon's settings.</summary>
internal static class ConfigOption
{
    public static Option<string> Option { get; } =
        CommandLine.Option("--config", "FILE", "The daemon's settings. [default: appsettings.json]");

    public static Settings Read(ParseResult parsed) => SettingsFile.Load(parsed.GetValue(Option));
}
