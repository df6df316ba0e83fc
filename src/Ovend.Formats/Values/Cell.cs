using System.Text.Json;
using System.Text.RegularExpressions;
using Ovend.Formats.Errors;
using Ovend.Model;

namespace Ovend.Formats.Values;

/// <summary>One field's value as it was sent.</summary>
/// <param name="Name">The sender's name for it.</param>
/// <param name="UnitMs">The unit that the name carries.</param>
/// <param name="Scalar">Its trimmed text; null for a list or an object.</param>
/// <param name="Json">Undefined unless it came from JSON.</param>
internal sealed partial record Cell(Field Field, string Name, long? UnitMs, string? Scalar, JsonElement Json = default)
{
    /// <summary>What its source uses for decimals.</summary>
    public DecimalMark Mark { get; init; }

    /// <summary>Why it cannot be read, where that was found before anything asked for it.</summary>
    public string? Fault { get; init; }

    public string Text => Scalar ?? throw new InputException("must be one value, not a list or an object");

    /// <summary>Its text for reading as a number, a time or a word, whatever keyboard it came from.</summary>
    public string Folded => Characters.Fold(Text);

    /// <summary>Whether, as a time, it has neither a unit nor a date of its own.</summary>
    public bool IsBare => Json.ValueKind == JsonValueKind.Number || Scalar is null || Numbers.LooksLikeOne(Folded);

    public static Cell Of(Field field, string text) => new(field, field.Name, null, text.Trim());

    /// <summary>An id or a name: text or a number, kept as it was written.</summary>
    public string AsId()
    {
        var text = Text;
        var fault =
            Json.ValueKind is JsonValueKind.True or JsonValueKind.False || text.Length == 0 ? "must be text or a number"
            : text.Length > Limits.IdLength && text.EnumerateRunes().Count() is > Limits.IdLength and var length
                ? $"has {length} characters; shorten it to {Limits.IdLength}"
            : HasControl(text) ? "holds a control character; use printable text"
            : text.Contains('\uFFFD') ? "holds a damaged character; send it as UTF-8"
            : text[0] == '#' && SpreadsheetError().IsMatch(text) ? $"'{text}' is a spreadsheet's error; mend the cell's formula"
            : text.Contains("E+", StringComparison.Ordinal) && Numbers.LooksLikeOne(text)
                ? $"'{text}' is a long number that has lost its last digits; store it as text"
            : null;
        return fault is null ? text : throw new InputException(fault);
    }

    /// <summary>The number, or null if it is anything else.</summary>
    public decimal? TryNumber() =>
        Json.ValueKind == JsonValueKind.Number && Json.TryGetDecimal(out var number) ? number
        : Scalar is null ? null
        : Numbers.TryParse(Folded, Mark);

    public decimal AsNumber(decimal least, decimal most) =>
        TryNumber() is { } number && number >= least && number <= most
            ? number
            : throw new InputException($"{InputException.Quote(Text)} is not a number from {least} to {most}");

    public int AsWholeNumber(int least, int most) =>
        TryNumber() is { } number && decimal.IsInteger(number) && number >= least && number <= most
            ? (int)number
            : throw new InputException($"{InputException.Quote(Text)} is not a whole number from {least} to {most}");

    public bool AsBoolean() => Folded.ToLowerInvariant() switch
    {
        // A spreadsheet saves its booleans in the language of its menus.
        "true" or "1" or "yes" or "y" or "x" or "wahr" or "ja" or "vrai" or "oui" or "verdadero" or "vero" or "waar"
            or "j" or "sí" or "si" or "sì" or "sim" or "verdadeiro" or "ya"
            or "是" or "はい" or "예" or "네" or "○" or "〇" or "✓" or "✔" => true,
        "false" or "0" or "no" or "n" or "falsch" or "nein" or "faux" or "non" or "falso" or "onwaar"
            or "nee" or "não" or "nao" or "tidak" or "否" or "いいえ" or "아니오" or "아니요" => false,
        _ when TryNumber() is (0 or 1) and var number => number == 1,
        _ => throw new InputException($"{InputException.Quote(Text)} is neither true nor false; write true, false, 1 or 0"),
    };

    /// <summary>The position in <paramref name="choices"/> of the one that it names.</summary>
    public int AsChoice(IReadOnlyList<string> choices)
    {
        var index = choices.Select(Vocabulary.Normalize).ToList().IndexOf(Vocabulary.Normalize(Text));
        return index >= 0
            ? index
            : throw new InputException($"{InputException.Quote(Text)} is unknown; use one of {string.Join(", ", choices)}");
    }

    public T AsChoice<T>()
        where T : struct, Enum =>
        Enum.GetValues<T>()[AsChoice([.. Enum.GetNames<T>().Select(JsonNamingPolicy.KebabCaseLower.ConvertName)])];

    public Objective AsObjective() => ObjectiveReader.Read(this);

    public IReadOnlyList<JsonElement> AsList(int most = Limits.Jobs) =>
        Json.ValueKind != JsonValueKind.Array ? throw new InputException("must be a list, in [ ]")
        : Json.GetArrayLength() > most ? throw new InputException($"has {Json.GetArrayLength()} entries; give at most {most} at a time")
        : [.. Json.EnumerateArray()];

    /// <summary>An entry of its list, as a value of the same field.</summary>
    public Cell Item(JsonElement item) => this with { Scalar = JsonInput.ScalarOf(item), Json = item };

    /// <summary>A list of ids. One id on its own is a list of one.</summary>
    public IReadOnlyList<string> AsIds() => Scalar is not null ? [AsId()] : [.. AsList().Select(item => Item(item).AsId())];

    /// <summary>The entries of a list, or the parts of a text like <c>oven-1, oven-2</c>.</summary>
    public IEnumerable<Cell> AsEntries(int most) => Scalar is null
        ? AsList(most).Select(Item)
        : Scalar.Split([',', ';', '|', '\n', '，', '、'], most, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(part => this with { Scalar = part });

    /// <summary>A weight or a cost, to six decimals.</summary>
    public decimal AsAmount(decimal most) => Numbers.Shortest(decimal.Round(AsNumber(0, most), 6));

    // A spreadsheet saves its errors in the language of its menus too, and a column that is too narrow as ####.
    [GeneratedRegex(@"^#(N/[AD]|NV|N/B|#{2,}|[¡¿]?[\p{Lu}/0_]{3,12}[!?])\z")]
    private static partial Regex SpreadsheetError();

    private static bool HasControl(ReadOnlySpan<char> text) =>
        text.ContainsAnyInRange('\0', '\u001F') || text.ContainsAnyInRange('\u007F', '\u009F');
}
