using Ovend.Control.Messages;
using Ovend.Formats.Errors;

namespace Ovend.Configuration;

/// <summary>Reads the settings of a running daemon again.</summary>
internal static class SettingsReload
{
    private static readonly string[] OfThePlant = ["Ovens", "Families", "Staffing", "Boards", "Changeovers", "Planning:Objective"];

    /// <summary>Null if they came from no file.</summary>
    public static SettingsRead? ReadAgain(this Settings started)
    {
        try
        {
            return started.LoadAgain?.Invoke() is { } found ? new(found.Plant) { NeedRestart = NeedRestart(started, found) } : null;
        }
        catch (Exception fault) when (fault is InputException or IOException or UnauthorizedAccessException)
        {
            return new(null, fault.Message);
        }
    }

    private static string[] NeedRestart(Settings started, Settings found) =>
    [
        .. found.Written.Keys.Union(started.Written.Keys, StringComparer.OrdinalIgnoreCase)
            .Where(name => started.Written.GetValueOrDefault(name) != found.Written.GetValueOrDefault(name))
            .Where(name => !Array.Exists(OfThePlant, part => $"{name}:".StartsWith($"{part}:", StringComparison.OrdinalIgnoreCase)))
            .Order(StringComparer.OrdinalIgnoreCase),
    ];
}
