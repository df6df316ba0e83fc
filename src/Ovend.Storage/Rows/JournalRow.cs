namespace Ovend.Storage.Rows;

/// <summary>One change of a job, a batch, an oven, a stock or an alarm.</summary>
internal sealed record JournalRow
{
    public const string Job = "job";
    public const string Batch = "batch";
    public const string Oven = "oven";
    public const string Stock = "stock";
    public const string Alarm = "alarm";

    public long Id { get; set; }
    public long At { get; set; }
    public string Kind { get; set; } = "";
    public string Subject { get; set; } = "";
    public string Cause { get; set; } = "";

    /// <summary>The row after the change, as JSON.</summary>
    public string Record { get; set; } = "";
    public string? AskedBy { get; set; }
    public string? Reason { get; set; }

    /// <summary>The message that it followed from; null for a timer or a plan.</summary>
    public long? MessageId { get; set; }

    /// <summary>The name of the asker's token. <see cref="AskedBy"/> is only their own word.</summary>
    public string? SignedInAs { get; set; }
}
