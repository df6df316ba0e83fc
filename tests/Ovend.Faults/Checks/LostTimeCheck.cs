using Ovend.Faults.Plant;
using static Ovend.Faults.Checks.ReadingsHeard;

namespace Ovend.Faults.Checks;

/// <summary>A batch that lacks time, and has been outside its band or unheard for a gap, has an alarm and a later end.</summary>
internal sealed class LostTimeCheck(Ledger ledger, IReadOnlyList<Controller> ovens) : ReadingCheck(ledger, ovens)
{
    public override void Reached(long now)
    {
        foreach (var oven in Ovens)
        {
            if (oven.Chamber is { IsBurning: true, IsMeasured: true, Run: { } run } && now - Ledger.OnlineSince > SlackMs
                && Ledger.Ovens[oven.Design.Id].LiveBatch is { State: "running" } live && live.Id == run.BatchId)
            {
                WatchForLoss(oven, run, now);
            }
        }
    }

    private void WatchForLoss(Controller oven, Run run, long now)
    {
        var (heard, gapMs, commanded) = (Readings[oven.Design.Id], oven.Design.Thermal!.GapMs, Ledger.Batches[run.BatchId]);
        var stays = oven.Chamber.Heater!.InBand(commanded.At, now);
        var running = run.Changes[^1];
        var coldFrom = Math.Max(stays is [.., var last] ? last.To : 0, running.SaidAt + oven.Design.HandlingMs + Design.SetupMs);
        var lostFrom = Math.Min(coldFrom, Math.Max(heard.LastAt, running.SaidAt));

        // For all that readings can show, each stay in the band began a gap sooner and ended a gap later.
        var edges = 1 + (2 * (stays.Count + run.Changes.Count(status => status.State == "down")));
        var mostMs = stays.Sum(stay => stay.To - stay.From) + (edges * gapMs);
        if (now - lostFrom <= gapMs + (2 * NoiseMs) || mostMs >= run.BurnMs - NoiseMs || !Reports.AreWhole(run, oven.Design.Id)
            || heard.MisledMs(commanded.At) > 0
            || Ledger.Audit.JobsOfLiveBatches().Count(place => place.Batch == run.BatchId) < commanded.Command.Jobs!.Count)
        {
            return;
        }

        That(Ledger.HasAlarm("lost-time", run.BatchId), Promise.LostTimeIsTold, $"{run.BatchId} has lost time, with no alarm");
        var earlyMs = now + Ledger.ClockOffsetMs + run.BurnMs - mostMs - Ledger.Audit.ExpectedEnd(run.BatchId);
        That(earlyMs <= NoiseMs || Ledger.ClocksWereSet, Promise.LostTimeIsTold, $"{run.BatchId} is expected to end {earlyMs} ms too soon");
    }
}
