using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace Ovend.Sparkplug;

/// <summary>Converts between a metric's value and the JSON of statuses and commands, by the data type that the birth declared.</summary>
internal static class MetricValues
{
    public static bool IsSupported(DataType type) => type != DataType.Unknown && Enum.IsDefined(type);

    /// <summary>Null if it is stale, or has no value of that type.</summary>
    public static JsonNode? Read(Metric metric, DataType type) => metric.IsStale ? null : type switch
    {
        // The schema has only unsigned integers, in which a negative one is its two's complement.
        DataType.Int8 => JsonValue.Create((sbyte?)metric.Integer),
        DataType.Int16 => JsonValue.Create((short?)metric.Integer),
        DataType.Int32 => JsonValue.Create((int?)metric.Integer),
        DataType.Int64 => JsonValue.Create((long?)metric.Integer),
        DataType.UInt8 or DataType.UInt16 or DataType.UInt32 or DataType.UInt64 or DataType.DateTime => JsonValue.Create(metric.Integer),
        DataType.Float when metric.FloatValue is { } number && float.IsFinite(number) => JsonValue.Create(number),
        DataType.Double when metric.DoubleValue is { } number && double.IsFinite(number) => JsonValue.Create(number),
        DataType.Boolean => JsonValue.Create(metric.BooleanValue),
        DataType.String or DataType.Text or DataType.Uuid => JsonValue.Create(metric.StringValue),
        DataType.StringArray when metric.BytesValue is { } bytes => new JsonArray(
            [.. Encoding.UTF8.GetString(bytes).Split('\0', StringSplitOptions.RemoveEmptyEntries).Select(text => JsonValue.Create(text))]),
        _ => null,
    };

    /// <summary>Null if that type cannot hold the value. Nothing is cut to fit: 48 hours in 16 bits would be 11.6.</summary>
    /// <param name="declared">The metric of the birth.</param>
    public static Metric? Write(JsonNode? value, Metric declared)
    {
        var metric = new Metric { Type = declared.Type };
        List<string> texts = value is JsonArray list ? [.. list.Select(item => $"{item}")] : value is null ? [] : [$"{value}"];
        return declared.Type switch
        {
            DataType.StringArray => metric with { BytesValue = Encoding.UTF8.GetBytes(string.Concat(texts.Select(text => text + '\0'))) },
            DataType.String or DataType.Text or DataType.Uuid => value is JsonArray && texts.Exists(text => text.Contains(','))
                ? null
                : metric with { StringValue = string.Join(',', texts) },
            _ when value is null => metric with { IsNull = true },
            _ when texts is [var text] && NumberOf(text) is { } number => WriteNumber(metric, number, declared.LongValue is not null),
            _ => null,
        };
    }

    /// <summary>An instant counts epoch milliseconds.</summary>
    private static decimal? NumberOf(string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
        : bool.TryParse(text, out var isSet) ? (isSet ? 1 : 0)
        : text.EndsWith('Z') && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, out var at) ? at.ToUnixTimeMilliseconds()
        : null;

    private static Metric? WriteNumber(Metric metric, decimal number, bool wasLong)
    {
        Metric? Whole(decimal least, decimal most, bool isLong) => !decimal.IsInteger(number) || number < least || number > most ? null
            : isLong ? metric with { LongValue = (ulong)(Int128)number }
            : metric with { IntValue = (uint)(Int128)number };
        return metric.Type switch
        {
            DataType.Int8 => Whole(sbyte.MinValue, sbyte.MaxValue, false),
            DataType.Int16 => Whole(short.MinValue, short.MaxValue, false),
            DataType.Int32 => Whole(int.MinValue, int.MaxValue, false),
            DataType.Int64 => Whole(long.MinValue, long.MaxValue, true),
            DataType.UInt8 => Whole(0, byte.MaxValue, false),
            DataType.UInt16 => Whole(0, ushort.MaxValue, false),
            DataType.UInt32 => Whole(0, uint.MaxValue, wasLong),
            DataType.UInt64 or DataType.DateTime => Whole(0, ulong.MaxValue, true),
            DataType.Float when Math.Abs((float)number - (double)number) < 0.5 => metric with { FloatValue = (float)number },
            DataType.Double => metric with { DoubleValue = (double)number },
            DataType.Boolean when number is 0 or 1 => metric with { BooleanValue = number == 1 },
            _ => null,
        };
    }
}
