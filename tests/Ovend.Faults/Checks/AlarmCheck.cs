using Ovend.Faults.Plant;

namespace Ovend.Faults.Checks;

/// <summary>Alarms come with their causes and go with them, and once the faults stop every job is finished or held under one.</summary>
internal sealed class AlarmCheck(Ledger ledger) : Check
{
    private static readonly string[] OfConditions =
        ["oven-silent", "unconfirmed-command", "batch-overdue", "not-unloaded", "oven-clock", "stranded", "settings-refused"];

    /// <summary>Null if all has come to rest.</summary>
    public static string? Unfinished(Ledger ledger)
    {
        var jobs = ledger.Audit.Jobs();
        return ledger.Lots.Keys.Except(jobs.Select(job => job.Id)).Select(id => $"{id} never arrived")
            .Concat(jobs.Where(job => job.State is not ("completed" or "cancelled") && !IsUnderAlarm(ledger, job))
                .Select(job => $"{job} is stuck"))
            .Concat(ledger.Ovens.Values.Where(oven => oven.LiveBatch is not null).Select(oven => $"{oven.LiveBatch} is stuck"))
            .Concat(ledger.Alarms.Where(alarm => OfConditions.Contains(alarm.Code)).Select(alarm => $"{alarm} outlasts its cause"))
            .FirstOrDefault();
    }

    public override void Reached(long now)
    {
        foreach (var (id, oven) in ledger.OnlineSince is null ? [] : ledger.Ovens)
        {
            var design = ledger.Design.Oven(id);
            That(!design.IsManual || !ledger.HasAlarm("oven-silent", id), Promise.OvensAreLeftAlone, $"{id} is manual, and called silent");
            var isSilent = !design.IsManual && !oven.MayBeOut
                && now - (oven.HeardAt ?? ledger.OnlineSince) > Design.SilentMs + SlackMs;
            That(!isSilent || ledger.HasAlarm("oven-silent", id), Promise.AlarmsFollowCauses, $"{id} is silent, with no alarm");

            // Time that the daemon was not there for may be lost to it, if its clock was set.
            var isUnconfirmed = oven.LiveBatch is { State: "commanded" } batch
                && ledger.StaffedForMs(now) > design.ConfirmMs + SlackMs
                && now - Math.Max(
                    ledger.Batches[batch.Id].At, ledger.ClocksWereSet ? ledger.OnlineSince!.Value : 0) > design.ConfirmMs + SlackMs;
            That(!isUnconfirmed || ledger.HasAlarm(
                "unconfirmed-command", id), Promise.AlarmsFollowCauses, $"{id} does not confirm, with no alarm");
        }

        foreach (var (id, (change, at)) in ledger.OnlineSince is null ? [] : ledger.Jobs)
        {
            if (change["cause"] == "held: withdrawn" && ledger.Batches[change["batchId"]!].Command.Oven is { } oven
                && now - Math.Max(at, ledger.OnlineSince!.Value) > ledger.Design.Oven(oven).ConfirmMs + SlackMs)
            {
                var isTold = ledger.HasAlarm("unconfirmed-command", oven)
                    || ledger.Audit.Jobs().Find(job => job.Id == id)!.HoldCause != "withdrawn";
                That(isTold, Promise.AlarmsFollowCauses, $"{id} waits for an idle of {oven} that does not come, with no alarm");
            }
        }
    }

    public override void Ended()
    {
        var unfinished = Unfinished(ledger);
        That(unfinished is null, Promise.Liveness, $"{unfinished}");
    }

    private static bool IsUnderAlarm(Ledger ledger, JobView job) =>
        job.State == "held" && ledger.Alarms.Any(alarm => alarm.Code == job.HoldCause
        && (alarm.Subject == job.Id || alarm.Subject == job.BatchId
            || alarm.Code is "unknown-batch" or "unexpected-job" or "withdrawn-batch"));
}
