namespace Ovend.Audit.Views;

/// <summary>What the records show of one lot's burn-in.</summary>
/// <param name="CountedSeconds">What counted towards its present time. Of a split lot, the least that any part has had.</param>
/// <param name="Evidence">The weakest among its burns since it last began anew. Null while it has had none.</param>
/// <param name="Seal">That of the last entry that it rests on. Null if the file has no seals.</param>
internal sealed record CertificateView(
    string Id, string State, decimal RequiredSeconds, decimal CountedSeconds, string? Evidence, IReadOnlyList<BurnView> Burns, string? Seal)
{
    public long? SealedEntry { get; init; }

    /// <summary>When an upgrade sealed its first entries. Null if each was sealed as it was written.</summary>
    public DateTime? SealedLaterAt { get; init; }

    /// <summary>The first sign that its records were changed outside ovend. If there is one, the rest proves nothing.</summary>
    public string? Altered { get; init; }

    public required DateTime IssuedAt { get; init; }

    public required DateTime ReceivedAt { get; init; }

    public DateTime? CompletedAt { get; init; }

    public string? Family { get; init; }

    /// <summary>In °C.</summary>
    public decimal? Temperature { get; init; }

    public decimal? MaxDurationSeconds { get; init; }

    public string? Board { get; init; }

    public int? Quantity { get; init; }

    public long? Revision { get; init; }

    /// <summary>The split lot that it is a part of.</summary>
    public string? Lot { get; init; }

    public IReadOnlyList<PartView> Parts { get; init; } = [];

    public IReadOnlyList<HoldView> Holds { get; init; } = [];

    /// <summary>What else bears on it, in order: updates, requests, outages and alarms.</summary>
    public IReadOnlyList<LotEvent> Events { get; init; } = [];

    /// <summary>Archives that have its earlier history, and were not found.</summary>
    public IReadOnlyList<string> MissingArchives { get; init; } = [];
}

internal sealed record PartView(string Id, string State, int? Quantity, decimal RequiredSeconds, decimal CountedSeconds, string? Evidence);

/// <summary>One stay of a lot or a part in an oven, as the view <c>audit_burns</c> has it.</summary>
/// <param name="Outcome">The batch's state, or <c>taken-out</c>.</param>
/// <param name="RequiredSeconds">What the job still needed when it went in.</param>
/// <param name="CountedSeconds">The least of its counts. Null while it is inside, and if it was taken out.</param>
internal sealed record BurnView(
    string JobId, string BatchId, string Oven, string Outcome, DateTime StartedAt, DateTime? EndedAt, decimal? RequiredSeconds,
    decimal? CountedSeconds, string Evidence)
{
    public decimal? TimedSeconds { get; init; }

    public decimal? MeasuredSeconds { get; init; }

    public decimal? ReportedSeconds { get; init; }

    /// <summary>How much of it is in the job's total.</summary>
    public decimal InTotalSeconds { get; init; }

    /// <summary>Why none of it is.</summary>
    public string? NotInTotal { get; init; }

    public string? Family { get; init; }

    public decimal? Temperature { get; init; }

    /// <summary>The times between two spells of running.</summary>
    public IReadOnlyList<WindowView> Interruptions { get; init; } = [];

    public required CurveView Curve { get; init; }
}

/// <summary>An oven's readings during one stay. Temperatures are in °C.</summary>
/// <param name="Readings">Every one outside the band, and enough of the others to draw it.</param>
internal sealed record CurveView(
    DateTime From, DateTime To, decimal? MinTemperature, decimal? MaxTemperature, decimal? ReadingGapSeconds,
    IReadOnlyList<ExcursionView> Excursions, IReadOnlyList<GapView> Gaps, IReadOnlyList<CurvePoint> Readings);

internal readonly record struct CurvePoint(DateTime At, decimal Temperature);

/// <summary>From the first to the last of successive readings outside the band.</summary>
/// <param name="Kind"><c>above</c>, <c>below</c>, or <c>ramp</c> for below until it first reached the band.</param>
/// <param name="Extreme">The reading that was furthest from the band.</param>
internal sealed record ExcursionView(string Kind, DateTime From, DateTime To, decimal Extreme);

/// <param name="Kind"><c>no-readings</c>, or <c>no-value</c> if the sensor gave no temperature.</param>
internal sealed record GapView(string Kind, DateTime From, DateTime To);

/// <param name="Cause">An alarm's code, <c>request</c> or <c>withdrawn</c>.</param>
/// <param name="Ended">Null while it stands.</param>
internal sealed record HoldView(string Cause, LotEvent Began, LotEvent? Ended);

/// <param name="Subject">The lot, a part or a batch.</param>
/// <param name="Alarm">The code of the alarm that was raised or acknowledged.</param>
/// <param name="By">Who asked for it, by their own word.</param>
/// <param name="SignedInAs">The name of their token.</param>
internal sealed record LotEvent(
    long Entry, DateTime At, string Subject, string Event, string? Alarm, string? Detail, string? By, string? SignedInAs, string? Reason);
