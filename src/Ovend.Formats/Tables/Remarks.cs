using System.Buffers;
using System.Text.RegularExpressions;
using Ovend.Formats.Records;
using Ovend.Formats.Values;

namespace Ovend.Formats.Tables;

/// <summary>Tells the notes, footers and totals of a list from its jobs. A job with a gap in it is none of them.</summary>
internal sealed partial class Remarks(IReadOnlyList<TableRow> titles)
{
    private static readonly SearchValues<char> Strokes = SearchValues.Create("-=_+|:` ─═");
    private static readonly DecimalMark[] Marks = [DecimalMark.Point, DecimalMark.Comma];

    // A report repeats its title on every page, with another number.
    private readonly HashSet<string> titleOutlines = [.. titles.Select(Outline)];

    // The durations so far and since the last total, under each decimal mark, since that is not settled yet.
    private readonly decimal[] sums = new decimal[2 * Marks.Length];
    private int jobs;

    /// <summary>A line that is drawn with characters.</summary>
    public static bool IsRule(TableRow row) =>
        row.Cells.TrueForAll(cell => !cell.Text.AsSpan().ContainsAnyExcept(Strokes)) && row.Cells.Exists(cell => cell.Text.Length >= 3);

    public static bool HasDuration(TableRow row, TableHeader header) =>
        Length(row.CellAt(header.DurationColumn), DecimalMark.Point) is not null;

    public static bool IsCalledTotal(TableRow row, TableHeader header) => TotalWord().Match(Label(row, header)) is { Success: true } word
        && word.Value.Trim(' ', ':').Length == Label(row, header).Trim(' ', ':').Length;

    /// <summary>To be asked of each row in turn.</summary>
    public bool IsOne(TableRow row, TableHeader header)
    {
        var hasDue = row.At(header.DueColumn) is { } due && !EmptyMarkers.IsOne(due, JobReader.Due) && due.Any(char.IsDigit);
        if (IsTotal(row, header, hasDue))
        {
            sums.AsSpan(Marks.Length).Clear();
            return true;
        }

        if (row.Cells is [{ Column: 0, Text: ['#', ' ', ..] }] || row.Cells.TrueForAll(cell => header[cell.Column].Field is null)
            || IsNote(row, header, hasDue))
        {
            return true;
        }

        jobs++;
        for (var index = 0; index < sums.Length; index++)
        {
            sums[index] += Length(row.CellAt(header.DurationColumn), Marks[index % Marks.Length]) ?? 0;
        }

        return false;
    }

    private static string Outline(TableRow row) =>
        string.Concat(row.Cells.SelectMany(cell => cell.Text).Where(char.IsLetter).Take(Limits.IdLength));

    private static string Label(TableRow row, TableHeader header) => Start(row.At(header.IdColumn) ?? row.Cells[0].Text);

    private static string Start(string text) => Characters.Fold(text[..Math.Min(text.Length, 2 * Limits.IdLength)]);

    /// <summary>A bare number as it is, and any other duration in hours.</summary>
    private static decimal? Length(TableCell? cell, DecimalMark mark)
    {
        var text = cell is { Text.Length: <= Limits.IdLength } ? Characters.Fold(cell.Text) : "";
        var length = Numbers.TryParse(text, cell?.Format is null ? mark : DecimalMark.Point)
            ?? (Durations.TryParseExactMs(text, mark) / Durations.HourMs);
        return length is > -1e12m and < 1e12m ? length : null;
    }

    private static bool IsStamp(string text) =>
        !text.All(char.IsAsciiDigit) && WrittenDate.AtStartOf(Start(text)) is { Length: var end } && Start(text)[end..] is "" or [' ', ..];

    private bool IsNote(TableRow row, TableHeader header, bool hasDue) => (HasDuration(row, header), hasDue) switch
    {
        (true, _) when hasDue || header.DueColumn < 0 => false,
        (false, false) => FooterWord().IsMatch(Start(row.Cells[0].Text)) || FooterWord().IsMatch(Label(row, header))
            || (row.Cells is [var only] && (Sentence().IsMatch(Start(only.Text)) || IsStamp(only.Text))) || IsTitle(row),

        // With half of a job in it, the row's first cell may be a customer or a remark.
        var (hasDuration, _) => FooterWord().IsMatch(Label(row, header)) || (!hasDuration && IsTitle(row)),
    };

    private bool IsTitle(TableRow row) => Outline(row) is { Length: > 8 } outline && titleOutlines.Contains(outline);

    private bool IsTotal(TableRow row, TableHeader header, bool hasDue)
    {
        var (id, duration) = (row.At(header.IdColumn), row.CellAt(header.DurationColumn));

        // Sums of rounded numbers are a little off.
        bool AddsUp() => jobs > 0 && sums.Index().Any(sum =>
            Length(duration, Marks[sum.Index % Marks.Length]) is { } length && Math.Abs(length - sum.Item) <= sum.Item / 1000);

        if (hasDue)
        {
            return jobs > 1 && IsCalledTotal(row, header) && AddsUp();
        }

        if (TotalWord().IsMatch(Label(row, header)) || (id == $"{jobs}" && TotalWord().IsMatch(Start(row.Cells[0].Text))))
        {
            return true;
        }

        if ((id is null ? duration : row.CellAt(header.IdColumn)) is { IsSummary: true })
        {
            return true;
        }

        // Without a label, it holds only sums, and perhaps the number of jobs in the place of an id.
        return id is null
            ? AddsUp()
                || (jobs > 0 && duration is null && row.Cells.TrueForAll(cell => header[cell.Column].Field is null or { IsAmount: true }))
            : jobs > 1 && id == $"{jobs}" && header.DueColumn >= 0 && AddsUp();
    }

    [GeneratedRegex(
        """
        ^\*+\z | ^Σ
        | (^|\s) ((grand|sub|overall)[\s-]?)? (totals?|totale|totales|totaux|totais|totaal|sum|average|count|result)
          (\s(général|general|geral|generale|complessivo))? (\z|[\s:(])
        | (^|\s) ((gesamt|zwischen|end|teil)?(summe|ergebnis)|(ins)?gesamt|mittelwert|anzahl) (\z|[\s:(])
        | (^|\s) (somme|sous-total|moyenne|suma|promedio|somma|soma) (\z|[\s:(])
        | (^|\s) (jumlah(\s(besar|kecil|keseluruhan))?|tổng(\scộng)?|รวม|итого) (\z|[\s:(])
        | (総?合|总|總|総|小|共|累|集)\s?[計计] | ^[計计]\z | 汇总 | 總和 | 总和 | 加總 | (총\s?)?합\s?계 | 총\s?계 | 소\s?계 | 총합 | ^계\z
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex TotalWord();

    [GeneratedRegex(
        """
        (^|[\s(*-])
        ( printed|print\sdate|page|generated|exported|created|prepared|approved|checked|run\s(date|by|on)|report|end\sof
        | eof|end|ende|fin|confidential|notes?|source
        | rows?|records?|lots|jobs|items|entries|filters?|gedruckt|druckdatum|seite|erstellt|stand|datensätze|zeilen|hinweis|vertraulich
        | imprimé|édité|généré|lignes|impres[s]?o|generado|gerado|emitido|p[áa]gina|pág\.|registros|stampato|generato|righe|afgedrukt
        | dicetak|dijana|muka\ssurat|halaman
        ) (\z|[\s:)])
        | 打印 | 列印 | 印刷 | 出力 | 作成 | [制製]表 | [导匯][出] | [页頁] | ページ | 以上 | 備[考註] | 备注 | 인쇄 | 출력 | 작성 | 페이지 | 비고
        | [0-9]\s?[条筆笔件行건행]
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex FooterWord();

    // No lot is called so: three words of which two are made of letters, a label and its value, or a mark that starts a footnote.
    [GeneratedRegex(
        @"^(?=\S+\s+\S+\s+\S)(?=.*?\p{L}{2}\S*\s.*?\p{L}{2})|^[\p{L} ]{3,}:\s|^[*©※<]|^(//|--)|^\p{Lo}{6}", RegexOptions.ExplicitCapture)]
    private static partial Regex Sentence();
}
