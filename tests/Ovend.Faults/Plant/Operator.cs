using System.Text.Json.Nodes;
using Ovend.Faults.Checks;
using static Ovend.Faults.Timeline;

namespace Ovend.Faults.Plant;

/// <summary>The person on shift, who reads the daemon's status, looks at the lots, and does as the runbook says.</summary>
internal sealed class Operator(Timeline time, Broker broker, IAuditViews audit, IReadOnlyList<Controller> ovens, Sender sender)
{
    private readonly bool seesToHeldLots = time.Chance(0.6);
    private int requests;

    /// <param name="isRetained">By mistake, and with no requestId.</param>
    public void Ask(string action, string id, bool isRetained = false) => broker.FromPlant(Message.Of(
        $"request/{action}", new() { ["id"] = id, ["requestId"] = isRetained || time.Chance(0.1) ? null : $"r{++requests}" }, isRetained));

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
        JsonObject fields = new() { ["id"] = oven, ["requestId"] = $"r{++requests}", ["windows"] = windows, ["add"] = time.Chance(0.5) };
        broker.FromPlant(Message.Of("request/downtime", fields));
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
