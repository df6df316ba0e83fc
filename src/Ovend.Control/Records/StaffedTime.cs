using Ovend.Model;
using Ovend.Scheduling.Rules;

namespace Ovend.Control.Records;

/// <summary>What the staffed hours mean for the daemon's estimates and delays.</summary>
internal static class StaffedTime
{
    /// <summary>The first instant from this one on at which someone is there.</summary>
    public static long Staffed(this PlantOptions plant, long time) =>
        plant.Floor.Staffing is { } staffing ? new StaffedHours(staffing).Next(time) : time;

    /// <summary>When people have had this long to do something. A delay that runs out after they have left starts again.</summary>
    public static long AfterStaffed(this PlantOptions plant, long from, long delayMs)
    {
        var end = plant.Staffed(from) + delayMs;
        return plant.Staffed(end) is var back && back > end ? back + delayMs : end;
    }

    public static bool IsStaffedThroughout(this PlantOptions plant, long from, long to)
    {
        foreach (var window in plant.Floor.Staffing?.WindowsFrom(from) ?? [new Window(from, to)])
        {
            if (window.From > from || window.To >= to)
            {
                return window.From <= from;
            }

            from = Math.Max(from, window.To);
        }

        return false;
    }
}
