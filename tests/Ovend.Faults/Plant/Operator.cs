using System.Text.Json.Nodes;
using Ovend.Faults.Checks;
using static Ovend.Faults.Timeline;

namespace Ovend.Faults.Plant;

/// <summary>The person on shift, who reads the daemon's status, looks at the lots, and does as the runbook says.</summary>
internal sealed class Operator(Timeline time, Broker broker, AuditViews audit, IReadOnlyList<ModelOven> ovens, Dictionary<string, Lot> lots)
{
    private readonly bool seesToHeldLots = time.Chance(0.6);
    private int requests;

    public void Ask(string action, string id, bool isRetained = false) => broker.FromPlant(
        Message.Of($"request/{action}", new() { ["id"] = id, ["requestId"] = isRetained ? null : $"r{++requests}" }, isRetained));

    public void AskOfAnyLot(string action, bool isRetained = false)
    {
        if (audit.Jobs() is { Count: > 0 } jobs)
        {
            Ask(action, time.Pick(jobs).Id, isRetained);
        }
    }

    public void WithdrawAny()
    {
        if (audit.LiveBatches() is { Count: > 0 } live)
        {
            Ask("withdraw", time.Pick(live).Id);
        }
    }

    public void AddDowntime(string oven)
    {
        var from = time.Now + time.Between(0, 5 * Minute);
        var windows = new JsonArray(new JsonObject { ["from"] = Iso(from), ["to"] = Iso(from + time.Between(Second, 3 * Minute)) });
        broker.FromPlant(Message.Of("request/downtime", new() { ["id"] = oven, ["requestId"] = $"r{++requests}", ["windows"] = windows }));
    }

    public void WalkTheFloor(Ledger seen)
    {
        foreach (var batch in audit.LiveBatches()
            .Where(batch => batch.State == "commanded" && seen.HasAlarm("unconfirmed-command", batch.Oven)))
        {
            SeeToUnconfirmed(batch);
        }

        foreach (var job in audit.Jobs().Where(job => job.State == "held" && (seesToHeldLots || job.HoldCause == "request")))
        {
            if (lots[job.Id] is { IsInAnOven: false } lot && job.HoldCause != "withdrawn")
            {
                Ask(lot.FullRun is not null ? "complete" : job.HoldCause == "request" ? "resume" : time.Pick("resume", "requeue"), lot.Id);
            }
        }

        foreach (var oven in ovens.Where(oven => seen.Ovens[oven.Design.Id].MayBePaused))
        {
            Ask("unpause", oven.Design.Id);
        }
    }

    /// <summary>Withdrawing a batch that has run would free its lots for a second burn, so its outcome is reported by hand.</summary>
    private void SeeToUnconfirmed(BatchView batch)
    {
        switch (ovens.First(oven => oven.Design.Id == batch.Oven).Log.GetValueOrDefault(batch.Id))
        {
            case null:
                Ask("withdraw", batch.Id);
                break;
            case { BurntMs: { } burntMs } run:
                broker.FromPlant(Message.Of($"ovens/{batch.Oven}/status", new()
                {
                    ["state"] = burntMs >= run.BurnMs ? "done" : "aborted",
                    ["batchId"] = batch.Id,
                    ["jobs"] = new JsonArray([.. run.Lots.Select(lot => (JsonNode)lot.Id)]),
                }));
                break;
        }
    }
}
