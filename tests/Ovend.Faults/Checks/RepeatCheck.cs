namespace Ovend.Faults.Checks;

/// <summary>Promise 4: a repeated, replayed or late message moves no job, and raises no alarm about a batch.</summary>
internal sealed class RepeatCheck(Ledger ledger) : Check
{
    private const Promise Broken = Promise.RepeatsChangeNothing;

    public override void Committed(Round round)
    {
        if (round.Heard is not [{ IsStale: true } stale])
        {
            return;
        }

        // Any word shows that a silent oven is there, and another oven may then get its batch.
        var change = round.Events.FirstOrDefault(change => change["state"] != "commanded");
        That(change is null, Broken, $"{stale} led to {change}");
        foreach (var said in round.Said)
        {
            That(said.Kind != "receipts" || said["result"] is "duplicate" or "rejected", Broken, $"{stale} got {said}");
        }

        var live = ledger.Ovens.Values.Select(oven => oven.LiveBatch).OfType<BatchView>();
        That(!live.Except(ledger.Audit.LiveBatches()).Any(), Broken, $"{stale} changed a batch");
    }
}
