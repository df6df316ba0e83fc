namespace Ovend.Faults;

/// <summary>True time, what is due in it, and the one source of chance. Everything in a run follows from the seed.</summary>
internal sealed class Timeline(int seed, Tally tally, TextWriter? trace)
{
    public const long Start = 1_800_000_000_000;
    public const long Second = 1000;
    public const long Minute = 60 * Second;
    public const long Day = 24 * 60 * Minute;

    private readonly PriorityQueue<Action, (long At, long Order)> due = new();
    private readonly Random random = new(seed);
    private long order;

    public long Now { get; private set; } = Start;

    public Tally Tally => tally;

    public static string Iso(long instant) => DateTime.UnixEpoch.AddTicks(instant * TimeSpan.TicksPerMillisecond).ToString("O");

    public void After(long ms, Action action) => due.Enqueue(action, (Now + ms, order++));

    public void Every(long ms, Action action) => After(ms, () =>
    {
        action();
        Every(ms, action);
    });

    public void RunFor(long ms)
    {
        var end = Now + ms;
        while (due.TryPeek(out var action, out var when) && when.At <= end)
        {
            due.Dequeue();
            Now = when.At;
            action();
        }

        Now = end;
    }

    public bool Chance(double probability) => probability > 0 && random.NextDouble() < probability;

    public long Between(long least, long most) => random.NextInt64(least, most + 1);

    public T Pick<T>(params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    public void Note(string who, object what) => trace?.WriteLine($"{(Now - Start) / 1000.0,9:0.000} {who,-8} {what}");
}
