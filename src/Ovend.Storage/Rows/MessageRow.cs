namespace Ovend.Storage.Rows;

/// <summary>A message that was received or published.</summary>
internal sealed record MessageRow
{
    public const string In = "in";
    public const string Out = "out";

    public long Id { get; set; }
    public long At { get; set; }
    public string Direction { get; set; } = "";
    public string Topic { get; set; } = "";
    public string Payload { get; set; } = "";
    public string? Result { get; set; }
    public string? Reason { get; set; }

    /// <summary>Null unless it waits in the outbox.</summary>
    public bool? IsUrgent { get; set; }
}
