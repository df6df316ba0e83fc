using System.Text.Json;
using Ovend.Faults.Plant;

namespace Ovend.Faults.Checks;

/// <summary>
/// Promises 7 and 8: plans follow the queue, a delivery settles, an idle oven gets its batch, and no batch breaks a rule.
/// </summary>
internal sealed class PlanCheck(Ledger ledger) : Check
{
    /// <summary>Settling at its longest, and two searches that hang.</summary>
    private const long LongestDelayMs = 25 * Timeline.Second;

    private readonly Dictionary<string, (long Start, long SaidAt, bool NeedsBoards)> nextByOven = [];
    private readonly Dictionary<string, long> busyAt = [];
    private HashSet<string> planned = [];
    private (long First, long Last)? delivery;
    private long startedAt;
    private long clockOffsetMs;

    public override void Started()
    {
        delivery = null;
        nextByOven.Clear();
    }

    public override void Reached(long now)
    {
        foreach (var (id, (change, at)) in ledger.Jobs)
        {
            // A job that has been in an oven may wait for it to be empty.
            var since = ledger.LastBatches.TryGetValue(id, out var batch)
                ? ledger.Ovens[ledger.Batches[batch].Command.Oven!].IdleSince ?? now
                : at;
            var isForgotten = !planned.Contains(id) && now - Math.Max(Math.Max(at, since), startedAt) > LongestDelayMs
                && change["state"] == "pending" && !ledger.Design.Ovens.Any(oven => oven.IsAdvised && !WasEmpty(oven.Id, now));
            That(!isForgotten, Promise.PlansKeepUp, $"{id} is pending, and in no plan");
        }

        foreach (var (id, (start, saidAt, needsBoards)) in nextByOven)
        {
            if (ledger.Ovens[id] is { IdleSince: { } since, LiveBatch: null, MayBePaused: false } && !ledger.Design.Oven(id).IsAdvised)
            {
                // Its boards may be in any oven that has not said that it is empty.
                since = needsBoards ? ledger.Ovens.Values.Max(oven => oven.LiveBatch is null ? oven.IdleSince ?? now : now) : since;
                var waitedMs = now - new[] { since, startedAt, saidAt, start - ledger.ClockOffsetMs, busyAt.GetValueOrDefault(id) }.Max();
                var isOnTime = Math.Min(waitedMs, ledger.StaffedForMs(now)) <= LongestDelayMs;
                That(isOnTime, Promise.PlansKeepUp, $"{id} is idle, and its next batch was due {waitedMs} ms ago");
            }
        }
    }

    public override void Committed(Round round)
    {
        startedAt = round.IsStartUp || round.ClockOffsetMs != clockOffsetMs ? round.At : startedAt;
        clockOffsetMs = round.ClockOffsetMs;
        if (round.Events.Any(change => change["previous"] is null)
            || round.Said.Any(said => said.Kind == "receipts" && said["result"] == "updated"))
        {
            delivery = round.IsStartUp ? null : (round.At - delivery?.Last < Design.SettleMs ? delivery!.Value.First : round.At, round.At);
        }

        foreach (var (id, _) in ledger.Ovens.Where(oven => oven.Value.LiveBatch is not null))
        {
            busyAt[id] = round.At;
        }

        foreach (var said in round.Said)
        {
            if (said.Kind == "plan")
            {
                Plan(said.Json);
            }
            else if (said.Kind == "next")
            {
                nextByOven.Remove(said.Oven!);
                if (said.Instant("start") is { } start)
                {
                    nextByOven.Add(said.Oven!, (start, round.At, said.Jobs!.Any(job => ledger.Lots[job].Board is not null)));
                }
            }
            else if (said.IsLoad && !ledger.Batches.ContainsKey(said["batchId"]!))
            {
                var hasSettled = delivery is not var (first, last) || round.At - last >= Design.SettleMs
                    || round.At - first >= 5 * Design.SettleMs;
                That(hasSettled, Promise.PlansKeepUp, $"{said} went in before the delivery had settled");
                var burnMs = said.Milliseconds("durationSeconds")!.Value;
                Batch(said.Oven!, said.Jobs!, round.At + round.ClockOffsetMs);
                var spoilt = said.Jobs!.FirstOrDefault(job => burnMs - Timeline.Second >= ledger.Lots[job].MaxDurationMs);
                That(spoilt is null, Promise.PlansAreValid, $"{said} over-burns {spoilt}");
            }
        }
    }

    /// <summary>Lots that are going into an advised oven are in no plan.</summary>
    private bool WasEmpty(string oven, long now) => now - ledger.Ovens[oven].IdleSince > LongestDelayMs;

    private void Plan(JsonElement plan)
    {
        planned = [.. plan.GetProperty("unschedulable").EnumerateArray().Select(job => $"{job.GetProperty("id")}")];
        var freeAt = new Dictionary<string, long>();
        foreach (var batch in plan.GetProperty("batches").EnumerateArray())
        {
            var (oven, jobs) = ($"{batch.GetProperty("oven")}", Message.Ids(batch.GetProperty("jobs")));
            var (start, end) = (Message.Instant(batch.GetProperty("start")), Message.Instant(batch.GetProperty("end")));
            That(Array.TrueForAll(jobs, planned.Add), Promise.PlansAreValid, "a job is planned twice");
            That(start >= freeAt.GetValueOrDefault(oven), Promise.PlansAreValid, $"two batches overlap in {oven}");

            // A plan counts in whole seconds, from the one that has begun.
            Batch(oven, jobs, start + Timeline.Second);
            freeAt[oven] = end;
        }
    }

    private void Batch(string oven, IReadOnlyList<string> jobs, long start)
    {
        var lots = jobs.Select(job => ledger.Lots[job]).ToList();
        var fault = jobs.DistinctBy(job => ledger.Orders[job].Family).Count() != 1 ? "mixes families"
            : !ledger.Design.Oven(oven).Takes(lots.Sum(lot => lot.Size), ledger.Orders[jobs[0]].Family) ? "does not fit the oven"
            : lots.DistinctBy(lot => lot.Temperature).Count() != 1 ? "mixes temperatures"
            : lots.Exists(lot => (lot.OnlyOven ?? oven) != oven) ? "has a lot that may not use the oven"
            : lots.Exists(lot => lot.Release > start) ? "starts before a release"
            : null;
        That(fault is null, Promise.PlansAreValid, $"the batch of {string.Join(", ", jobs)} in {oven} {fault}");
    }
}
