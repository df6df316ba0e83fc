namespace Ovend.Audit.Views;

/// <summary>What changes with every reading, and so is not announced as a change.</summary>
internal sealed record OvenTemperature(string Id, ReadingView? Reading, BurnCount? Burn);

/// <param name="Temperature">In °C. Null if the sensor gave none.</param>
/// <param name="Region"><c>inside</c>, <c>below</c> or <c>above</c> the band of the batch inside; null without one.</param>
internal sealed record ReadingView(decimal? Temperature, DateTime At, decimal AgeSeconds, bool IsStale, string? Region);

/// <param name="CountedSeconds">So far: the time at temperature if it is measured, else the time for which it has run.</param>
internal sealed record BurnCount(
    string BatchId, decimal CountedSeconds, decimal RequiredSeconds, bool IsMeasured, decimal? MinTemperature, decimal? MaxTemperature);
