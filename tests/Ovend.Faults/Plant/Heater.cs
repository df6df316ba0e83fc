using static Ovend.Faults.Timeline;

namespace Ovend.Faults.Plant;

/// <summary>An oven's true temperature, which moves at a steady rate to where its heater drives it.</summary>
internal sealed class Heater(Timeline time, ThermalDesign design)
{
    /// <summary>The one family that has a band.</summary>
    public const string Family = "hot";
    public const double Min = 120;
    public const double Max = 155;
    public const double Room = 25;

    private readonly List<(long From, long To)> inBand = [];
    private (long At, double Degrees) last = (Start, Room);
    private double setPoint = Room;
    private double error;

    public double Degrees => CatchUp();

    public static bool IsInBand(double? degrees) => degrees is >= Min and <= Max;

    public void Set(double degrees)
    {
        CatchUp();
        setPoint = degrees;
    }

    /// <summary>An element fails, or a relay sticks.</summary>
    public void Err(double byDegrees, long forMs)
    {
        CatchUp();
        error = byDegrees;
        time.After(forMs, () =>
        {
            CatchUp();
            error = 0;
        });
    }

    /// <summary>The parts of that time in which it was inside the band, in order.</summary>
    public List<(long From, long To)> InBand(long from, long to)
    {
        CatchUp();
        var stays = inBand.Where(stay => stay.To > from && stay.From < to);
        return [.. stays.Select(stay => (Math.Max(from, stay.From), Math.Min(to, stay.To)))];
    }

    public long InBandMs(long from, long to) => InBand(from, to).Sum(stay => stay.To - stay.From);

    private double CatchUp()
    {
        var ((since, from), target) = (last, setPoint == Room ? Room : setPoint + error);
        var msPerDegree = (target > from ? design.HeatMs : design.CoolMs) / 100.0;
        var mostDegrees = (time.Now - since) / msPerDegree;
        last = (time.Now, Math.Abs(target - from) <= mostDegrees ? target : from + (Math.Sign(target - from) * mostDegrees));

        long Passes(double degrees) => since + (long)(Math.Abs(Math.Clamp(degrees, Min, Max) - from) * msPerDegree);
        if (Math.Max(from, last.Degrees) >= Min && Math.Min(from, last.Degrees) <= Max)
        {
            var (enters, leaves) = (Passes(from), IsInBand(last.Degrees) ? time.Now : Passes(last.Degrees));
            if (inBand is [.., var stay] && stay.To == enters)
            {
                inBand[^1] = (stay.From, leaves);
            }
            else
            {
                inBand.Add((enters, leaves));
            }
        }

        return last.Degrees;
    }
}
