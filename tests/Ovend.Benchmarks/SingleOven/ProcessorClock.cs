namespace Ovend.Benchmarks.SingleOven;

/// <summary>The processor time of all this process's threads. By this clock, what else the machine is doing hardly matters.</summary>
internal sealed class ProcessorClock : TimeProvider
{
    public static ProcessorClock Instance { get; } = new();

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Environment.CpuUsage.TotalTime.Ticks;
}
