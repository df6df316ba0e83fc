using System.Text.Json.Nodes;
using static Ovend.Faults.Timeline;

namespace Ovend.Faults.Plant;

/// <summary>The plant's order system. It sends each lot, and each change of its burn, until it has a receipt for it.</summary>
internal sealed class Sender
{
    private readonly Timeline time;
    private readonly Broker broker;
    private readonly Design design;
    private readonly List<Message> sent = [];
    private readonly Dictionary<string, Message> unanswered = [];

    public Sender(Timeline time, Broker broker, Design design)
    {
        (this.time, this.broker, this.design) = (time, broker, design);
        broker.ForPlant += message =>
        {
            if (message.Kind == "receipts" && message["id"] is { } id)
            {
                unanswered.Remove(id);
            }
        };
        time.Every(45 * Second, () => unanswered.Values.ToList().ForEach(broker.FromPlant));
    }

    public Dictionary<string, Lot> Lots { get; } = [];

    public bool IsAnswered => unanswered.Count == 0;

    public void Deliver(int count)
    {
        for (var (index, afterMs) = (0, 0L); index < count; index++, afterMs += time.Between(0, 1500))
        {
            time.After(afterMs, SendNew);
        }
    }

    /// <summary>Perhaps from a short spreadsheet, which has no column for anything that protects the lot.</summary>
    public void SendNewDue()
    {
        if (AnyAnswered() is { } lot)
        {
            Send(lot, isShort: lot.Orders.Count == 1 && time.Chance(0.7));
        }
    }

    public void ChangeABurn()
    {
        if (AnyAnswered() is { MaxDurationMs: null, Orders: [.., var old] } lot)
        {
            var order = old with { Revision = old.Revision + 1 };
            lot.Orders.Add(lot.Temperature is not null || lot.Id != lot.WholeId || time.Chance(0.5)
                ? order with { DurationMs = old.DurationMs + time.Between(1, 2) * Minute }
                : order with { Family = old.Family is null ? "hot" : null });
            SendAgain(lot);
        }
    }

    public void SendAgain(Lot lot) => unanswered[lot.WholeId] = Send(lot);

    public void Replay()
    {
        if (sent.Count > 0)
        {
            broker.FromPlant(time.Pick(sent));
        }
    }

    private Lot? AnyAnswered() =>
        Lots.Count > 0 && time.Pick([.. Lots.Values]) is var lot && !unanswered.ContainsKey(lot.WholeId) ? lot : null;

    private void SendNew()
    {
        var durationMs = time.Between(2 * Minute / 100, 5 * Minute / 100) * 100;
        var (id, isSpecial) = ($"L{Lots.Count + 1}", design.Floor.HasSpecialLots);
        var family = time.Chance(design.HasBand ? 0.85 : 0.33) ? Heater.Family : null;
        List<Order> orders = [new(1, durationMs, family)];
        if (isSpecial && time.Chance(0.15))
        {
            SendTooLarge(id, orders);
            return;
        }

        var lot = new Lot(id, orders)
        {
            Size = time.Pick(1, 1, 1, 2),
            Release = time.Chance(0.15) ? time.Now + time.Between(0, 2 * Minute) : null,
            MaxDurationMs = time.Chance(0.2) ? durationMs + time.Between(0, 2 * Minute) : null,
            Board = time.Pick<string?>([null, .. design.Floor.Stock.Keys, .. design.Floor.Stock.Keys]),
            Temperature = isSpecial && family is not null ? time.Pick<int?>(null, 125, 150) : null,
            OnlyOven = isSpecial && time.Chance(0.3) ? time.Pick([.. design.Ovens.Where(oven => oven.Families is null)]).Id : null,
        };
        Lots.Add(lot.Id, lot);
        SendAgain(lot);
    }

    /// <summary>It comes in two trays, as near equal as can be.</summary>
    private void SendTooLarge(string id, List<Order> orders)
    {
        var largest = design.Ovens.Where(oven => oven.Takes(1, orders[0].Family)).Max(oven => oven.Capacity);
        var size = (int)time.Between(largest + 1, 2 * largest);
        Lots.Add($"{id}/1", new($"{id}/1", orders) { Size = size - (size / 2) });
        Lots.Add($"{id}/2", new($"{id}/2", orders) { Size = size / 2 });
        SendAgain(Lots[$"{id}/1"]);
    }

    private Message Send(Lot lot, bool isShort = false)
    {
        var order = lot.Orders[^1];
        var fields = Message.Fields(new()
        {
            ["id"] = lot.WholeId,
            ["revision"] = order.Revision,
            ["durationSeconds"] = order.DurationMs / 1000m,
            ["due"] = Iso(time.Now + time.Between(2 * Minute, 15 * Minute)),
            ["release"] = lot.Release is { } release ? Iso(release) : null,
            ["size"] = isShort ? null : Lots.Values.Where(part => part.WholeId == lot.WholeId).Sum(part => part.Size),
            ["split"] = isShort || lot.Id == lot.WholeId ? null : true,
            ["board"] = isShort ? null : lot.Board,
            ["temperature"] = isShort ? null : lot.Temperature,
            ["ovens"] = isShort || lot.OnlyOven is null ? null : new JsonArray(lot.OnlyOven),
            ["maxDurationSeconds"] = isShort ? null : lot.MaxDurationMs / 1000m,
        });
        if (!isShort)
        {
            fields["family"] = order.Family;
        }

        var message = new Message("ovend/jobs", fields.ToJsonString());
        sent.Add(message);
        broker.FromPlant(message);
        return message;
    }
}
