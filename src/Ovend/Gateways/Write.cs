using System.Text.Json;
using System.Text.RegularExpressions;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;

namespace Ovend.Gateways;

internal enum Occasion
{
    Load,
    Cancel,
    Poll,
}

/// <summary>A command in a gateway's own shape.</summary>
internal sealed partial record Write(string Oven, Occasion On, string Topic, string Template)
{
    public static string[] FieldsOf(Occasion on) => on switch
    {
        Occasion.Load => ["action", "batchId", "jobs", "durationSeconds", "family", "temperature", "planId", "expiresAt"],
        Occasion.Cancel => ["action", "batchId"],
        _ => ["at"],
    };

    /// <summary>Refuses a template that names no field of the command, or that spoils its own JSON.</summary>
    public static string Checked(string template, Occasion on)
    {
        var fields = FieldsOf(on);
        if (Placeholder().Matches(template).Select(match => match.Groups[1].Value).Except(fields).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"{InputException.Quote(unknown)} is no field of that command; use one of {string.Join(", ", fields)}");
        }

        // A value brings its own quotes, and a lot's id must not be able to end up outside them.
        if (Placeholder().Replace(template, "\"x\"").TrimStart() is ['{' or '[', ..] and var sample)
        {
            InputException.At("with a value for each {{field}}, which takes no quotes around it", () => JsonInput.Parse(sample)).Dispose();
        }

        return template;
    }

    /// <summary>In one pass, so that a value which looks like a placeholder stays as it is.</summary>
    /// <param name="command">The JSON of the usual command.</param>
    public string Fill(string command)
    {
        using var fields = JsonDocument.Parse(command);
        return Placeholder().Replace(
            Template, match => fields.RootElement.TryGetProperty(match.Groups[1].Value, out var value) ? value.GetRawText() : "null");
    }

    [GeneratedRegex(@"\{\{\s*(\w+)\s*\}\}")]
    private static partial Regex Placeholder();
}
