using System.Xml;
using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;

namespace Ovend.Formats.Tables;

/// <summary>Reads a job list from the sheet of an XLSX workbook that has one, and names the sheets that it leaves.</summary>
internal static class Workbook
{
    public static bool IsOne(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] || IsCompoundFile(bytes);

    public static RecordList Read(ArraySegment<byte> bytes, InputFile file, Action<string> warn)
    {
        if (IsCompoundFile(bytes))
        {
            throw new InputException("is an old .xls workbook, or has a password; save it as .xlsx without one, or as CSV");
        }

        try
        {
            using var package = new Package(bytes);
            var book = new WorkbookParts(package);
            var sheet = Choose(book, file, warn);
            var place = PlaceOf(sheet);
            var jobs = InputException.At(place, () =>
            {
                using var rows = new SheetRows(book, sheet).WithMergedCells().GetEnumerator();
                var header = TableHeader.Find(rows, file.Columns);
                file.OnHeader?.Invoke(header?.Fields ?? []);
                return header is { IsComplete: true }
                    ? JobTable.Read(header, rows, DecimalMark.Unknown, warn)
                    : throw TableHeader.Missing(header);
            });
            return book.Sheets.Count == 1 ? jobs : jobs with { PlaceOf = index => $"{place}, {jobs.PlaceOf(index)}" };
        }
        catch (Exception fault) when (fault is XmlException or InvalidDataException or IOException or FormatException or OverflowException
            or ArgumentException or KeyNotFoundException or InvalidOperationException or NotSupportedException)
        {
            throw new InputException("is damaged, or not an XLSX workbook; save it again as .xlsx, or as CSV");
        }
    }

    private static bool IsCompoundFile(ReadOnlySpan<byte> bytes) => bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    private static string PlaceOf(Sheet sheet) => $"sheet {InputException.Quote(sheet.Name)}";

    private static string Names(IEnumerable<Sheet> sheets) => InputException.QuoteSome(sheets.Select(sheet => sheet.Name));

    private static Sheet Choose(WorkbookParts book, InputFile file, Action<string> warn)
    {
        if (file.Sheet is { } wanted)
        {
            return book.Sheets.Find(sheet => sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException($"has no sheet {InputException.Quote(wanted)}; choose one of {Names(book.Sheets)}");
        }

        var filled = book.Sheets.Select(sheet => (Sheet: sheet, Claim: ClaimOf(book, sheet, file.Columns)))
            .Where(sheet => sheet.Claim is not null).OrderByDescending(sheet => sheet.Claim).ToList();
        if (filled is [{ Claim: (true, true, true, _, _) } first, var second, ..] && first.Claim == second.Claim)
        {
            throw new InputException($"the sheets {Names([first.Sheet, second.Sheet])} both hold jobs; choose one with --sheet");
        }

        var chosen = filled is [{ Sheet.IsHidden: false } best, ..] ? best.Sheet
            : book.Sheets.Find(sheet => !sheet.IsHidden) ?? book.Sheets[0];
        foreach (var others in filled.Select(sheet => sheet.Sheet).Where(sheet => sheet != chosen).GroupBy(sheet => sheet.IsHidden))
        {
            warn($"only {PlaceOf(chosen)} is read, and not {(others.Key ? "the hidden " : "")}{Names(others)}; --sheet chooses another");
        }

        return chosen;
    }

    /// <summary>How well a sheet passes for the job list, the greater the better. Null if it is empty.</summary>
    private static (bool IsVisible, bool IsList, bool HasRows, bool IsSure, int Fields)? ClaimOf(
        WorkbookParts book, Sheet sheet, Columns columns) =>
        InputException.At<(bool, bool, bool, bool, int)?>(PlaceOf(sheet), () =>
        {
            using var rows = new SheetRows(book, sheet).AsStored().GetEnumerator();
            return TableHeader.Find(rows, columns) switch
            {
                null => null,
                { IsComplete: true } header => (!sheet.IsHidden, true, rows.MoveNext(), !header.IsGuess, 0),
                var header => (!sheet.IsHidden, false, false, false, header.KnownCount),
            };
        });
}
