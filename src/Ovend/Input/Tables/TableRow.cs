namespace Ovend.Input.Tables;

/// <summary>A cell that is not empty.</summary>
/// <param name="Column">Counted from 0.</param>
/// <param name="Text">Trimmed. A workbook's numbers, dates and durations are spelled out in one fixed way.</param>
internal sealed record TableCell(int Column, string Text)
{
    /// <summary>For a workbook's number, what its format makes of it as an id, like <c>007</c>. Null for text.</summary>
    public string? NumberAsId { get; init; }
}

/// <summary>A row of a CSV file or a sheet.</summary>
/// <param name="Number">As a spreadsheet shows it, from 1.</param>
/// <param name="Width">Its cells, the empty ones too.</param>
internal sealed record TableRow(int Number, List<TableCell> Cells, int Width)
{
    public string? At(int column) => Cells.Find(cell => cell.Column == column)?.Text;
}
