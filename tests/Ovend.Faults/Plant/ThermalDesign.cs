using static Ovend.Faults.Timeline;

namespace Ovend.Faults.Plant;

/// <summary>How an oven with a <c>ReadingGap</c> heats and cools, and how its temperature is told.</summary>
/// <param name="HeatMs">For a hundred degrees, like <paramref name="CoolMs"/>.</param>
/// <param name="EveryMs">From one reading to the next.</param>
internal sealed record ThermalDesign(long HeatMs, long CoolMs, long EveryMs, long GapMs)
{
    /// <summary>The controller's timer runs only inside the band.</summary>
    public bool TimerWaits { get; init; }

    /// <summary>Its statuses carry the readings, and it has no topic for them.</summary>
    public bool IsOnStatuses { get; init; }

    public bool DatesReadings { get; init; }

    /// <summary>What the recorder's own clock gains in a second. Null if it has the controller's.</summary>
    public long? DriftMs { get; init; }

    /// <summary>While they cannot be sent.</summary>
    public bool KeepsReadings { get; init; }

    public static ThermalDesign Draw(Timeline time, OvenDesign oven)
    {
        var everyMs = time.Pick(6, 10, 16, 30) * Second;
        var heatMs = Second + time.Pick(0, oven.HandlingMs / 2, oven.HandlingMs, 40 * Second);
        return new(heatMs, time.Pick(5, 30, 120) * Second, everyMs, everyMs * time.Pick(3, 5) / 2)
        {
            TimerWaits = time.Chance(0.5),
            IsOnStatuses = !oven.IsBareWord && time.Chance(0.2),
            DatesReadings = time.Chance(0.7),
            DriftMs = time.Pick<long?>(null, null, null, 0, 0, -20, 20),
            KeepsReadings = time.Chance(0.7),
        };
    }
}
