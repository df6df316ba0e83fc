using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Demo;

/// <summary>The temperature in a simulated oven during one batch.</summary>
/// <param name="Ramp">From loading until it is at its set point.</param>
/// <param name="Fault">While its heater is out, if it ever is.</param>
internal sealed record DemoChamber(double SetPoint, Window Ramp, Window? Fault)
{
    public const double RoomTemperature = 23;

    private const double DeepestDrop = 30;

    public double TemperatureAt(long at)
    {
        var heated = Math.Clamp((at - Ramp.From) / (double)(Ramp.To - Ramp.From), 0, 1);
        var drop = Fault is { } fault && at > fault.From && at < fault.To
            ? DeepestDrop * Math.Sin(Math.PI * (at - fault.From) / (fault.To - fault.From))
            : 0;
        var ripple = 0.7 * Math.Sin(at * 2.3 / Durations.HourMs);
        return RoomTemperature + (heated * (SetPoint - RoomTemperature)) - drop + ripple;
    }
}
