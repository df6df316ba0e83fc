using System.Text.RegularExpressions;

namespace Ovend.Input.Tables;

/// <summary>
/// Turns the rows under a header into the records of jobs. A row is a job, a fault, or passed over with a word to the user.
/// </summary>
internal static partial class JobTable
{
    /// <param name="rows">Standing on the header.</param>
    /// <param name="mark">What to go by if no number in the table gives its decimal mark away.</param>
    public static RecordList Read(TableHeader header, IEnumerator<TableRow> rows, DecimalMark mark, Action<string> warn)
    {
        var (jobs, passedOver, values) = (new List<TableRow>(), new List<int>(), 0);
        for (var isFirst = true; rows.MoveNext(); isFirst = false)
        {
            var row = rows.Current;
            if ((values += row.Cells.Count) > Limits.Values)
            {
                throw Limits.TooManyValues();
            }

            if (IsRemark(row, header))
            {
                passedOver.Add(row.Number);
            }
            else if (!(isFirst && header.TakeUnits(row)))
            {
                jobs.Add(jobs.Count < Limits.Jobs ? row : throw Limits.TooManyJobs());
            }
        }

        if (passedOver.Count > 0)
        {
            warn($"passed over as a note, a total or a repeated header: row {string.Join(", ", passedOver.Take(10))}"
                + (passedOver.Count > 10 ? $" and {passedOver.Count - 10} more" : ""));
        }

        var shown = MarkShownBy(jobs, header) ?? mark;
        var numbers = jobs.ConvertAll(row => row.Number);
        return new(jobs.ConvertAll(row => Record(row, header, shown)), index => $"row {numbers[index]}");
    }

    private static bool IsRemark(TableRow row, TableHeader header) =>
        row.Cells is [{ Column: 0, Text: ['#', ' ', ..] }]
        || row.Cells.TrueForAll(cell => header[cell.Column].Field is null)
        || (IsTotal(row, header) && row.At(header.DueColumn) is null)
        || (row.At(header.IdColumn) == header[header.IdColumn].Name && row.At(header.DurationColumn) == header[header.DurationColumn].Name);

    private static bool IsTotal(TableRow row, TableHeader header) =>
        (row.At(header.IdColumn) ?? row.Cells[0].Text).TrimEnd(':').ToLowerInvariant()
            is "total" or "totals" or "subtotal" or "grand total" or "sum" or "summe" or "gesamt" or "totale" or "totaal";

    private static DecimalMark? MarkShownBy(List<TableRow> rows, TableHeader header)
    {
        var shown = DecimalMark.Unknown;
        foreach (var cell in rows.SelectMany(row => row.Cells))
        {
            if (cell.NumberAsId is null && header[cell.Column].Field is { } field && !JobReader.IsName(field)
                && cell.Text.AsSpan().ContainsAny(',', '.')
                && Numbers.MarkShownBy(WithoutUnit(cell.Text)) is not DecimalMark.Unknown and var mark)
            {
                shown = shown == DecimalMark.Unknown || shown == mark ? mark : DecimalMark.Doubtful;
            }
        }

        return shown == DecimalMark.Unknown ? null : shown;
    }

    private static string WithoutUnit(string text) => text[..(text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1)];

    private static FieldSet Record(TableRow row, TableHeader header, DecimalMark mark)
    {
        var fields = new FieldSet(JobReader.Vocabulary);
        if (row.Cells[^1].Column >= header.Row.Width)
        {
            fields.Refuse(new($"has {row.Cells[^1].Column + 1} cells, and the header only {header.Row.Width}; "
                + "put quotes around a value that holds the separator, or name the column"));
        }
        else if (IsTotal(row, header))
        {
            fields.Refuse(new("looks like a row of totals; delete it, or give the job another id"));
        }

        foreach (var cell in row.Cells)
        {
            var (name, field, unitMs) = header[cell.Column];
            if (field is null)
            {
                fields.Add(new UnknownField(name, cell.NumberAsId ?? cell.Text));
            }
            else if (field.Kind == FieldKind.Instant && fields.Find(field) is { } date && TimeOfDay().IsMatch(cell.Text))
            {
                // "Due date" and "Due time", side by side.
                fields.Replace(date, date with { Scalar = $"{date.Text} {cell.Text}" });
            }
            else
            {
                var text = JobReader.IsName(field) ? cell.NumberAsId ?? cell.Text : cell.Text;
                fields.Add(new Cell(field, name, unitMs, text) { Mark = cell.NumberAsId is null ? mark : DecimalMark.Point });
            }
        }

        return fields;
    }

    [GeneratedRegex(@"^[0-9]{1,2}(:[0-9]{2}|\s?[aApP]\.?[mM])")]
    private static partial Regex TimeOfDay();
}
