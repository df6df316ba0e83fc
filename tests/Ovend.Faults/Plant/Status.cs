using System.Text;

namespace Ovend.Faults.Plant;

/// <summary>What a controller says.</summary>
internal sealed record Status(string State)
{
    public string? BatchId { get; init; }

    public IReadOnlyList<string>? Jobs { get; init; }

    /// <summary>By the controller's clock, like <see cref="End"/>.</summary>
    public long? Date { get; init; }

    /// <summary>Of the batch, or of an outage.</summary>
    public long? End { get; init; }

    public long? CreditMs { get; init; }

    public long? BurnMs { get; init; }

    public Sample? Sample { get; init; }

    /// <summary>The truth behind it, which the daemon does not get: the run that it is about.</summary>
    public Run? Run { get; init; }

    public long SaidAt { get; init; }

    /// <summary>Counts the controller's statuses. A will has none.</summary>
    public int? Number { get; init; }

    public bool IsNews => State is not ("idle" or "down" or "offline");

    /// <summary>As a controller of this dialect writes it.</summary>
    /// <param name="wildEnd">What it gives as every end, as a PLC does with a field that was never set.</param>
    public string Text(OvenDesign dialect, string? wildEnd)
    {
        if (dialect.IsBareWord)
        {
            return State.ToUpperInvariant();
        }

        var text = new StringBuilder($"{{\"state\": \"{State}\"");
        void Add(string name, string? value) => text.Append(value is null ? "" : $", \"{name}\": {value}");

        Add("batchId", BatchId is not null ? $"\"{BatchId}\"" : dialect.PadsFields ? "0" : null);
        Add("jobs", Jobs is null ? null : $"[{string.Join(", ", Jobs.Select(id => $"\"{id}\"").Concat(Padding(dialect)))}]");
        Add("at", Write(Date, dialect) ?? (dialect.PadsFields ? "\"0000-00-00 00:00:00\"" : null));
        Add(IsNews ? "endsAt" : "until", End is null ? null : wildEnd ?? Write(End, dialect));
        Add("creditSeconds", CreditMs is { } ms ? $"{ms / Timeline.Second}" : null);
        Add("burnSeconds", BurnMs is { } burnMs ? $"{burnMs / Timeline.Second}" : null);
        Add("temperature", Sample?.Value ?? (dialect is { PadsFields: true, Thermal: null } && State == "down" ? "nan" : null));
        return text.Append('}').ToString();
    }

    private static string? Write(long? instant, OvenDesign dialect) => instant is not { } ms ? null : dialect.DateForm switch
    {
        DateForm.Seconds => $"{ms / Timeline.Second}",
        DateForm.Nanoseconds => $"{ms}000000",
        _ => $"\"{Timeline.Iso(ms)}\"",
    };

    private string[] Padding(OvenDesign dialect) => dialect.PadsFields && Jobs!.Count > 0 ? ["\"\"", "null"] : [];
}
