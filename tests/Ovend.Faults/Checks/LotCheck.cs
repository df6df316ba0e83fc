using Ovend.Faults.Plant;

namespace Ovend.Faults.Checks;

/// <summary>
/// What the promises are for, held against what really happened to the lots: none is shipped short, and none is burnt twice. A lot is
/// passed over only where no daemon could know better, and each such case is named here.
/// </summary>
internal sealed class LotCheck : Check
{
    private const Promise Broken = Promise.NoLotShortOrTwice;

    private readonly Ledger ledger;

    /// <summary>The lots that were sent to a controller whose statuses name no batch, and so can be taken for another's.</summary>
    private readonly HashSet<string> unvouched = [];

    /// <summary>When the daemon first heard that a job that it knew was in an oven with a batch.</summary>
    private readonly Dictionary<(string Batch, string Job), long> knownAt = [];

    /// <summary>Aborted with no credit, where the confirmation that shows how long they burnt may have come late.</summary>
    private readonly HashSet<string> abortedUnseen = [];

    public LotCheck(Ledger ledger, IEnumerable<ModelOven> ovens)
    {
        this.ledger = ledger;
        foreach (var oven in ovens)
        {
            oven.Loading += Loading;
        }
    }

    public override void Committed(Round round)
    {
        unvouched.UnionWith(round.Loads.Where(load => !ledger.Design.Oven(load.Oven!).NamesBatches).SelectMany(load => load.Jobs!));
        foreach (var status in round.Heard.Where(heard => heard.IsInOrder).Select(heard => heard.Message))
        {
            if (status["batchId"] is { } batch && status["state"] != "rejected")
            {
                var inside = status.Jobs ?? ledger.Batches[batch].Command.Jobs!;
                inside.Where(ledger.Jobs.ContainsKey).ToList().ForEach(job => knownAt.TryAdd((batch, job), round.At));
                var isUntold = status["state"] == "aborted" && status.Milliseconds("creditSeconds") is null;
                _ = isUntold && ledger.MessagesGoAstray && abortedUnseen.Add(batch);
            }
        }

        foreach (var change in round.Events.Where(change => change["state"] == "completed"))
        {
            var lot = ledger.Lots[change["id"]!];
            var isByTimeAlone = change["previous"] != "held"
                && ledger.Design.Oven(ledger.Batches[change["batchId"]!].Command.Oven!).IsSimple;
            var isExcused = lot.WasMisreported || isByTimeAlone || unvouched.Contains(lot.Id);
            That(isExcused || lot.BurntMs >= lot.DurationMs, Broken, $"{lot.Id} was completed after {lot.BurntMs} of {lot.DurationMs} ms");
        }
    }

    private void Loading(OvenRun run)
    {
        foreach (var lot in run.Lots.Where(lot => !unvouched.Contains(lot.Id)))
        {
            // News of one run of a batch that was started over cannot be told from news of another.
            var wasKnown = lot.FullRun is { SharesItsId: false, BatchId: var earlier } && !abortedUnseen.Contains(earlier)
                && knownAt.GetValueOrDefault((earlier, lot.Id), long.MaxValue) < ledger.Batches[run.BatchId].At;

            // Credit comes in whole seconds, which may leave a lot the fraction of one to go.
            var isBeyondDoubt = lot.FullRun?.BurntMs / Timeline.Second * Timeline.Second >= lot.DurationMs;
            That(!(wasKnown && isBeyondDoubt), Broken, $"{lot.Id} had its time in {lot.FullRun?.BatchId}, and is in {run.BatchId} too");
        }
    }
}
