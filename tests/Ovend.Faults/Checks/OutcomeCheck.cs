using Ovend.Faults.Plant;

namespace Ovend.Faults.Checks;

/// <summary>Promise 5: a job is completed, or goes back into the queue, only on someone's word, and an idle oven has its grace.</summary>
internal sealed class OutcomeCheck(Ledger ledger) : Check
{
    private const Promise Broken = Promise.NoBurnInAssumed;

    /// <summary>When the daemon first heard each state while a batch was live.</summary>
    private readonly Dictionary<(string Batch, string State), long> heardAt = [];

    public override void Reached(long now)
    {
        foreach (var (id, oven) in ledger.Ovens)
        {
            // A backlog has a grace too: after each reading, and after that of an outcome that may be a repeat.
            var awaitedFrom = ledger.Design.Oven(id).Thermal is null
                ? 0
                : Math.Max(oven.OutcomeAt + Design.GraceMs ?? 0, oven.ReadingHeardAt);
            var isOverdue = oven is { LiveBatch.State: "running", IdleSince: { } since }
                && now - Math.Max(since, awaitedFrom) > Design.GraceMs + SlackMs;
            That(!isOverdue, Broken, $"{id} has been idle for longer than the grace, and its batch still runs");
        }
    }

    public override void Committed(Round round)
    {
        foreach (var heard in round.Heard)
        {
            if (heard.Message.Status is { } told)
            {
                // A batch that the plant forms may begin and end in one round.
                heardAt.TryAdd((ledger.Ovens[heard.Message.Oven!].LiveBatch?.Id ?? "", told.State), round.At);
                heardAt.TryAdd((told.Run is { IsOwn: true } run ? run.BatchId : "", told.State), round.At);
            }

            if (heard.Message.SetBy is { } finished)
            {
                heardAt.TryAdd((finished.BatchId, "done"), round.At);
                heardAt.TryAdd((ledger.Ovens[heard.Message.Oven!].LiveBatch?.Id ?? "", "done bit"), round.At);
            }
        }

        foreach (var change in round.Events)
        {
            var id = change["id"]!;
            var batch = change["batchId"] ?? round.OwnBatches.FirstOrDefault(own => own.Any(other => other["id"] == id))?.Key
                ?? ledger.Jobs.GetValueOrDefault(id).Event?["batchId"];
            bool WasTold(string state) => heardAt.ContainsKey((batch!, state));
            switch (change["state"], change["previous"])
            {
                case ("completed", "held"):
                    That(round.HasRequest("complete", id), Broken, $"no one asked to complete {id}");
                    break;
                case ("completed", _):
                    var isSimple = ledger.Design.Oven(ledger.Batches[batch!].Command.Oven!).IsSimple;
                    That(WasTold("done") || (isSimple && WasTold("idle")), Broken, $"{id} was completed with no word that {batch} is done");
                    break;
                case ("pending", "running" or "commanded") when change["cause"] != "more lots listed":
                    That(WasTold("aborted"), Broken, $"{id} left its batch with no abort");
                    break;
                case ("pending", "held" or "completed"):
                    var isFreed = change["cause"] == "freed" && ledger.Ovens.Values.Any(oven => oven.MayBeIdle || round.Heard.Count > 1);
                    That(isFreed || round.HasRequest("resume", id) || round.HasRequest("requeue", id), Broken, $"nothing freed {id}");
                    break;
                case ("held", _) when change["cause"] == "held: no-outcome" && ledger.Batches[batch!].Run is null
                    && !WasTold("done") && !WasTold("done bit") && !WasTold("rejected") && !WasTold("aborted"):
                    var waitedMs = round.At - heardAt.GetValueOrDefault((batch!, "idle"), round.At);
                    That(waitedMs >= Design.GraceMs - SlackMs, Broken, $"{id} was given up {waitedMs} ms after an idle");
                    break;
            }
        }

        if (round.Heard is [{ IsInOrder: true, IsStale: false, Message: var message } only]
            && message.Status is { State: "loading" or "running", Jobs: [_, ..] inside } status
            && ledger.Design.Oven(message.Oven!).Gateway is null or { IsScan: true, KeepsValues: false }
            && (status.State == "running" || !ledger.Design.Oven(message.Oven!).IsAdvised)
            && (ledger.IsOfLiveBatch(round, only) || (status.BatchId is { } named && !ledger.Batches.ContainsKey(named))))
        {
            var waiting = round.Events.Select(change => (Id: change["id"]!, State: change["state"]))
                .Reverse().Concat(ledger.Jobs.Select(job => (Id: job.Key, State: job.Value.Event["state"]))).DistinctBy(job => job.Id)
                .FirstOrDefault(job => job.State is "pending" or "commanded" && inside.Contains(job.Id));
            That(waiting.Id is null, Broken, $"{waiting.Id} is said to be in {message.Oven}, and is still {waiting.State}");
        }
    }
}
