using Ovend.Faults.Plant;

namespace Ovend.Faults.Checks;

/// <summary>Promise 5: a job is completed, or goes back into the queue, only on the word that the contract asks for.</summary>
internal sealed class BurnInCheck(Ledger ledger) : Check
{
    private const Promise Broken = Promise.NoBurnInAssumed;

    private readonly HashSet<string> hadOutage = [];
    private readonly Dictionary<string, long> firstIdleAt = [];

    public override void Reached(long now)
    {
        foreach (var (id, oven) in ledger.Ovens)
        {
            var isOverdue = oven.LiveBatch is { State: "running" } && now - oven.IdleSince > Design.GraceMs + SlackMs;
            That(!isOverdue, Broken, $"{id} has been idle for longer than the grace, and its batch still runs");
        }
    }

    public override void Committed(Round round)
    {
        foreach (var heard in round.Heard.Where(heard => heard.Message.Oven is not null && !heard.IsStale))
        {
            Note(round, heard);
        }

        foreach (var change in round.Events)
        {
            var id = change["id"]!;
            switch (change["state"], change["previous"])
            {
                case ("completed", "held"):
                    That(round.HasRequest("complete", id), Broken, $"no one asked to complete {id}");
                    break;
                case ("completed", _):
                    Completed(round, id, change["batchId"]!);
                    break;
                case ("pending", "running" or "commanded"):
                    That(round.Heard.Any(heard => heard.Message["state"] == "aborted"), Broken, $"{id} left its batch with no abort");
                    break;
                case ("pending", "held" or "completed"):
                    var isFreed = change["cause"] == "freed" && round.Heard.Any(heard => heard.Message["state"] == "idle");
                    That(isFreed || round.HasRequest("resume", id) || round.HasRequest("requeue", id), Broken, $"nothing freed {id}");
                    break;
                case ("held", _) when change["cause"] == "held: no-outcome":
                    var waitedMs = round.At - firstIdleAt.GetValueOrDefault(change["batchId"]!, round.At);
                    That(waitedMs >= Design.GraceMs - SlackMs, Broken, $"{id} was given up {waitedMs} ms after an idle");
                    break;
            }
        }

        if (round.Heard is [{ IsInOrder: true, IsStale: false, Message: { Oven: not null, Jobs: { } inside } status } only]
            && status["state"] is "loading" or "running" && (ledger.IsOfLiveBatch(round, only) || IsUnknown(status["batchId"])))
        {
            var waiting = ledger.Audit.Jobs().Find(job => job.State is "pending" or "commanded" && inside.Contains(job.Id));
            That(waiting is null, Broken, $"{waiting?.Id} is said to be in {status.Oven}, and is still {waiting?.State}");
        }
    }

    private bool IsUnknown(string? batch) => batch is not null && !ledger.Batches.ContainsKey(batch);

    private void Note(Round round, Heard heard)
    {
        if (ledger.Ovens[heard.Message.Oven!].LiveBatch is not { } batch)
        {
            return;
        }

        if (heard.Message["state"] == "idle")
        {
            firstIdleAt.TryAdd(batch.Id, round.At);
        }
        else if (heard.Message["state"] is "down" or "offline" && heard.IsInOrder && batch.State == "running" && round.Heard.Count == 1)
        {
            hadOutage.Add(batch.Id);
        }
    }

    private void Completed(Round round, string job, string batchId)
    {
        var batch = ledger.Batches[batchId];
        var oven = ledger.Design.Oven(batch.Command.Oven!);
        var isVouchedFor = round.StatusesOf(oven.Id).Any(status => status["state"] == "done"
            ? (status["batchId"] ?? batchId) == batchId && status.Jobs?.Contains(job) != false
            : status["state"] == "idle" && oven.IsSimple && !hadOutage.Contains(batchId));
        That(isVouchedFor, Broken, $"{job} was completed with no word that {batchId} is done");
        var passedMs = round.At - batch.At;
        That(batch.IsUntimed || passedMs >= ledger.NeededMs(job), Broken, $"{job} was completed {passedMs} ms after its command");
    }
}
