using static Ovend.Faults.Timeline;

namespace Ovend.Faults.Plant;

/// <summary>A controller's MQTT client: its will, what it keeps while it is away, and what it sends again when it is back.</summary>
internal sealed class Link
{
    private const int MostKept = 40;

    private readonly Timeline time;
    private readonly Broker broker;
    private readonly OvenDesign design;
    private readonly Func<long?> date;
    private readonly List<Message> sent = [];
    private readonly List<Message> kept = [];
    private long? willDate;
    private int breaks;

    /// <param name="date">The controller's clock, if it dates its statuses.</param>
    public Link(Timeline time, Broker broker, OvenDesign design, Func<long?> date)
    {
        (this.time, this.broker, this.design, this.date, willDate) = (time, broker, design, date, date());
        broker.Stopped += () => Break(hasWill: false);
        broker.Started += () => MendAfter(time.Between(1, 5 * Second));
    }

    /// <summary>Raised before the statuses that were kept are sent.</summary>
    public event Action? Mending;

    public event Action? Mended;

    public bool IsUp { get; private set; } = true;

    /// <summary>It cannot connect before this.</summary>
    public long DownUntil { get; private set; }

    public void Send(Status status, string? wildEnd)
    {
        var message = MessageOf(status, wildEnd);
        var list = IsUp ? sent : design.KeepsStatuses ? kept : [];
        if (list is not [.., { Status: { } last }] || (last.State, last.Run) != (status.State, status.Run))
        {
            list.Add(message);
            list.RemoveRange(0, Math.Max(0, list.Count - MostKept));
        }

        if (IsUp)
        {
            broker.FromPlant(message);
        }
    }

    /// <param name="isPowerCut">Nothing that it had in memory is sent afterwards.</param>
    public void Cut(long forMs, bool isPowerCut = false)
    {
        Break(design.HasWill);
        DownUntil = Math.Max(DownUntil, time.Now + forMs);
        if (isPowerCut)
        {
            sent.Clear();
            kept.Clear();
        }

        MendAfter(forMs);
    }

    private void Break(bool hasWill)
    {
        if (IsUp && hasWill)
        {
            // The broker notices after a while, and at the latest when the client connects anew.
            var (mine, will) = (breaks + 1, MessageOf(new("offline") { Date = willDate, SaidAt = time.Now }, null));
            time.After(time.Between(0, 20 * Second), () =>
            {
                if (mine == breaks && !IsUp)
                {
                    broker.FromPlant(will);
                }
            });
        }

        (IsUp, breaks) = (false, breaks + (IsUp ? 1 : 0));
    }

    private void MendAfter(long ms) => time.After(ms, () =>
    {
        if (IsUp || time.Now < DownUntil || !broker.IsUp)
        {
            return;
        }

        (IsUp, willDate) = (true, date());
        Mending?.Invoke();

        // The last few, whose acknowledgements it never got, and in their order, as MQTT demands.
        foreach (var message in sent.TakeLast(design.Resends ? (int)time.Between(0, 4) : 0))
        {
            broker.FromPlant(message with { IsResent = true });
        }

        kept.ForEach(broker.FromPlant);
        sent.AddRange(kept);
        kept.Clear();
        Mended?.Invoke();
    });

    private Message MessageOf(Status status, string? wildEnd) =>
        new($"ovend/ovens/{design.Id}/status", status.Text(design, wildEnd), design.Retains)
        {
            Status = status,
            Samples = status.Sample is { } sample ? [sample] : [],
        };
}
