namespace Ovend.Control.Records;

/// <summary>The stock of a kind of board, as the settings or a request last set it.</summary>
/// <param name="InSettings">The count that the settings gave. When they give another, that one holds.</param>
internal sealed record StockRecord(string Id, int Count, int InSettings);
