using System.Runtime.InteropServices;
using System.Text.Json;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;

namespace Ovend.Formats.Records;

/// <summary>
/// One record, from a JSON object or a row, with its fields sorted into known and ignored. An empty field counts as absent.
/// </summary>
internal sealed class FieldSet(Vocabulary vocabulary)
{
    private const int MostIgnored = 1000;

    private readonly List<Cell> cells = [];
    private List<Field>? nulls;
    private List<Cell>? setAside;
    private InputException? refusal;

    public IReadOnlyList<Cell> Cells => cells;

    public IEnumerable<UnknownField> Unknown => ReadUnknown?.Invoke() ?? [];

    /// <summary>Those that <see cref="UnlessUnusable"/> could not read, each with its fault.</summary>
    public IReadOnlyList<Cell> SetAside => setAside ?? (IReadOnlyList<Cell>)[];

    /// <summary>Reads them from their source each time, since they may be most of a large file.</summary>
    public Func<IEnumerable<UnknownField>>? ReadUnknown { private get; set; }

    /// <summary>The names that the vocabulary lacks, and those that were set aside.</summary>
    public IReadOnlyList<string> Ignored =>
        [.. Unknown.Select(other => other.Name).Concat(SetAside.Select(cell => cell.Name)).Take(MostIgnored)];

    /// <summary>For a job in a file, whether the file names a field at all. If not, a refusal offers to map a heading.</summary>
    public Func<Field, bool>? HasHeading { get; init; }

    /// <param name="columns">Only for a job in a file.</param>
    public static FieldSet From(JsonElement json, Vocabulary vocabulary, Columns? columns = null)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            throw NotAnObject(vocabulary);
        }

        var (chosen, unknown) = (columns?.Among(json.EnumerateObject().Select(NameOf)) ?? Columns.None, (List<JsonProperty>?)null);
        var fields = new FieldSet(vocabulary) { HasHeading = columns is null ? null : _ => unknown is null };
        foreach (var property in json.EnumerateObject())
        {
            var name = NameOf(property);
            if (chosen.Find(name, vocabulary.Find(name)) is var (field, unitMs)
                && JsonInput.ScalarOf(property.Value) is var scalar && field.Takes(scalar))
            {
                fields.Add(new Cell(field, name, unitMs, scalar, property.Value));
            }
            else
            {
                (unknown ??= []).Add(property);
            }
        }

        unknown?.TrimExcess();
        fields.ReadUnknown = unknown is null ? null : () => unknown.Select(other => new UnknownField(other.Name, null, other.Value));
        fields.ApplyUnits();
        return fields;
    }

    /// <summary>Like <see cref="From"/>, but any fault waits until a field is read, so that it spoils only this record.</summary>
    public static FieldSet OrFaulty(JsonElement json, Vocabulary vocabulary, Columns? columns = null)
    {
        try
        {
            return json.ValueKind == JsonValueKind.Object
                ? From(json, vocabulary, columns)
                : new(vocabulary) { refusal = NotAnObject(vocabulary) };
        }
        catch (InputException fault)
        {
            return new(vocabulary) { refusal = fault };
        }
    }

    /// <param name="name">One that the vocabulary has.</param>
    public void Add(string name, string text) => Add(Cell.Of(vocabulary.Find(name)!.Value.Field, text));

    public void Add(Cell cell)
    {
        if (cell.Scalar is "")
        {
            if (cell.Json.ValueKind == JsonValueKind.Null && nulls?.Contains(cell.Field) != true)
            {
                (nulls ??= []).Add(cell.Field);
            }
        }
        else if (Find(cell.Field) is not { } first)
        {
            cells.Add(cell);
        }

        // Two names for one value, as in "id": 7, "lot": 7, leave no doubt.
        else if (first.Name == cell.Name || cell.Scalar is null || first.Scalar != cell.Scalar || first.UnitMs != cell.UnitMs)
        {
            var fault = $"{cell.Field.Name} is given twice, as {InputException.Quote(first.Name)} and {InputException.Quote(cell.Name)}; "
                + $"keep one{(HasHeading is null ? "" : $", or {Columns.Offer(cell.Field)}")}";
            if (cell.Field.MayBeSendersOwn)
            {
                cells[cells.IndexOf(first)] = first with { Fault = fault };
                cells.Add(cell);
            }
            else
            {
                refusal ??= new(fault);
            }
        }
    }

    /// <summary>Gives each duration the unit that another field holds for it. To be called once all the cells are there.</summary>
    public void ApplyUnits()
    {
        for (var index = 0; index < cells.Count; index++)
        {
            var cell = cells[index];
            if (cell.Field.Units.Count == 0 || cell.Field.Units.Select(Find).FirstOrDefault(found => found is not null) is not { } unit)
            {
                continue;
            }

            // In JSON, a loose unit beside durationHours may be that of anything else.
            var unitMs = UnitWords.InCell(unit.Scalar ?? "");
            var isOwn = unit.Field == cell.Field.Units[0] || (unit.Field.IsLooseUnit && unit.Json.ValueKind == JsonValueKind.Undefined);
            var fault = !cell.IsBare ? null
                : (cell.UnitMs ?? unitMs) is null ? "is not a unit of time; use seconds, minutes, hours or days"
                : isOwn && unitMs is not null && (cell.UnitMs ?? unitMs) != unitMs
                    ? $"is not the unit of {InputException.Quote(cell.Name)}; keep one"
                : null;
            refusal ??= fault is null ? null : new(
                $"{unit.Name}: {InputException.Quote(unit.Scalar ?? "")} {fault}"
                + (HasHeading is null ? "" : $", or leave that column out with {Columns.Option} {unit.Field.Name}="));
            cells[index] = cell with { UnitMs = cell.UnitMs ?? unitMs };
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
        : throw Missing(field);

    /// <param name="why">Like <c>, as the objective needs it</c>.</param>
    public InputException Missing(Field field, string why = "") =>
        new($"{field.Name} is missing; add it{why}{(HasHeading?.Invoke(field) == false ? $", or {Columns.Offer(field)}" : "")}");

    public T Optional<T>(Field field, Func<Cell, T> read, T otherwise) => Read(field, read, out var value) ? value : otherwise;

    /// <summary>Like <see cref="Optional"/>, but a value that cannot be read is set aside, and from then on counts as ignored.</summary>
    public T? UnlessUnusable<T>(Field field, Func<Cell, T?> read)
    {
        try
        {
            return Find(field) is { } cell ? Read(cell, read) : default;
        }
        catch (InputException fault)
        {
            (setAside ??= []).AddRange(cells.Where(cell => cell.Field == field).Select(cell => cell with { Fault = fault.Message }));
            cells.RemoveAll(cell => cell.Field == field);
            return default;
        }
    }

    /// <summary>Ignores from now on the fields that may be the sender's own. False if it has none.</summary>
    public bool SetAsideSendersOwn()
    {
        var own = cells.FindAll(cell => cell.Field.MayBeSendersOwn);
        setAside = own is [] ? setAside : [.. SetAside, .. own];
        cells.RemoveAll(own.Contains);
        return SetAside.Count + (nulls?.RemoveAll(field => field.MayBeSendersOwn) ?? 0) > 0;
    }

    /// <summary>The id to answer to, if the record has a usable one, whatever else is wrong with it.</summary>
    public string? IdOrNull(Field field) => InputException.OrDefault(Find(field), cell => cell?.AsId());

    private static string NameOf(JsonProperty property) => JsonMarshal.GetRawUtf8PropertyName(property).Length <= Limits.MessageBytes
        ? JsonInput.Text(property, static p => p.Name)
        : throw JsonInput.TooLong();

    private static InputException NotAnObject(Vocabulary vocabulary) =>
        new($"must be an object, in {{ }}, with fields such as \"{vocabulary.Fields[0].Name}\"");

    private static T Read<T>(Cell cell, Func<Cell, T> read) => cell.Fault is { } fault ? throw new InputException(fault) : read(cell);

    private bool Read<T>(Field field, Func<Cell, T> read, out T value)
    {
        if (refusal is not null)
        {
            throw refusal;
        }

        var cell = Find(field);
        try
        {
            value = cell is null ? default! : Read(cell, read);
            return cell is not null;
        }
        catch (InputException fault)
        {
            // A list's Size may be that of the package, and its Rev that of the part.
            var mayDiffer = HasHeading is not null && field.Kind == FieldKind.Plain && !JobReader.IsName(field);
            throw (mayDiffer ? new($"{fault.Message}; {Columns.Option} {field.Name}= leaves the column out") : fault).At(cell!.Name);
        }
    }
}
