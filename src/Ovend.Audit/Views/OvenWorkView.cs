namespace Ovend.Audit.Views;

/// <summary>All that someone who works at one oven needs to know.</summary>
/// <param name="Lots">Those to load or inside; with no batch, those that wait in the oven for their start or to be taken out.</param>
/// <param name="Next">Those of its next planned batch.</param>
internal sealed record OvenWorkView(
    DateTime At, OvenView Oven, IReadOnlyList<JobView> Lots, IReadOnlyList<JobView> Next, IReadOnlyList<AlarmView> Alarms)
{
    public bool IsManual { get; init; }

    public bool IsAdvised { get; init; }

    /// <summary>It takes time to heat, and no readings keep that time out of the count.</summary>
    public bool HasUnseenRamp { get; init; }

    /// <summary>The burn time at which the first of its lots passes its over-burn limit.</summary>
    public decimal? MostSeconds { get; init; }

    public EndedBatch? Last { get; init; }
}

/// <param name="Lots">As they are now.</param>
internal sealed record EndedBatch(string Id, string State, IReadOnlyList<JobView> Lots);

/// <param name="Lots">Those that are pending, with a split lot as one of its parts.</param>
/// <param name="Fault">Why they should not go in together; null if they may.</param>
internal sealed record ChoiceView(IReadOnlyList<JobView> Lots, string? Fault);
