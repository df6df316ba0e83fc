using System.Text;
using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;

namespace Ovend.Formats.Tables;

/// <summary>
/// Turns the rows under a header into the records of jobs. A row is a job, a fault, or passed over with a word to the user.
/// </summary>
internal static class JobTable
{
    /// <param name="rows">Standing on the header.</param>
    /// <param name="mark">What to go by if no number in the table gives its decimal mark away.</param>
    public static RecordList Read(TableHeader header, IEnumerator<TableRow> rows, DecimalMark mark, Action<string> warn)
    {
        using var reader = new JobRows(mark);
        var (jobs, numbers, remarks) = (new List<FieldSet>(), new List<int>(), new Remarks(header.Titles));
        RowList passedOver = new(), hidden = new(), struck = new(), withoutFamily = new(), captions = new();
        var (values, bytes, headers, isUnderHeader, hasFamily) = (0, 0L, 0, true, false);
        WarnOfHeader(header, warn);
        header.Titles.ToList().ForEach(title => captions.Add(title, when: !header.Has(JobReader.Family) && NamesRecipe(title)));
        while (rows.MoveNext())
        {
            var row = rows.Current;

            // A workbook can repeat one long text in every cell at no cost.
            var length = row.Cells.Sum(cell => (long)Encoding.UTF8.GetByteCount(cell.Text));
            if ((values += row.Cells.Count) > Limits.Values || (bytes += length) > Limits.TextBytes)
            {
                throw values > Limits.Values ? Limits.TooManyValues() : Limits.TooMuchText();
            }

            if (Remarks.IsRule(row) || (isUnderHeader && header.TakeUnits(row)))
            {
                continue;
            }

            isUnderHeader = row.Texts.SequenceEqual(header.Row.Texts);

            // A second list below the first may have other columns and other units.
            if (!isUnderHeader && row.Cells.Count > 1 && !Remarks.HasDuration(row, header) && headers < TableHeader.RowsSearched
                && new TableHeader(row, header.Choices) is { IsComplete: true } other)
            {
                (header, isUnderHeader, headers) = (other, true, headers + 1);
                WarnOfHeader(header, warn);
            }

            if (isUnderHeader || remarks.IsOne(row, header))
            {
                passedOver.Add(row);
                captions.Add(row, when: !isUnderHeader && !header.Has(JobReader.Family) && NamesRecipe(row));
                continue;
            }

            jobs.Add(jobs.Count < Limits.Jobs ? reader.Read(row, header) : throw Limits.TooManyJobs());
            numbers.Add(row.Number);
            var family = jobs[^1].Find(JobReader.Family) ?? jobs[^1].Find(JobReader.Temperature);
            hidden.Add(row, when: row.IsHidden);
            struck.Add(row, when: row.CellAt(header.IdColumn) is { IsStruckThrough: true });
            withoutFamily.Add(row, when: hasFamily && family is null);
            hasFamily |= family is not null;
        }

        passedOver.Warn(warn, "passed over as a note, a total or a repeated header");
        captions.Warn(warn, "a recipe outside a column is not used, so its jobs may share a batch with others; add a Recipe column");
        hidden.Warn(warn, "hidden or filtered out, and read all the same; delete any that is not meant");
        struck.Warn(warn, "struck through, and read all the same; delete any that is not meant");
        withoutFamily.Warn(warn, "jobs without a recipe may share a batch; if the recipe above them is meant, fill it in");
        if (InputException.QuoteSome(reader.Markers) is not "" and var markers)
        {
            warn($"read as an empty cell: {markers}");
        }

        return new(jobs, index => $"row {numbers[index]}");
    }

    private static bool NamesRecipe(TableRow row) => RecipeHints.IsIn(row.Cells[0].Text);

    private static void WarnOfHeader(TableHeader header, Action<string> warn)
    {
        var above = new RowList();
        foreach (var title in header.Titles.Where(title => title.At(header.IdColumn) is not null && Remarks.HasDuration(title, header)))
        {
            above.Add(title);
        }

        above.Warn(warn, $"above the header in row {header.Row.Number}, and not read; move any job below it");
        foreach (var cell in header.Row.Cells)
        {
            if (header[cell.Column] is { Field: { } field } column && (column.IsGuess || cell.IsInHiddenColumn))
            {
                warn($"the {(cell.IsInHiddenColumn ? "hidden " : "")}column {InputException.Quote(column.Name)} is read as {field.Name}; "
                    + $"{Columns.Option} {field.Name}=HEADING names another");
            }
        }
    }
}
