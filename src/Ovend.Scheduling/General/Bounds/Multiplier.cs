namespace Ovend.Scheduling.General.Bounds;

/// <summary>The price of breaking a rule that a relaxation has dropped. It moves by shares of itself, and so finds its scale.</summary>
internal struct Multiplier
{
    /// <summary>The weight of the newest excess in the running mean, which damps the swings of the subgradient.</summary>
    private const double Memory = 0.3;

    private const double MostExcess = 3;

    /// <summary>A price of nothing moves as if it were this share of the usual one.</summary>
    private const double Least = 0.05;

    public double Value;
    private double excess;

    /// <param name="broken">By how much the rule is broken, as a share of what it allows. Negative if it has room to spare.</param>
    public void Adjust(double broken, double pace, double usual)
    {
        excess += Memory * (broken - excess);
        Value = Math.Max(0, Value + (pace * Math.Clamp(excess, -MostExcess, MostExcess) * (Value + (Least * usual))));
    }
}
