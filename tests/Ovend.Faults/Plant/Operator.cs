using System.Text.Json.Nodes;
using Ovend.Faults.Checks;
using static Ovend.Faults.Timeline;

namespace Ovend.Faults.Plant;

/// <summary>The person on shift, who reads the daemon's status, looks at the lots, and does as the runbook says.</summary>
internal sealed class Operator(
    Timeline time, Broker broker, IAuditViews audit, IReadOnlyList<Controller> ovens, Sender sender, SettingsOnDisk file)
{
    private readonly bool seesToHeldLots = time.Chance(0.6);
    private readonly bool extendsBurns = time.Chance(0.5);
    private readonly HashSet<string> repaired = [];
    private int requests;

    /// <param name="isRetained">By mistake, and with no requestId.</param>
    public void Ask(string action, string id, bool isRetained = false) => broker.FromPlant(Message.Of(
        $"request/{action}", new() { ["id"] = id, ["requestId"] = isRetained || time.Chance(0.1) ? null : $"r{++requests}" }, isRetained));

    public void AskOfAnyLot(string action, bool isRetained = false)
    {
        if (audit.Jobs() is { Count: > 0 } jobs)
        {
            var lot = sender.Lots[time.Pick(jobs).Id];
            Ask(action, time.Pick(lot.Id, lot.WholeId), isRetained);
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
        Ask("downtime", new() { ["id"] = oven, ["windows"] = windows, ["add"] = time.Chance(0.5) });
    }

    /// <summary>With no thought for the rules.</summary>
    public void Pin(string oven)
    {
        var pending = audit.Jobs().FindAll(job => job.State == "pending");
        var jobs = Enumerable.Range(0, Math.Min(pending.Count, time.Pick(1, 1, 2))).Select(_ => (JsonNode)time.Pick(pending).Id);
        Ask("pin", new() { ["id"] = oven, ["jobs"] = new JsonArray([.. jobs]) });
    }

    public void Unpin(string oven) => Ask("unpin", new() { ["id"] = oven });

    /// <summary>They are back by the next round of the ovens.</summary>
    public void SendBoardsForRepair()
    {
        if (file.Stock.Count > 0 && time.Pick([.. file.Stock.Keys]) is var kind)
        {
            repaired.Add(kind);
            Ask("boards", new() { ["id"] = kind, ["count"] = time.Between(0, file.Stock[kind] - 1) });
        }
    }

    public void EditSettings()
    {
        file.IsWrong = time.Chance(0.3);
        foreach (var kind in file.Stock.Keys.ToList())
        {
            file.Stock[kind] = (int)time.Between(FloorDesign.LeastStock, 4);
        }

        Ask("reload", new() { ["id"] = "settings" });
    }

    /// <summary>To the end that the daemon expects, but for a few minutes at most in all.</summary>
    public void HeedWarnings(Ledger seen)
    {
        foreach (var run in ovens.Select(oven => oven.Chamber.Run))
        {
            if (extendsBurns && run is not null && seen.HasAlarm("lost-time", run.BatchId))
            {
                run.ExtendedTo = Math.Min(audit.ExpectedEnd(run.BatchId) - seen.ClockOffsetMs, run.StartedAt + run.BurnMs + (5 * Minute));
            }
        }
    }

    public void InspectOvens(Ledger seen)
    {
        foreach (var batch in audit.LiveBatches()
            .Where(batch => batch.State == "commanded" && seen.HasAlarm("unconfirmed-command", batch.Oven)))
        {
            SeeToUnconfirmed(batch);
        }

        foreach (var job in audit.Jobs().Where(job => job.State == "held" && (seesToHeldLots || job.HoldCause == "request")))
        {
            if (sender.Lots[job.Id] is { Place: null } lot && job.HoldCause != "withdrawn")
            {
                SeeToHeld(lot, job);
            }
        }

        foreach (var oven in ovens.Where(oven => seen.Ovens[oven.Design.Id].MayBePaused))
        {
            Ask("unpause", oven.Design.Id);
        }

        // Every time, since a request may be lost or overtaken.
        foreach (var kind in repaired)
        {
            Ask("boards", new() { ["id"] = kind, ["count"] = file.Stock[kind] });
        }

        if (seen.HasAlarm("settings-refused", "settings"))
        {
            file.IsWrong = false;
            Ask("reload", new() { ["id"] = "settings" });
        }
    }

    private void Ask(string action, JsonObject fields)
    {
        fields["requestId"] = $"r{++requests}";
        broker.FromPlant(Message.Of($"request/{action}", fields));
    }

    private void SeeToHeld(Lot lot, JobView job)
    {
        var order = lot.Orders[^1];
        if (job.Revision != order.Revision)
        {
            sender.SendAgain(lot);
            return;
        }

        // These two alarms say that the lot never went in, so no one looks it up.
        var action = job.HoldCause is "partial-load" or "batch-rejected" ? "resume"
            : lot.HasHad(order) ? "complete"
            : job.CreditedMs >= order.DurationMs || job.CreditedMs > lot.HotMs(order.Family) ? "requeue"
            : time.Pick("resume", "resume", "requeue");
        Ask(action, lot.Id, isRetained: job.HoldCause == "request" && action == "resume" && time.Chance(0.3));
    }

    /// <summary>Withdrawing a batch that has run would free its lots for a second burn, so its outcome is reported by hand.</summary>
    private void SeeToUnconfirmed(BatchView batch)
    {
        switch (ovens.First(oven => oven.Design.Id == batch.Oven).Log.GetValueOrDefault(batch.Id))
        {
            case null:
                Ask("withdraw", batch.Id);
                break;
            case { IsOver: true } run:
                var status = new Status(run.HotMs >= run.BurnMs ? "done" : "aborted")
                {
                    BatchId = batch.Id,
                    Jobs = [.. run.HotMsByLot.Where(stay => stay.Value == run.HotMs).Select(stay => stay.Key.Id)],
                    Run = run,
                    SaidAt = time.Now,
                };
                broker.FromPlant(new($"ovend/ovens/{batch.Oven}/status", status.Text(new(batch.Oven, 0, null), null)) { Status = status });
                break;
        }
    }
}
