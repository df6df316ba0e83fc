using System.Text.Json;

namespace Ovend.Input;

/// <summary>One field's value as it was sent.</summary>
/// <param name="Name">The sender's name for it.</param>
/// <param name="UnitMs">The unit that the name carries.</param>
/// <param name="Scalar">Its trimmed text; null for a list or an object.</param>
/// <param name="Json">Undefined unless it came from JSON.</param>
internal sealed record Cell(Field Field, string Name, long? UnitMs, string? Scalar, JsonElement Json = default)
{
    public string Text => Scalar ?? throw new InputException("must be one value, not a list or an object");

    public static Cell Of(Field field, string text) => new(field, field.Name, null, text.Trim());

    /// <summary>An id or a name: text or a number, kept as it was written.</summary>
    public string AsId()
    {
        var text = Text;
        return Json.ValueKind is JsonValueKind.True or JsonValueKind.False || text.Length == 0 ? throw new InputException("must be text or a number")
            : text.Length > Limits.IdLength ? throw new InputException($"has {text.Length} characters; shorten it to {Limits.IdLength}")
            : text.Any(char.IsControl) ? throw new InputException("holds a control character; use printable text")
            : text.Contains('\uFFFD') ? throw new InputException("holds a damaged character; send it as UTF-8")
            : text;
    }

    /// <summary>The number, or null if it is anything else.</summary>
    public decimal? TryNumber() =>
        Json.ValueKind == JsonValueKind.Number && Json.TryGetDecimal(out var number) ? number
        : Scalar is null ? null
        : Numbers.TryParse(Scalar);

    public decimal AsNumber(decimal least, decimal most) =>
        TryNumber() is { } number && number >= least && number <= most
            ? number
            : throw new InputException($"{InputException.Quote(Text)} is not a number from {least} to {most}");

    public int AsWholeNumber(int least, int most) =>
        TryNumber() is { } number && decimal.IsInteger(number) && number >= least && number <= most
            ? (int)number
            : throw new InputException($"{InputException.Quote(Text)} is not a whole number from {least} to {most}");

    public bool AsBoolean() => Text.ToLowerInvariant() switch
    {
        "true" or "1" or "yes" or "y" => true,
        "false" or "0" or "no" or "n" => false,
        _ => throw new InputException($"{InputException.Quote(Text)} is neither true nor false; write true, false, 1 or 0"),
    };

    /// <summary>The position in <paramref name="choices"/> of the one that it names.</summary>
    public int AsChoice(IReadOnlyList<string> choices)
    {
        var index = choices.Select(Vocabulary.Normalize).ToList().IndexOf(Vocabulary.Normalize(Text));
        return index >= 0 ? index : throw new InputException($"{InputException.Quote(Text)} is unknown; use one of {string.Join(", ", choices)}");
    }

    public T AsChoice<T>()
        where T : struct, Enum =>
        Enum.GetValues<T>()[AsChoice([.. Enum.GetNames<T>().Select(JsonNamingPolicy.KebabCaseLower.ConvertName)])];

    public IReadOnlyList<JsonElement> AsList() =>
        Json.ValueKind == JsonValueKind.Array ? [.. Json.EnumerateArray()] : throw new InputException("must be a list, in [ ]");

    /// <summary>A list of ids. One id on its own is a list of one.</summary>
    public IReadOnlyList<string> AsIds() =>
        Scalar is not null ? [AsId()] : [.. AsList().Select(item => (this with { Scalar = FieldSet.ScalarOf(item), Json = item }).AsId())];
}
