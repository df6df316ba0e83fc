using System.Globalization;
using static Ovend.Faults.Timeline;

namespace Ovend.Faults.Plant;

internal enum SensorFault
{
    None,
    Dead,
    Silent,
    StuckDate,

    /// <summary>Its readings cannot be sent, though the controller's statuses can.</summary>
    CutOff,
}

/// <summary>One reading, with the true time at which it was taken.</summary>
/// <param name="Degrees">Null from a dead sensor.</param>
/// <param name="Date">By its sender's clock.</param>
internal sealed record Sample(long TakenAt, double? Degrees, long? Date)
{
    public string Value => Degrees?.ToString("0.00", CultureInfo.InvariantCulture) ?? "null";

    public string Text => Date is { } date ? $"{{\"temperature\": {Value}, \"at\": \"{Iso(date)}\"}}" : Value;
}

/// <summary>An oven's sensor, and what sends its readings. It rests while the oven is empty and cold.</summary>
internal sealed class Recorder
{
    private readonly Timeline time;
    private readonly Broker broker;
    private readonly Controller oven;
    private readonly ThermalDesign design;
    private readonly List<Sample> kept = [];
    private (SensorFault Kind, long Until, long Date) fault;
    private (long At, long OffsetMs) clockSet = (Start, 0);

    public Recorder(Timeline time, Broker broker, Controller oven, Action report)
    {
        (this.time, this.broker, this.oven, design) = (time, broker, oven, oven.Design.Thermal!);
        oven.Link.Mending += () => (time.Chance(0.5) ? SendKept : (Action?)null)?.Invoke();
        oven.Link.Mended += () => time.After(time.Between(0, 5 * Second), SendKept);
        time.Every(design.EveryMs, () =>
        {
            if (oven.HasPower && (oven.Chamber.Run is not null || oven.Chamber.Heater!.Degrees >= Heater.Min))
            {
                (design.IsOnStatuses ? report : Record)();
            }
        });
    }

    /// <summary>Every reading that it took, in order.</summary>
    public List<Sample> Samples { get; } = [];

    private SensorFault Fault => time.Now < fault.Until ? fault.Kind : SensorFault.None;

    private long Clock => time.Now
        + (design.DriftMs is { } driftMs ? clockSet.OffsetMs + ((time.Now - clockSet.At) * driftMs / Second) : oven.ClockOffsetMs);

    public void Fail(SensorFault kind, long forMs)
    {
        fault = (kind, time.Now + forMs, Clock);
        time.After(forMs, SendKept);
    }

    public void SetClock(long offsetMs) => clockSet = (time.Now, offsetMs);

    /// <summary>Null if the sensor is silent.</summary>
    public Sample? Take(long? date)
    {
        if (Fault == SensorFault.Silent)
        {
            return null;
        }

        Samples.Add(new(time.Now, Fault == SensorFault.Dead ? null : Math.Round(oven.Chamber.Heater!.Degrees, 2), date));
        return Samples[^1];
    }

    private void Record()
    {
        if (Take(!design.DatesReadings ? null : Fault == SensorFault.StuckDate ? fault.Date : Clock) is not { } sample)
        {
            return;
        }

        if (oven.Link.IsUp && Fault != SensorFault.CutOff)
        {
            Send([sample]);
        }
        else if (design.KeepsReadings)
        {
            kept.Add(sample);
        }
    }

    /// <summary>Those with dates go in any order, and several to a message.</summary>
    private void SendKept()
    {
        if (kept.Count == 0 || !oven.Link.IsUp || Fault == SensorFault.CutOff)
        {
            return;
        }

        var order = design.DatesReadings ? time.Pick(1, 1, -1, 0) : 1;
        var backlog = kept.OrderBy(sample => order == 0 ? time.Between(0, Day) : order * sample.TakenAt);
        backlog.Chunk(design.DatesReadings ? time.Pick(1, 5, 1000) : 1).ToList().ForEach(Send);
        kept.Clear();
    }

    private void Send(Sample[] samples)
    {
        var text = samples is [var only] ? only.Text : $"[{string.Join(", ", samples.Select(sample => sample.Text))}]";
        broker.FromPlant(new($"ovend/ovens/{oven.Design.Id}/reading", text, oven.Design.Retains) { Samples = samples });
    }
}
