namespace Ovend.Web;

/// <summary>What a file of lots would change, or has changed.</summary>
/// <param name="Columns">Those of its header, or of the row that comes closest to one. None for JSON.</param>
/// <param name="Fields">All that a column can hold.</param>
internal sealed record LotsView(IReadOnlyList<ColumnView> Columns, IReadOnlyList<string> Fields, IReadOnlyList<string> Warnings)
{
    /// <summary>Why the file as a whole cannot be read.</summary>
    public string? Error { get; init; }

    /// <summary>Of all its lots, by result.</summary>
    public IReadOnlyDictionary<string, int> Counts { get; init; } = new Dictionary<string, int>();

    /// <summary>The first 1,000: the rejected, then the updated, the new and the unchanged.</summary>
    public IReadOnlyList<LotView> Lots { get; init; } = [];

    /// <summary>Stands for exactly this preview. Null if there is nothing to confirm.</summary>
    public string? Confirm { get; init; }
}

/// <param name="Field">Null if it is not used.</param>
internal sealed record ColumnView(string Heading, string? Field);

/// <param name="Values">The lot as it would then be, as text by field.</param>
/// <param name="Was">The values that an update replaces.</param>
/// <param name="Parts">How many jobs it is split into; 0 if it is not.</param>
internal sealed record LotView(
    string Place, string? Id, string Result, string? Reason, IReadOnlyDictionary<string, string> Values,
    IReadOnlyDictionary<string, string> Was, int Parts);
