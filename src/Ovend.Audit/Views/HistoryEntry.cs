namespace Ovend.Audit.Views;

/// <summary>One change of a job, a batch, an oven or an alarm.</summary>
internal sealed record HistoryEntry(long Id, DateTime At, string Kind, string Subject, string Event)
{
    /// <summary>After the change.</summary>
    public string? State { get; init; }

    public string? BatchId { get; init; }

    public string? Oven { get; init; }

    /// <summary>Who made the request that it followed from, by their own word.</summary>
    public string? By { get; init; }

    /// <summary>The name of their token, if it has one.</summary>
    public string? SignedInAs { get; init; }

    public string? Reason { get; init; }

    public string? Detail { get; init; }

    public long? MessageId { get; init; }
}

/// <param name="Before">Gives the entries ahead of these; null if there are none.</param>
internal sealed record HistoryPage(IReadOnlyList<HistoryEntry> Items, long? Before);
