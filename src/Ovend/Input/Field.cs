namespace Ovend.Input;

internal enum FieldKind
{
    Plain,
    Duration,
    Instant,
}

/// <summary>A field that ovend understands, with the other names that it goes by.</summary>
internal sealed record Field(string Name, FieldKind Kind = FieldKind.Plain, params string[] Synonyms);

/// <summary>The fields of one kind of record, found by name in any letter case and with any punctuation.</summary>
internal sealed class Vocabulary
{
    private readonly Dictionary<string, (Field Field, long? UnitMs)> names = [];

    public Vocabulary(params Field[] fields)
    {
        Fields = fields;
        foreach (var field in fields)
        {
            foreach (var name in field.Synonyms.Prepend(field.Name))
            {
                names.Add(Normalize(name), (field, null));
            }
        }
    }

    public IReadOnlyList<Field> Fields { get; }

    public static string Normalize(string name)
    {
        foreach (var letter in name)
        {
            if (letter is < 'a' or > 'z')
            {
                return string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
            }
        }

        return name;
    }

    /// <summary>The field that a name stands for, with the unit that it carries, as in <c>durationHours</c> or <c>Duration (h)</c>.</summary>
    public (Field Field, long? UnitMs)? Find(string name)
    {
        var plain = Normalize(name);
        if (names.TryGetValue(plain, out var found))
        {
            return found;
        }

        foreach (var (stem, (field, _)) in names)
        {
            if (field.Kind == FieldKind.Duration && plain.StartsWith(stem, StringComparison.Ordinal))
            {
                var unit = plain[stem.Length..];

                // A lone "s" must stand apart, or "durations" would be read as seconds.
                var plural = unit == "s" && name.EndsWith('s') && char.IsLetter(name[^2]);
                if (!plural && Durations.UnitMs(unit.StartsWith("in", StringComparison.Ordinal) ? unit[2..] : unit) is { } unitMs)
                {
                    return (field, unitMs);
                }
            }
        }

        return null;
    }
}
