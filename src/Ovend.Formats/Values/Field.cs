namespace Ovend.Formats.Values;

internal enum FieldKind
{
    Plain,
    Duration,
    Instant,
}

/// <summary>A field that ovend understands, with the other names that it goes by.</summary>
internal sealed record Field(string Name, FieldKind Kind = FieldKind.Plain, params string[] Synonyms)
{
    /// <summary>Whether something begins at this instant, so that a date alone is the start of that day and not its end.</summary>
    public bool Begins { get; init; }

    /// <summary>Whether it is a plain number, written with its source's decimal mark.</summary>
    public bool IsAmount { get; init; }

    /// <summary>The fields that may give its unit, of which the first that a record has counts.</summary>
    public IReadOnlyList<Field> Units { get; init; } = [];

    /// <summary>Whether its name is also used for other things, so that it counts only if it holds a unit of time.</summary>
    public bool IsLooseUnit { get; init; }

    /// <summary>Whether the first release ignored it, so that senders may use its name for their own ends.</summary>
    public bool MayBeSendersOwn { get; init; }

    public bool Takes(string? text) => !IsLooseUnit || (text is not null && UnitWords.InCell(text) is not null);
}

/// <summary>The fields of one kind of record, found by name in any letter case and with any punctuation.</summary>
internal sealed class Vocabulary
{
    private readonly Dictionary<string, Field> names = [];

    public Vocabulary(params Field[] fields)
    {
        Fields = fields;
        foreach (var field in fields)
        {
            foreach (var name in field.Synonyms.Prepend(field.Name))
            {
                names.Add(Normalize(name), field);
            }
        }
    }

    public IReadOnlyList<Field> Fields { get; }

    public static string Normalize(string name)
    {
        if (!name.AsSpan().ContainsAnyExceptInRange('a', 'z'))
        {
            return name;
        }

        var (plain, length) = (new char[name.Length], 0);
        foreach (var letter in name)
        {
            if (char.IsLetterOrDigit(letter))
            {
                plain[length++] = char.ToLowerInvariant(letter);
            }
        }

        return new(plain, 0, length);
    }

    /// <summary>
    /// The field that a name stands for, with the unit that it carries, as in <c>durationHours</c> or <c>Duration (h)</c>.
    /// </summary>
    public (Field Field, long? UnitMs)? Find(string name)
    {
        var plain = Normalize(name);
        if (names.TryGetValue(plain, out var exact))
        {
            return (exact, null);
        }

        foreach (var (stem, field) in names)
        {
            if (field.Kind == FieldKind.Plain || !plain.StartsWith(stem, StringComparison.Ordinal))
            {
                continue;
            }

            var suffix = plain[stem.Length..];
            suffix = suffix.StartsWith("in", StringComparison.Ordinal) ? suffix[2..] : suffix;
            if (field.Kind == FieldKind.Instant ? suffix is "utc" or "local" : suffix is "hhmm" or "hhmmss" or "hmm" or "hmmss")
            {
                return (field, null);
            }

            // "Due week" is a place in the calendar, not a count of weeks.
            var isCalendarPart = field.Kind == FieldKind.Instant && suffix is "week" or "day" or "hour" or "minute";
            if (!isCalendarPart && Durations.UnitMs(suffix) is { } unitMs && (suffix is "h" or { Length: > 1 } || EndsInLoneLetter(name)))
            {
                return (field, unitMs);
            }
        }

        return null;
    }

    /// <summary>A unit of one letter must stand apart, or "durations" would be in seconds and "released" in days.</summary>
    private static bool EndsInLoneLetter(string name) =>
        !char.IsLetter(name[^1]) || !char.IsLetter(name[^2]) || (char.IsLower(name[^2]) && char.IsUpper(name[^1]));
}
