using System.Text.Json;

namespace Ovend.Input;

/// <summary>A field that the vocabulary lacks, with its value as a table's text or as JSON.</summary>
internal sealed record UnknownField(string Name, string? Text, JsonElement Json = default);

/// <summary>
/// One record, from a JSON object or a row, with its fields sorted into known and ignored. An empty field counts as absent.
/// </summary>
internal sealed class FieldSet(Vocabulary vocabulary)
{
    private readonly List<Cell> cells = [];
    private List<UnknownField>? unknown;
    private List<Field>? nulls;
    private InputException? refusal;

    public IReadOnlyList<Cell> Cells => cells;

    public IReadOnlyList<UnknownField> Unknown => unknown ?? (IReadOnlyList<UnknownField>)[];

    /// <summary>The names that the vocabulary lacks.</summary>
    public IReadOnlyList<string> Ignored => unknown?.ConvertAll(other => other.Name) ?? (IReadOnlyList<string>)[];

    public static FieldSet From(JsonElement json, Vocabulary vocabulary)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            throw NotAnObject(vocabulary);
        }

        var fields = new FieldSet(vocabulary);
        foreach (var property in json.EnumerateObject())
        {
            fields.Add(JsonInput.Text(property, static p => p.Name), ScalarOf(property.Value), property.Value);
        }

        return fields;
    }

    /// <summary>Like <see cref="From"/>, but any fault waits until a field is read, so that it spoils only this record.</summary>
    public static FieldSet OrFaulty(JsonElement json, Vocabulary vocabulary)
    {
        try
        {
            return json.ValueKind == JsonValueKind.Object ? From(json, vocabulary) : new(vocabulary) { refusal = NotAnObject(vocabulary) };
        }
        catch (InputException fault)
        {
            return new(vocabulary) { refusal = fault };
        }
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
            Add(new UnknownField(name, json.ValueKind == JsonValueKind.Undefined ? scalar : null, json));
        }
        else if (scalar is not "")
        {
            Add(new Cell(field, name, unitMs, scalar, json));
        }
        else if (json.ValueKind == JsonValueKind.Null)
        {
            (nulls ??= []).Add(field);
        }
    }

    public void Add(UnknownField field) => (unknown ??= []).Add(field);

    public void Add(Cell cell)
    {
        if (Find(cell.Field) is not { } first)
        {
            cells.Add(cell);
        }

        // Two names for one value, as in "id": 7, "lot": 7, leave no doubt.
        else if (first.Name == cell.Name || cell.Scalar is null || first.Scalar != cell.Scalar || first.UnitMs != cell.UnitMs)
        {
            refusal ??= new(
                $"{cell.Field.Name} is given twice, as {InputException.Quote(first.Name)} and {InputException.Quote(cell.Name)}; keep one");
        }
    }

    public void Replace(Cell cell, Cell by) => cells[cells.IndexOf(cell)] = by;

    /// <summary>Makes the reading of any field fail.</summary>
    public void Refuse(InputException fault) => refusal ??= fault;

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

    /// <summary>Whether the field is given as JSON's <c>null</c> and has no value. Left out or empty, it is not.</summary>
    public bool IsNull(Field field) => nulls?.Contains(field) == true && Find(field) is null;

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

    private static InputException NotAnObject(Vocabulary vocabulary) =>
        new($"must be an object, in {{ }}, with fields such as \"{vocabulary.Fields[0].Name}\"");

    private bool Read<T>(Field field, Func<Cell, T> read, out T value)
    {
        if (refusal is not null)
        {
            throw refusal;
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
