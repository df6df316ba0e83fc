using Ovend.Faults.Plant;

namespace Ovend.Faults.Checks;

/// <summary>The cases in which no message shows the truth. docs/burn-time.md states each as a limit.</summary>
internal enum Limit
{
    /// <summary>The oven ended the batch too soon, by less than the allowance, and than a ramp that it reports as running.</summary>
    WithinAllowance,

    /// <summary>The oven ended the batch too soon, and a status that would have shown it was never said, lost or late.</summary>
    StatusesMissed,

    /// <summary>The lot was not where it was sent, and no list that shows it has come.</summary>
    ListMissed,

    /// <summary>A status that names no batch was about another than the oven's live one.</summary>
    BatchMistaken,

    /// <summary>The plant ran an advised oven at another recipe than the lots that it listed ask for.</summary>
    RecipeUnseen,
}

/// <summary>
/// What the promises are for, judged by each lot's true time in a hot oven: none is shipped short, none is burnt twice, none is
/// over-burnt unremarked, and none is held for nothing.
/// </summary>
internal sealed class LotCheck : Check
{
    private const Promise Broken = Promise.NoLotShortOrTwice;

    private readonly Ledger ledger;
    private readonly Dictionary<string, Controller> ovens;
    private readonly Reports reports;

    /// <summary>The latest of each lot's orders that has reached the daemon.</summary>
    private readonly Dictionary<string, Order> orders = [];
    private readonly HashSet<string> mistaken = [];

    /// <summary>When the daemon first heard that a lot is part of a run.</summary>
    private readonly Dictionary<(Run Run, Lot Lot), long> toldInside = [];

    /// <summary>The batches that a lot has been listed apart from.</summary>
    private readonly HashSet<(string Batch, string Lot)> toldApart = [];
    private readonly HashSet<(Run Run, Lot Lot)> counted = [];
    private readonly Dictionary<string, long> idleHeardAt = [];

    /// <summary>By oven, the run whose done bit the daemon has last heard since its start.</summary>
    private readonly Dictionary<string, Run> bitsHeard = [];
    private readonly Dictionary<Run, long> toldDone = [];

    public LotCheck(Ledger ledger, IEnumerable<Controller> ovens)
    {
        (this.ledger, this.ovens, reports) = (ledger, ovens.ToDictionary(oven => oven.Design.Id), new(ledger));
        foreach (var oven in this.ovens.Values)
        {
            oven.Loading += Loading;
        }
    }

    public override void Started() => bitsHeard.Clear();

    public override void WentOffline(long now) => reports.WentOffline(now);

    public override void Committed(Round round)
    {
        foreach (var heard in round.Heard)
        {
            reports.HearList(round, heard);
            if (heard is { Message.SetBy: { } finished, Delivery: Control.Messages.Delivery.Live })
            {
                bitsHeard[heard.Message.Oven!] = finished;
                toldDone.TryAdd(finished, round.At);
            }

            if (heard.Message.Status is not null)
            {
                reports.Hear(round, heard);
                Note(round, heard);
            }
        }

        foreach (var change in round.Events.Where(change => change["previous"] is "running" or "commanded" && change["state"] != "running"))
        {
            if (change["batchId"] is { } id)
            {
                LeftItsBatch(round, change, ledger.Lots[change["id"]!], id, ovens[ledger.Batches[id].Command.Oven!]);
            }
        }

        foreach (var load in round.Loads.Where(load => !ledger.Batches.ContainsKey(load["batchId"]!)))
        {
            foreach (var lot in load.Jobs!.Select(id => ledger.Lots[id]))
            {
                var isInside = lot.Place is { Run: var run } place && ledger.LastBatches.GetValueOrDefault(lot.Id) == run!.BatchId
                    && ledger.Jobs[lot.Id].Event["cause"] == "aborted" && !run.WasRestarted
                    && idleHeardAt.GetValueOrDefault(ovens.Values.First(oven => oven.Chamber == place).Design.Id) < run.StartedAt;
                That(!isInside, Broken, $"{lot.Id} is sent to {load.Oven} before the oven that aborted it is empty");
            }
        }

        foreach (var job in round.Heard.Select(heard => heard.Message).Where(message => message.Kind == "jobs"))
        {
            foreach (var lot in ledger.PartsOf(job["id"]!))
            {
                var order = lot.Orders[job.Json.GetProperty("revision").GetInt32() - 1];
                orders[lot.Id] = orders.GetValueOrDefault(lot.Id)?.Revision > order.Revision ? orders[lot.Id] : order;
            }
        }
    }

    private static long AllowanceMs(long burnMs) => Math.Min(Design.AllowanceMs, burnMs / 10);

    private static string KindOf(OvenDesign oven) =>
        oven.IsAdvised ? " (advised)" : oven.IsManual ? " (manual)" : oven.Gateway is null ? "" : " (gateway)";

    private void Note(Round round, Heard heard)
    {
        var (status, oven) = (heard.Message.Status!, heard.Message.Oven!);
        var live = ledger.Ovens[oven].LiveBatch;
        if (status.State == "idle")
        {
            idleHeardAt[oven] = round.At;
        }

        if (status is not { IsNews: true, Run: { } run })
        {
            return;
        }

        if (status.BatchId is null && live?.Id != run.BatchId && !heard.Message.IsResent)
        {
            mistaken.UnionWith(live is null ? [] : ledger.Batches[live.Id].Command.Jobs!);
            mistaken.UnionWith(run.HotMsByLot.Keys.Select(lot => lot.Id));
        }

        // News of a batch that the daemon has ended, or one from before a restart, may rightly be taken for a late message.
        var isOfNow = heard.IsInOrder && (status.BatchId is not null || heard.Delivery == Control.Messages.Delivery.Live)
            && (live?.Id == run.BatchId || !ledger.Batches.ContainsKey(run.BatchId)) && reports.HasList(status, oven);
        foreach (var lot in isOfNow && status.State != "rejected" ? run.HotMsByLot.Keys.ToList() : [])
        {
            if (ledger.Jobs.ContainsKey(lot.Id) && (status.Jobs?.Contains(lot.Id) ?? true))
            {
                toldInside.TryAdd((run, lot), round.At);
            }
        }

        foreach (var (id, other) in isOfNow && status.Jobs is [_, ..] && round.Heard.Count == 1 ? ledger.Ovens : [])
        {
            foreach (var job in other.LiveBatch is { } batch ? ledger.Batches[batch.Id].Command.Jobs! : [])
            {
                if (status.Jobs!.Contains(job) != (other.LiveBatch!.Id == run.BatchId) && (id != oven || live?.Id == run.BatchId))
                {
                    toldApart.Add((other.LiveBatch.Id, job));
                }
            }
        }
    }

    private void LeftItsBatch(Round round, Message change, Lot lot, string batchId, Controller oven)
    {
        var (order, run) = (orders[lot.Id], ledger.Batches[batchId].Run ?? oven.Log.GetValueOrDefault(batchId));
        var isCompleted = change["state"] == "completed";

        // TemperatureCheck judges the time of a lot that was inside all along.
        var isMeasured = oven.Recorder is not null && run?.Family == Heater.Family;
        var isLeftToReadings = isMeasured && order.Family == Heater.Family && run!.HotMsByLot.GetValueOrDefault(lot, -1) == run.HotMs;
        if (isCompleted && !lot.HasHad(order) && !isLeftToReadings)
        {
            var limit = WhyUnknowable(lot, order, run, oven);
            That(limit is not null, Broken, $"{lot.Id} was completed after {lot.HotMs(order.Family)} of {order.DurationMs} ms");
            ledger.Tally.Add($"completed short{KindOf(oven.Design)}, by limit", $"{limit}");
        }

        var isOldBit = bitsHeard.GetValueOrDefault(oven.Design.Id) is { } last && toldDone[last] < run?.StartedAt;
        var isEndedEarly = run is { IsOver: false } && change["cause"] == "held: short-run";
        That(!(isOldBit && isEndedEarly), Promise.NoNeedlessHold, $"{lot.Id} still burns, and is held for the last batch's done");
        if (run is not { IsOver: true } || !run.HotMsByLot.TryGetValue(lot, out var hotMs))
        {
            return;
        }

        var isWhole = reports.AreUnbroken(run, oven.Design.Id) && hotMs == run.HotMs && !mistaken.Contains(lot.Id);
        if (!isMeasured && hotMs >= run.BurnMs && lot.HasHad(order) && counted.Add((run, lot)))
        {
            // A withdrawal, a changed order and an unexpected listing each ask for a hold by themselves.
            var isHeldForTime = change["cause"] is "held: short-run" or "held: no-outcome";
            var wasDone = run.Changes[^1].State == "done" || oven.Design.IsSimple;
            That(!(isHeldForTime && isWhole && wasDone), Promise.NoNeedlessHold, $"{lot.Id} had its time, and is {change["cause"]}");
            ledger.Tally.Add($"fully burnt{KindOf(oven.Design)}, {(isWhole ? "all" : "not all")} told", change["cause"]!);
        }

        var isSpoilt = hotMs > lot.MaxDurationMs + AllowanceMs(lot.MaxDurationMs ?? 0) + Design.SetupMs + (2 * Timeline.Second);

        // A burn that goes on while nobody is there looks like one that has stopped, and waits to be unloaded.
        isSpoilt &= ledger.Design.Floor.Breaks.Count == 0
            || (!ledger.ClocksWereSet && ledger.StaffedForMs(round.At) > round.At - run.StartedAt);
        var isRaised = ledger.HasAlarm("over-burn", lot.Id)
            || round.Said.Any(said => said.Kind == "alarms" && said.Payload.Contains("over-burn"));
        That(!(isSpoilt && isWhole && isCompleted) || isRaised, Broken, $"{lot.Id} burnt for {hotMs} ms, past its limit, with no alarm");
    }

    private Limit? WhyUnknowable(Lot lot, Order order, Run? run, Controller oven)
    {
        if (mistaken.Contains(lot.Id))
        {
            return Limit.BatchMistaken;
        }

        if (run is null)
        {
            return null;
        }

        if (run.HotMsByLot.GetValueOrDefault(lot, -1) < run.HotMs)
        {
            return toldApart.Contains((run.BatchId, lot.Id)) ? null : Limit.ListMissed;
        }

        // Only the oven's wrong word can excuse the daemon: what it commanded must have been enough.
        var lackingMs = order.DurationMs - lot.HotMs(order.Family) - ledger.ExcusedCreditMs.GetValueOrDefault(lot.Id);
        if (run.Family != order.Family || (!run.IsOwn && lackingMs > run.BurnMs - run.HotMs))
        {
            return run.IsOwn && lot.Orders.Exists(other => other.Family == run.Family) ? Limit.RecipeUnseen : null;
        }

        var rampMs = oven.Design.SaysLoading || oven.Design.IsSimple ? 0 : oven.Design.HandlingMs + Design.SetupMs;
        var isTold = oven.Design.IsSimple ? reports.AreUnbroken(run, oven.Design.Id) : reports.AreWhole(run, oven.Design.Id);
        return lackingMs <= AllowanceMs(run.BurnMs) + rampMs + (3 * Timeline.Second) ? Limit.WithinAllowance
            : isTold ? null
            : Limit.StatusesMissed;
    }

    private void Loading(Run run, List<Lot> lots)
    {
        var commandedAt = run.IsOwn ? run.StartedAt : ledger.Batches[run.BatchId].At;
        foreach (var lot in lots.Where(lot => lot.Orders.Count == 1))
        {
            foreach (var (id, oven) in ovens)
            {
                // Credit comes in whole seconds, which may leave a lot the fraction of one to go.
                foreach (var earlier in oven.Log.Values.Where(earlier => earlier.Family == lot.Orders[0].Family
                    && earlier.HotMsByLot.GetValueOrDefault(lot) >= lot.Orders[0].DurationMs + Timeline.Second - 1))
                {
                    var wasAborted = earlier.WasRestarted || earlier.Changes.Exists(status => status.State == "aborted");
                    var limit = mistaken.Contains(lot.Id) ? Limit.BatchMistaken
                        : !(toldInside.GetValueOrDefault((earlier, lot), long.MaxValue) < commandedAt)
                            || (wasAborted && !reports.AreWhole(earlier, id)) ? Limit.StatusesMissed
                        : (Limit?)null;
                    That(limit is not null, Broken, $"{lot.Id} had its time in {earlier.BatchId}, and is in {run.BatchId} too");
                    ledger.Tally.Add($"burnt twice{KindOf(oven.Design)}, by limit", $"{limit}");
                }
            }
        }
    }
}
