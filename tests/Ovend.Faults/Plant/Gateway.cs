using System.Text.Json.Nodes;
using static Ovend.Faults.Timeline;

namespace Ovend.Faults.Plant;

/// <summary>Publishes what a controller would say as the tags of its PLC.</summary>
internal sealed class Gateway(Timeline time, Broker broker, Link link, OvenDesign oven, GatewayDesign design)
{
    private readonly Dictionary<string, JsonNode> values = [];
    private readonly Dictionary<string, string> published = [];
    private Run? finished;
    private long blindUntil;
    private long busyUntil;

    /// <summary>Meanwhile every tag is zero, with a bad quality.</summary>
    public void LosePlc(long forMs)
    {
        blindUntil = Math.Max(blindUntil, time.Now + forMs);
        Publish(new("offline") { SaidAt = time.Now });
    }

    public void Send(Status status)
    {
        void Set(string name, JsonNode? value, JsonNode empty) =>
            values[name] = value ?? (design.KeepsValues || status.State == "down" ? values.GetValueOrDefault(name) : null) ?? empty;

        var isOnBit = design.HasDoneBit && status.State == "done";
        finished = isOnBit ? status.Run : status.SaidAt > status.Run?.StartedAt + (45 * Second) ? null : finished;
        values["finished"] = finished is not null;
        values["state"] = isOnBit ? "" : (JsonNode)Array.IndexOf(GatewayDesign.States, status.State);
        Set("batchId", status.BatchId, "");
        Set("lots", status.Jobs is { } jobs ? new JsonArray([.. jobs.Select(id => (JsonNode)id)]) : null, new JsonArray());
        Set("creditSeconds", status.CreditMs / Second, 0);
        Set("burnSeconds", status.BurnMs / Second, 0);
        Publish(time.Now < blindUntil ? new("offline") { SaidAt = time.Now } : status);
    }

    private void Publish(Status status)
    {
        if (!link.IsUp)
        {
            published.Clear();
            return;
        }

        var (isGood, stateTag) = (status.State != "offline", design.HasDoneBit && status.State == "done" ? "finished" : "state");
        var due = new List<KeyValuePair<string, JsonNode?>>();
        foreach (var name in design.Tags(oven))
        {
            var tag = new JsonObject { ["v"] = isGood ? values[name].DeepClone() : 0, ["q"] = isGood ? 192 : 0 };
            if (design.RepeatsAll || name == stateTag || published.GetValueOrDefault(name) != tag.ToJsonString())
            {
                published[name] = tag.ToJsonString();
                tag["t"] = status.Date is { } date ? Iso(date) : null;
                due.Insert(design.IsScan ? due.Count : (int)time.Between(0, due.Count), new(name, tag));
            }
        }

        foreach (var tags in due.Chunk(design.IsScan ? due.Count : 1))
        {
            bool Has(string name) => tags.Any(tag => tag.Key == name);
            var topic = $"plc/ovens/{oven.Id}/{(design.IsScan ? "scan" : tags[0].Key)}";
            var message = new Message(topic, new JsonObject(tags).ToJsonString(), oven.Retains)
            {
                Status = Has(stateTag) ? status : null,
                ListOf = Has("lots") && status.IsNews ? status : null,
                SetBy = Has("finished") && isGood ? finished : null,
                IsAtMostOnce = design.IsAtMostOnce,
            };
            busyUntil = Math.Max(busyUntil, time.Now) + time.Between(0, 100);
            time.After(busyUntil - time.Now, () => broker.FromGateway(message, status.Run));
        }
    }
}
