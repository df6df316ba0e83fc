using System.Text;
using System.Text.Json;
using Ovend.Formats.Writing;

namespace Ovend.Mqtt.Messages;

/// <summary>
/// Cuts one of the daemon's JSON messages down to a size. Lists lose entries and explanations lose their ends; ids, states and times
/// stay whole, and so does each batch of a plan.
/// </summary>
internal static class Shortening
{
    /// <summary>Lists and texts shrink together: a text keeps this many characters for each entry that a list keeps.</summary>
    private const int CharactersAnEntry = 40;

    /// <summary>The payload if it fits; else its longest form that does; else its shortest form.</summary>
    public static string Fit(string payload, long mostBytes)
    {
        var wholeBytes = Encoding.UTF8.GetByteCount(payload);
        if (wholeBytes <= mostBytes)
        {
            return payload;
        }

        using var document = JsonDocument.Parse(payload);
        var root = document.RootElement;
        string Keeping(int entries) => root.ValueKind == JsonValueKind.Array
            ? JsonOutput.Write(json => WriteAlarms(json, root, entries))
            : JsonOutput.Object(json =>
            {
                WriteFields(json, root, entries);
                if (!root.TryGetProperty("shortened", out _))
                {
                    json.WriteBoolean("shortened", true);
                }
            });

        var (best, fits, tooMany) = (Keeping(0), 0, (int)Math.Max(mostBytes, 0));
        while (fits + 1 < tooMany)
        {
            // Doubling first, so that the work follows the limit and not the size of the whole.
            var entries = Math.Min((2 * fits) + 1, (fits + tooMany) / 2);
            var form = Keeping(entries);
            (best, fits, tooMany) = Encoding.UTF8.GetByteCount(form) <= mostBytes ? (form, entries, tooMany) : (best, fits, entries);
        }

        return Encoding.UTF8.GetByteCount(best) < wholeBytes ? best : payload;
    }

    private static void WriteFields(Utf8JsonWriter json, JsonElement message, int entries)
    {
        foreach (var field in message.EnumerateObject())
        {
            if (field.Value.ValueKind == JsonValueKind.Array)
            {
                var list = field.Value.EnumerateArray().AsEnumerable();
                list = field.Name == "batches" ? list.OrderBy(batch => batch.GetProperty("start").GetDateTimeOffset()) : list;
                json.WriteStartArray(field.Name);
                list.Take(entries).ToList().ForEach(entry => entry.WriteTo(json));
                json.WriteEndArray();
            }
            else if (field.Name is "reason" or "message" && field.Value.GetString() is { } text
                && text.Length > (long)entries * CharactersAnEntry)
            {
                var length = entries * CharactersAnEntry;
                json.WriteString(field.Name, $"{text[..(char.IsLowSurrogate(text[length]) ? length - 1 : length)]}…");
            }
            else
            {
                field.WriteTo(json);
            }
        }
    }

    /// <summary>The codes take turns, so that a thousand late jobs do not hide one short run. A list can say so only in an entry.</summary>
    private static void WriteAlarms(Utf8JsonWriter json, JsonElement list, int entries)
    {
        var kept = list.EnumerateArray().Index()
            .GroupBy(alarm => alarm.Item.GetProperty("code").GetString())
            .SelectMany(ofCode => ofCode.Index())
            .OrderBy(turn => turn.Index).Take(entries)
            .Select(turn => turn.Item).OrderBy(alarm => alarm.Index);
        json.WriteStartArray();
        foreach (var (_, alarm) in kept)
        {
            json.WriteStartObject();
            WriteFields(json, alarm, entries);
            json.WriteEndObject();
        }

        if (list.GetArrayLength() > 0)
        {
            json.WriteStartObject();
            json.WriteString("code", "more-alarms");
            json.WriteString("subject", "alarms");
            json.WriteString("message", "This list is shortened. Run ovend status.");
            json.WriteString("since", list[0].GetProperty("since").GetString());
            json.WriteBoolean("shortened", true);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
