namespace Ovend.Formats.Tables;

/// <summary>A cell that is not empty.</summary>
/// <param name="Column">Counted from 0.</param>
/// <param name="Text">Trimmed. A workbook's numbers, dates and durations are spelled out in one fixed way.</param>
internal sealed record TableCell(int Column, string Text)
{
    /// <summary>For a workbook's number, its format. Null for text.</summary>
    public CellFormat? Format { get; init; }

    /// <summary>Why its text is not its value, if it is not.</summary>
    public string? Fault { get; init; }

    /// <summary>Whether its formula sums up other cells, with or without a result.</summary>
    public bool IsSummary { get; init; }

    public bool IsInHiddenColumn { get; init; }

    public bool IsStruckThrough { get; init; }

    /// <summary>What it is as an id or another name, like <c>007</c> for a 7.</summary>
    public string AsName => Format?.AsName(Text) ?? Text;
}

/// <summary>A row of a CSV file or a sheet.</summary>
/// <param name="Number">As a spreadsheet shows it, from 1.</param>
/// <param name="Width">Its cells, the empty ones too. A sheet has as many as it can hold.</param>
internal sealed record TableRow(int Number, List<TableCell> Cells, int Width)
{
    public bool IsHidden { get; init; }

    public IEnumerable<(int Column, string Text)> Texts => Cells.Select(cell => (cell.Column, cell.Text));

    public TableCell? CellAt(int column) => Cells.Find(cell => cell.Column == column);

    public string? At(int column) => CellAt(column)?.Text;
}
