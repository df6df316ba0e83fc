using System.Text.Json.Nodes;
using Ovend.Faults.Checks;
using static Ovend.Faults.Timeline;

namespace Ovend.Faults.Plant;

/// <summary>The people of a manual oven, and the tablets on which they report each step: late, twice, or not at all.</summary>
internal sealed class Tablet(Timeline time, Broker broker, IAuditViews audit, OvenDesign design)
{
    private readonly double slipChance = time.Pick(0, 0.1, 0.4);
    private readonly Queue<Status> untold = [];
    private Status? last;

    public void Send(Status status)
    {
        // They say nothing twice, unless they see that the page is wrong.
        var isChange = status.State != last?.State || status.Jobs?.Count != last.Jobs?.Count;
        if (!isChange && (untold.Count > 0 || (audit.Oven(design.Id) is var page && page?.State == status.State && !page.HasStray)))
        {
            return;
        }

        last = status;
        if (!time.Chance(slipChance / 4))
        {
            untold.Enqueue(status);
            if (untold.Count == 1)
            {
                ComeToIt();
            }
        }
    }

    private void ComeToIt() => time.After(time.Chance(slipChance) ? time.Between(0, time.Pick(10 * Second, 3 * Minute)) : 300, Tell);

    private void Tell()
    {
        var (status, since) = (untold.Peek(), audit.Oven(design.Id)?.Since);
        var isDated = time.Now - status.SaidAt > 2 * Second && time.Chance(0.7);
        var body = JsonNode.Parse((status with { Date = isDated ? status.SaidAt : null }).Text(design, null))!;
        (body["by"], body["since"]) = ("shift", Iso(since ?? 0));
        var message = new Message($"web/ovens/{design.Id}/status", body.ToJsonString());
        if (since is null || !broker.Post(message with { Status = status, IsDated = isDated }))
        {
            time.After(5 * Second, Tell);
            return;
        }

        // A second tap, a retry after the answer was lost, or another tablet that still shows this step.
        if (time.Chance(0.4))
        {
            time.After(time.Between(1, time.Pick(Second, 20 * Second, 6 * Minute)), () =>
                _ = audit.Oven(design.Id)!.Since != since && broker.Post(message with { IsOutOfDate = true }));
        }

        untold.Dequeue();
        if (untold.Count > 0)
        {
            ComeToIt();
        }
    }
}
