using Ovend.Control.Records;

namespace Ovend.Storage.Rows;

/// <summary>A stock of boards as it is stored: as columns, and as JSON in the journal. These names are the file's format.</summary>
internal sealed record StockRow
{
    public string Id { get; set; } = "";
    public int Count { get; set; }
    public int InSettings { get; set; }

    public static StockRow From(StockRecord stock) => new() { Id = stock.Id, Count = stock.Count, InSettings = stock.InSettings };

    public StockRecord ToRecord() => new(Id, Count, InSettings);
}
