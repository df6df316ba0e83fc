using Ovend.Control.Messages;
using Ovend.Formats.Errors;
using Ovend.Gateways;
using Ovend.Sparkplug;

namespace Ovend.Configuration;

/// <summary>Reads the settings of a running daemon again.</summary>
internal static class SettingsReload
{
    private static readonly string[] TakenUp =
        ["Ovens", "Families", "Staffing", "Boards", "Changeovers", "Planning:Objective", "Web:Tokens", "Mqtt:Logins"];

    /// <summary>Null if they came from no file. Tokens and logins hold at once, and the plant once the state machine has it.</summary>
    public static SettingsRead? ReadAgain(this Settings started)
    {
        try
        {
            // Of two reloads at once, the one that read the older file must not have the last word.
            lock (started.Credentials)
            {
                if (started.LoadAgain?.Invoke() is not { } found)
                {
                    return null;
                }

                started.Credentials.ReplaceWith(found.Credentials);
                return new(found.Plant) { NeedRestart = NeedRestart(started, found) };
            }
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
            .Where(name => !Array.Exists(TakenUp, part => $"{name}:".StartsWith($"{part}:", StringComparison.OrdinalIgnoreCase)))
            .Order(StringComparer.OrdinalIgnoreCase),
        .. started.Tags.Select(Describe).SequenceEqual(found.Tags.Select(Describe)) ? [] : (string[])["Ovens:Tags"],
        .. started.Writes.SequenceEqual(found.Writes) ? [] : (string[])["Ovens:Writes"],
        .. started.Devices.Select(Describe).SequenceEqual(found.Devices.Select(Describe)) ? [] : (string[])["Ovens:Sparkplug"],
    ];

    private static string Describe(OvenDevice device) => $"{device.Oven} {device.Address.Topic(Address.Data)} "
        + string.Join(' ', device.Read.Concat(device.Written).Select(one => $"{one.Field} {one.Name} {string.Join(' ', one.Values)}"));

    private static string Describe(Tag tag) => $"{tag} {string.Join(' ', tag.Values)} {string.Join(' ', tag.Good)}";
}
