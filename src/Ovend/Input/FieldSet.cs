using System.Text.Json;

namespace Ovend.Input;

/// <summary>One record, from a JSON object or a row, with its fields sorted into known and ignored. An empty field counts as absent.</summary>
internal sealed class FieldSet(Vocabulary vocabulary)
{
    private readonly List<Cell> cells = [];
    private List<string>? ignored;
    private InputException? clash;

    /// <summary>The names that the vocabulary lacks.</summary>
    public IReadOnlyList<string> Ignored => ignored ?? [];

    /// <summary>Whether some time in it has a unit or a date.</summary>
    public bool HasCalendarTimes => cells.Exists(cell => cell.Field.Kind != FieldKind.Plain && (cell.UnitMs is not null || !IsBare(cell)));

    public static FieldSet From(JsonElement json, Vocabulary vocabulary)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            throw new InputException($"must be an object, in {{ }}, with fields such as \"{vocabulary.Fields[0].Name}\"");
        }

        var fields = new FieldSet(vocabulary);
        foreach (var property in json.EnumerateObject())
        {
            fields.Add(JsonInput.Text(property, static p => p.Name), ScalarOf(property.Value), property.Value);
        }

        return fields;
    }

    public static string? ScalarOf(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object or JsonValueKind.Array => null,
        JsonValueKind.Null => "",
        JsonValueKind.String => JsonInput.Text(json, static j => j.GetString()).TrimEnd('\0').Trim(),
        _ => json.GetRawText(),
    };

    public void Add(string name, string? scalar, JsonElement json = default)
    {
        if (vocabulary.Find(name) is not var (field, unitMs))
        {
            (ignored ??= []).Add(name);
        }
        else if (scalar is not "")
        {
            if (Find(field) is { } first)
            {
                clash ??= new($"{field.Name} is given twice, as {InputException.Quote(first.Name)} and {InputException.Quote(name)}; keep one");
            }
            else
            {
                cells.Add(new(field, name, unitMs, scalar, json));
            }
        }
    }

    public Cell? Find(Field field)
    {
        foreach (var cell in cells)
        {
            if (ReferenceEquals(cell.Field, field))
            {
                return cell;
            }
        }

        return null;
    }

    public T Required<T>(Field field, Func<Cell, T> read) => Read(field, read, out var value)
        ? value
        : throw new InputException($"{field.Name} is missing; add it");

    public T Optional<T>(Field field, Func<Cell, T> read, T otherwise) => Read(field, read, out var value) ? value : otherwise;

    /// <summary>The id to answer to, if the record has a usable one, whatever else is wrong with it.</summary>
    public string? IdOrNull(Field field)
    {
        try
        {
            return Find(field)?.AsId();
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static bool IsBare(Cell cell) => cell.Json.ValueKind == JsonValueKind.Number || cell.Scalar is null || Numbers.LooksLikeOne(cell.Scalar);

    private bool Read<T>(Field field, Func<Cell, T> read, out T value)
    {
        if (clash is not null)
        {
            throw clash;
        }

        var cell = Find(field);
        try
        {
            value = cell is null ? default! : read(cell);
            return cell is not null;
        }
        catch (InputException fault)
        {
            throw fault.At(cell!.Name);
        }
    }
}
