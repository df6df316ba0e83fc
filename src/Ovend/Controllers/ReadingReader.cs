using System.Text.Json;
using Ovend.Control.Messages;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using static Ovend.Controllers.ControllerJson;

namespace Ovend.Controllers;

/// <summary>Reads an oven's readings: a bare number, an object, or a backlog of objects in an array.</summary>
internal static class ReadingReader
{
    private const string Form = "send a number, or an object like {\"temperature\": 125.4}";

    private static readonly Vocabulary Vocabulary = new(Temperature, Date);

    public static List<PlantEvent> Read(string oven, string text, Times times, Delivery delivery)
    {
        var dead = new ReadingHeard(oven, null) { Delivery = delivery };
        try
        {
            if (text.AsSpan().TrimStart()[0] is not ('{' or '['))
            {
                var cell = Cell.Of(Temperature, text.Trim().Trim('"', '\''));
                return [dead with { Temperature = InputException.OrDefault(cell, bare => (decimal?)Temperatures.Read(bare, [])) }];
            }

            using var document = Parse(text);
            return document.RootElement switch
            {
                { ValueKind: JsonValueKind.Object } one => [Read(dead, one, times)],
                var list when list.GetArrayLength() > Limits.Jobs => throw new InputException($"send at most {Limits.Jobs} in a message"),
                var list => [.. list.EnumerateArray().Select(one => Read(dead, one, times))],
            };
        }
        catch (InputException fault)
        {
            return [dead with { Fault = $"reading: {fault.Message}" }];
        }
    }

    private static ReadingHeard Read(ReadingHeard dead, JsonElement json, Times times)
    {
        if (json.ValueKind != JsonValueKind.Object || !json.EnumerateObject().Any(IsTemperature))
        {
            throw new InputException($"temperature is missing; {Form}");
        }

        var cells = CellsOf(json, Vocabulary);
        var reading = dead with { Temperature = ReadTemperature(cells, json) };
        try
        {
            var date = cells[Date].FirstOrDefault(cell => cell.Json.ValueKind != JsonValueKind.Null);
            return reading with { At = date is null ? null : ReadDate(date, times) is not 0 and var at ? at : null };
        }
        catch (InputException fault)
        {
            // Taken as undated, a backlog would pass for the present.
            return reading with { Fault = $"reading: at: {fault.Message}" };
        }
    }

    private static bool IsTemperature(JsonProperty property) => Vocabulary.Find(NameOf(property))?.Field == Temperature;
}
