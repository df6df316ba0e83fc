namespace Ovend.Input.Tables;

/// <param name="Field">Null for a column that ovend does not use.</param>
internal sealed record TableColumn(string Name, Field? Field, long? UnitMs);

/// <summary>The row that names a job list's columns.</summary>
internal sealed class TableHeader
{
    /// <summary>Titles and notes may stand above it, on at most this many filled rows.</summary>
    public const int RowsSearched = 100;

    private readonly Dictionary<int, TableColumn> columns = [];

    private TableHeader(TableRow row)
    {
        Row = row;
        var names = new HashSet<string>();
        foreach (var cell in row.Cells)
        {
            var found = JobReader.Vocabulary.Find(cell.Text);
            var name = names.Add(cell.Text) || found is not null ? cell.Text : $"{cell.Text} ({Unnamed(cell.Column)})";
            columns.Add(cell.Column, new(name, found?.Field, found?.UnitMs));
        }

        (IdColumn, DurationColumn, DueColumn) = (IndexOf(JobReader.Id), IndexOf(JobReader.Duration), IndexOf(JobReader.Due));
    }

    public TableRow Row { get; }

    /// <summary>-1 if there is none, as for the next two.</summary>
    public int IdColumn { get; }

    public int DurationColumn { get; }

    public int DueColumn { get; }

    public bool IsComplete => IdColumn >= 0 && DurationColumn >= 0;

    public int KnownCount => columns.Values.Count(column => column.Field is not null);

    public TableColumn this[int index] =>
        columns.TryGetValue(index, out var column) ? column : columns[index] = new(Unnamed(index), null, null);

    /// <summary>
    /// Reads on to the first row that names an id and a duration. Failing that, gives the row that comes closest, if any.
    /// </summary>
    public static TableHeader? Find(IEnumerator<TableRow> rows)
    {
        TableHeader? closest = null;
        for (var count = 0; count < RowsSearched && rows.MoveNext(); count++)
        {
            var header = new TableHeader(rows.Current);
            if (header.IsComplete)
            {
                return header;
            }

            closest = header.KnownCount > (closest?.KnownCount ?? 0) ? header : closest;
        }

        return closest;
    }

    public static InputException Missing(TableHeader? closest)
    {
        if (closest is null)
        {
            return new("no row names the columns of a job list; put a header like id, duration, due above the jobs");
        }

        var cure = closest.IdColumn < 0 ? "the job's id; name one id or Lot ID" : "the duration; name one duration or Duration (h)";
        var names = InputException.QuoteSome(closest.Row.Cells.Select(cell => cell.Text));
        return new($"row {closest.Row.Number}: none of the columns {names} is {cure}");
    }

    /// <summary>Takes the units from a row like <c>, h, -</c> under the names. False if it is no such row.</summary>
    public bool TakeUnits(TableRow row)
    {
        static long? UnitMs(string? text) => Durations.UnitMs(Vocabulary.Normalize(text ?? ""));

        if (UnitMs(row.At(DurationColumn)) is null || row.Cells.Exists(cell => cell.Text.Any(char.IsAsciiDigit)))
        {
            return false;
        }

        foreach (var cell in row.Cells)
        {
            if (this[cell.Column] is { Field.Kind: not FieldKind.Plain } column && UnitMs(cell.Text) is { } unitMs)
            {
                columns[cell.Column] = (column.UnitMs ?? unitMs) == unitMs
                    ? column with { UnitMs = unitMs }
                    : throw new InputException(
                        $"row {row.Number}: {column.Name}: the unit {InputException.Quote(cell.Text)} differs; keep one");
            }
        }

        return true;
    }

    private static string Unnamed(int index) => $"column {index + 1}";

    private int IndexOf(Field field) => Row.Cells.Find(cell => ReferenceEquals(columns[cell.Column].Field, field))?.Column ?? -1;
}
