using Ovend.Faults.Plant;
using static Ovend.Faults.Checks.ReadingsHeard;

namespace Ovend.Faults.Checks;

/// <summary>Judges the batches that have a band and a <c>ReadingGap</c> by their oven's true temperature.</summary>
internal sealed class TemperatureCheck(Ledger ledger, IReadOnlyList<Controller> ovens) : ReadingCheck(ledger, ovens)
{
    /// <summary>Each lot's credit when it was sent to a batch.</summary>
    private readonly Dictionary<(string Batch, string Lot), long> credits = [];
    private readonly Dictionary<Run, long> endHeardAt = [];

    /// <summary>They are judged at the end, by when it is known what readings were still on their way.</summary>
    private readonly List<(Controller Oven, Run Run, Message Change, long NeededMs, bool IsTold)> fullyBurnt = [];

    public override void Committed(Round round)
    {
        base.Committed(round);
        foreach (var heard in round.Heard)
        {
            if (heard.Message.Status is { State: "done" or "idle", Run: { } ended })
            {
                endHeardAt.TryAdd(ended, round.At);
            }
        }

        foreach (var change in round.Events.Where(change => change["previous"] is "running" or "commanded" && change["state"] != "running"))
        {
            if (change["batchId"] is { } id && Ledger.Batches[id].Command is var command && command["family"] == Heater.Family
                && Ovens.First(oven => oven.Design.Id == command.Oven) is { Recorder: not null } oven
                && oven.Log.GetValueOrDefault(id) is { } run)
            {
                LeftItsBatch(oven, run, change, round.At);
            }
        }

        foreach (var load in round.Loads.Where(load => !Ledger.Batches.ContainsKey(load["batchId"]!)))
        {
            Ledger.Audit.Jobs().ForEach(job => credits[(load["batchId"]!, job.Id)] = job.CreditedMs);
        }
    }

    public override void Ended()
    {
        foreach (var (oven, run, change, neededMs, isTold) in fullyBurnt)
        {
            var (heard, design, end) = (Readings[oven.Design.Id], oven.Design.Thermal!, run.EndedAt!.Value);
            var samples = heard.Taken(run.LoadedAt, end).ToList();
            var by = endHeardAt.GetValueOrDefault(run) + Design.GraceMs - NoiseMs;
            long[] times = [run.LoadedAt, .. samples.Select(sample => sample.TakenAt), end];
            var isWhole = isTold && samples.TrueForAll(sample => sample.Degrees is not null && heard.WasWellTimed(sample, by))
                && times.Zip(times.Skip(1)).All(pair => pair.Second - pair.First <= design.EveryMs) && !heard.WasMisled(run.LoadedAt, by);

            // What lies before the first reading of a stay in the band, or after its last, is out of sight.
            var edgesMs = oven.Chamber.Heater!.InBand(run.BurningFrom!.Value, end).Sum(stay => stay.To - stay.From
                - (heard.Taken(stay.From, stay.To).ToList() is [var first, .., var last] ? last.TakenAt - first.TakenAt : 0));
            var isShown = run.HotMs - edgesMs - NoiseMs + AllowanceMs(oven, neededMs) >= neededMs;
            var isNeedless = isWhole && isShown && (change["cause"] is "held: short-run" or "held: over-temperature");
            That(!isNeedless, Promise.NoNeedlessHold, $"{change["id"]} had its time at temperature in {run.BatchId}, and was held");
            var kind = !isWhole ? "not all told" : isShown ? "all told" : "all told, by too few readings";
            Ledger.Tally.Add($"fully burnt at temperature, {kind}", change["cause"]!);
        }
    }

    private static long AllowanceMs(Controller oven, long neededMs) =>
        Math.Min(Design.AllowanceMs + oven.Design.Thermal!.GapMs, neededMs / 10);

    private void LeftItsBatch(Controller oven, Run run, Message change, long now)
    {
        var (id, heard, heater) = (change["id"]!, Readings[oven.Design.Id], oven.Chamber.Heater!);
        var (durationMs, creditMs) = (Ledger.Orders[id].DurationMs, credits[(run.BatchId, id)]);
        var (neededMs, commandedAt) = (durationMs - creditMs, Ledger.Batches[run.BatchId].At);
        var isTold = Reports.AreWhole(run, oven.Design.Id);
        var tooHot = heard.Taken(run.BurningFrom ?? now, run.EndedAt ?? now).Where(sample => sample.Degrees > Heater.Max).ToList();
        if (tooHot.Count > 0 && change["state"] != "held")
        {
            That(!tooHot.Exists(sample => heard.WasWellTimed(sample, now)), Promise.OverheatingHolds, $"{id} was too hot in {run.BatchId}");
            Ledger.Tally.Add("overheated and not held, by limit", tooHot.Exists(heard.WasHeard) ? "ReadingMistimed" : "ReadingMissed");
        }

        // A lot that is held for a refused update is credited with all its time, as if it had completed.
        var creditedMs = Ledger.Audit.Jobs().Find(job => job.Id == id)!.CreditedMs;
        var isCompleted = change["state"] == "completed" || creditedMs >= durationMs;
        var trueMs = heater.InBandMs(run.LoadedAt, run.UnloadedAt ?? now);
        var excessMs = (isCompleted ? neededMs : creditedMs - creditMs) - trueMs;
        if (excessMs > 0)
        {
            (string Name, long Ms)[] limits =
            [
                ("WithinAllowance", NoiseMs + (isCompleted ? AllowanceMs(oven, neededMs) : 0)),
                ("ExcursionUnseen", heard.UnseenMs(commandedAt, now)),
                ("ReadingMistimed", heard.MisledMs(commandedAt)),
                ("StatusesMissed", isTold ? 0 : heater.InBandMs(commandedAt, now) - trueMs),
            ];
            var limit = limits.Where((_, index) => limits[..(index + 1)].Sum(one => one.Ms) >= excessMs).FirstOrDefault().Name;
            var (what, broken) = isCompleted
                ? ("completed short", Promise.OnlyTimeAtTemperature)
                : ("overcredited", Promise.CreditIsEarned);
            That(limit is not null, broken, $"{id} was {what} in {run.BatchId}, by {excessMs} ms");
            Ledger.Tally.Add($"{what} at temperature, by limit", limit!);
            Ledger.ExcusedCreditMs[id] = Ledger.ExcusedCreditMs.GetValueOrDefault(id) + excessMs;
        }

        Ledger.Tally.Add("left a measured batch", change["cause"]!);
        var wasHot = heard.Taken(commandedAt - Broker.LongestDelayMs, now).Any(sample => sample.Degrees > Heater.Max);
        if (run.IsOver && run.HotMs >= run.BurnMs && !wasHot && (run.Changes[^1].State == "done" || oven.Design.IsSimple))
        {
            fullyBurnt.Add((oven, run, change, neededMs, isTold && !oven.Design.IsSimple));
        }
    }
}
