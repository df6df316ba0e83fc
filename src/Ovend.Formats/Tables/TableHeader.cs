using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;

namespace Ovend.Formats.Tables;

/// <param name="Field">Null for a column that ovend does not use.</param>
internal sealed record TableColumn(string Name, Field? Field, long? UnitMs)
{
    /// <summary>Whether its heading is neither one of the field's own names nor the user's choice.</summary>
    public bool IsGuess { get; init; }
}

/// <summary>The row that names a job list's columns.</summary>
internal sealed class TableHeader
{
    /// <summary>Titles and notes may stand above it, on at most this many filled rows.</summary>
    public const int RowsSearched = 100;

    private const int MostKnown = 100;

    private readonly Dictionary<int, TableColumn> columns = [];
    private readonly List<Field> fields;
    private readonly ColumnChoice? lacking;

    public TableHeader(TableRow row, Columns choices)
    {
        (Row, Choices) = (row, choices);
        var seen = new HashSet<string>();
        var names = row.Cells.ConvertAll(
            cell => Shortened(cell.Text) is var name && seen.Add(name) ? name : $"{name} ({Unnamed(cell.Column)})");
        var chosen = choices.Among(names);
        foreach (var (cell, name) in row.Cells.Zip(names))
        {
            var found = chosen.Find(name, JobReader.Vocabulary.Find(Shortened(cell.Text)));
            columns.Add(cell.Column, new(name, found?.Field, found?.UnitMs));
        }

        GuessOthers(chosen);
        FindUnits(chosen);
        fields = [.. columns.Values.Select(column => column.Field).OfType<Field>()];
        if (fields.Count > MostKnown)
        {
            throw new InputException($"row {row.Number}: more than {MostKnown} columns name a job's fields; put each job in its own row");
        }

        lacking = choices.Lacking(choice => names.Exists(choice.Fits));
        (IdColumn, DurationColumn, DueColumn) = (IndexOf(JobReader.Id), IndexOf(JobReader.Duration), IndexOf(JobReader.Due));
    }

    public TableRow Row { get; }

    public Columns Choices { get; }

    /// <summary>The filled rows above it.</summary>
    public IReadOnlyList<TableRow> Titles { get; private set; } = [];

    /// <summary>-1 if there is none, as for the next two.</summary>
    public int IdColumn { get; }

    public int DurationColumn { get; }

    public int DueColumn { get; }

    public bool IsComplete => IdColumn >= 0 && DurationColumn >= 0 && lacking is null;

    public bool IsGuess => this[IdColumn].IsGuess || this[DurationColumn].IsGuess;

    public int KnownCount => fields.Count;

    public IEnumerable<(string Heading, Field? Field)> Fields =>
        Row.Cells.Select(cell => (this[cell.Column].Name, this[cell.Column].Field));

    public TableColumn this[int index] =>
        columns.TryGetValue(index, out var column) ? column : columns[index] = new(Unnamed(index), null, null);

    /// <summary>
    /// Reads on to the first row that names an id and a duration. Failing that, gives the row that comes closest, if any.
    /// </summary>
    public static TableHeader? Find(IEnumerator<TableRow> rows, Columns choices)
    {
        var (closest, titles) = ((TableHeader?)null, new List<TableRow>());
        for (var values = 0; titles.Count < RowsSearched && values < Limits.Jobs && rows.MoveNext(); values += rows.Current.Cells.Count)
        {
            var header = new TableHeader(rows.Current, choices) { Titles = titles };
            if (header.IsComplete)
            {
                return header;
            }

            titles.Add(rows.Current);
            closest = Closer(closest, header);
        }

        return closest;
    }

    /// <summary>The one that names more fields, else the one with more headings.</summary>
    public static TableHeader? Closer(TableHeader? one, TableHeader? other)
    {
        static (int, int) Closeness(TableHeader? header) => (header?.KnownCount ?? -1, header?.Row.Cells.Count ?? 0);
        return Closeness(other).CompareTo(Closeness(one)) > 0 ? other : one;
    }

    public static InputException Missing(TableHeader? closest)
    {
        if (closest is null || (closest.KnownCount == 0 && closest.lacking is null))
        {
            return new("no row names the columns of a job list; put a header like id, duration, due above the jobs, or name the columns "
                + $"with {Columns.Option} id=HEADING {Columns.Option} duration=HEADING or Input:Columns");
        }

        var cure = closest.lacking is { } choice ? $"{InputException.Quote(choice.Heading)}; correct {Columns.Option} {choice.Field.Name}"
            : closest.IdColumn < 0 ? $"the job's id; head one Lot ID, or {Columns.Offer(JobReader.Id)}"
            : $"the duration; head one Duration (h), or {Columns.Offer(JobReader.Duration)}";
        var names = InputException.QuoteSome(closest.Row.Cells.Select(cell => cell.Text));
        return new($"row {closest.Row.Number}: none of the columns {names} is {cure}");
    }

    public bool Has(Field field) => fields.Contains(field);

    /// <summary>Takes the units from a row like <c>, h, -</c> under the names. False if it is no such row.</summary>
    public bool TakeUnits(TableRow row)
    {
        if (UnitWords.InHeading($"({row.At(DurationColumn)})") is null || row.Cells.Exists(cell => cell.Text.Any(char.IsDigit)))
        {
            return false;
        }

        foreach (var cell in row.Cells)
        {
            if (this[cell.Column] is { Field.Kind: not FieldKind.Plain } column && UnitWords.InHeading($"({cell.Text})") is { } unitMs)
            {
                columns[cell.Column] = (column.UnitMs ?? unitMs) == unitMs
                    ? column with { UnitMs = unitMs }
                    : throw new InputException(
                        $"row {row.Number}: {column.Name}: the unit {InputException.Quote(cell.Text)} differs; keep one");
            }
            else if (this[cell.Column].Field == JobReader.Temperature && Temperatures.IsFahrenheit(cell.Text))
            {
                columns[cell.Column] = this[cell.Column] with { Name = $"{this[cell.Column].Name} (°F)" };
            }
        }

        return true;
    }

    private static string Unnamed(int index) => $"column {index + 1}";

    private static string Shortened(string name) =>
        name.Length <= Limits.IdLength ? name : name[..(Limits.IdLength - (char.IsLowSurrogate(name[Limits.IdLength]) ? 1 : 0))];

    private int IndexOf(Field field) => Row.Cells.Find(cell => ReferenceEquals(columns[cell.Column].Field, field))?.Column ?? -1;

    private void GuessOthers(Columns chosen)
    {
        var unused = Row.Cells.Where(cell => columns[cell.Column].Field is null).ToList();

        // A work order is not the id beside a heading like "Wafer lot".
        var lots = unused.Where(cell => cell.Text.Split(' ', '_').Any(word => word.StartsWith("lot", StringComparison.OrdinalIgnoreCase)))
            .Select(cell => cell.Column).ToHashSet();
        var guesses = unused.Select(cell => (cell.Column, Guess: Headings.Guess(cell.Text)))
            .Where(column => column.Guess?.Field != JobReader.Id || lots.Count == 0 || lots.Contains(column.Column))
            .OrderBy(column => column.Guess?.Rank).ToLookup(column => column.Guess?.Field);
        foreach (var (index, guess) in guesses.Select(rivals => rivals.First()))
        {
            // Of "Hours" and "Minutes", neither is the whole duration.
            if (guess is var (field, unitMs, _) && IndexOf(field) < 0 && !chosen.Chooses(field)
                && (field.Kind != FieldKind.Duration || guesses[field].Count() == 1))
            {
                columns[index] = new(columns[index].Name, field, unitMs) { IsGuess = true };
            }
        }
    }

    /// <summary>A column like <c>Unit</c> belongs to the column on its left, and else to the duration if that has none.</summary>
    private void FindUnits(Columns chosen)
    {
        if (chosen.Chooses(JobReader.DurationUnit) || chosen.Chooses(JobReader.AnyUnit)
            || IndexOf(JobReader.Duration) is not (>= 0 and var duration))
        {
            return;
        }

        foreach (var cell in Row.Cells)
        {
            var (column, left) = (columns[cell.Column], columns.GetValueOrDefault(cell.Column - 1)?.Field);
            if ((column.Field is null || column.Field == JobReader.AnyUnit) && Headings.AsUnit(cell.Text) is (true, var isOfTime))
            {
                var field = left == JobReader.MaxDuration && !isOfTime ? JobReader.MaxDurationUnit
                    : left == JobReader.Duration || isOfTime ? JobReader.DurationUnit
                    : left is { MayBeSendersOwn: false } || columns[duration].UnitMs is null ? JobReader.AnyUnit
                    : null;
                columns[cell.Column] = column with { Field = field };
            }
        }

        if (columns[duration].UnitMs is null && Row.At(duration + 1) is null)
        {
            columns[duration + 1] = new(Unnamed(duration + 1), JobReader.AnyUnit, null);
        }
    }
}
