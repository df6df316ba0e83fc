using Ovend.Faults.Plant;

namespace Ovend.Faults.Checks;

/// <summary>Promises 2, 3 and 6: when a command may go out, when it must, and what it may hold.</summary>
internal sealed class CommandCheck(Ledger ledger) : Check
{
    public override void Reached(long now)
    {
        foreach (var (id, oven) in ledger.Ovens)
        {
            if (oven is { IdleSince: { } since, MayBePaused: false, LiveBatch: { State: "commanded" } batch })
            {
                var quietMs = Math.Min(now - Math.Max(since, ledger.Batches[batch.Id].SentAt), ledger.StaffedForMs(now));
                That(quietMs <= Design.ResendMs + SlackMs, Promise.CommandIsRepeated, $"{id} is idle, and {batch.Id} was not repeated");
            }
        }
    }

    public override void Committed(Round round)
    {
        if (round.WentOnline)
        {
            var kinds = round.Said.Where(said => said.Kind is "availability" or "poll" or "command").Select(said => said.Kind).ToList();
            That(kinds is ["availability", ..], Promise.FreshIdleOnly, "it did not say online first");
            var controllers = ledger.Design.Ovens.Count(oven => !oven.IsManual);
            That(kinds.Count(kind => kind == "poll") >= controllers, Promise.FreshIdleOnly, "it did not poll every controller");
        }

        foreach (var said in round.Said.Where(said => said.Kind is "poll" or "command" or "write"))
        {
            var (oven, isPoll) = (ledger.Design.Oven(said.Oven!), said.Kind == "poll" || said["action"] == "poll");
            That(!(isPoll ? oven.IsManual : oven.IsAdvised), Promise.OvensAreLeftAlone, $"{said} goes to an oven that takes none");
        }

        foreach (var change in round.Events.Where(change => change["previous"] == "commanded"))
        {
            var hasWord = round.Heard.Count > 0 || ledger.Ovens.Values.Any(oven => round.At - oven.OutcomeAt <= Design.GraceMs + SlackMs);
            That(hasWord, Promise.CommandIsRepeated, $"a time-out took {change["id"]} out of its batch");
        }

        if (round.Events.Any() || round.Loads.Any())
        {
            var live = ledger.Audit.JobsOfLiveBatches();
            That(live.DistinctBy(place => place.Job).Count() == live.Count, Promise.OneLiveBatch, "a job is in two live batches");
            foreach (var load in round.Loads)
            {
                var stored = live.Where(place => place.Batch == load["batchId"]).Select(place => place.Job);
                Allowed(round, load);
                That(stored.ToHashSet().SetEquals(load.Jobs!), Promise.OneLiveBatch, $"{load} is not a live batch in the file");
            }
        }
    }

    private void Allowed(Round round, Message load)
    {
        var oven = ledger.Ovens[load.Oven!];
        That(round.IsOnline && oven.MayBeIdle, Promise.FreshIdleOnly, $"{load} follows no fresh idle");
        That(!oven.MayBePaused, Promise.FreshIdleOnly, $"{load} goes to a paused oven");
        That(load.Instant("expiresAt") > round.At + round.ClockOffsetMs, Promise.CommandIsRepeated, $"{load} has expired already");
        if (ledger.Batches.GetValueOrDefault(load["batchId"]!) is { Command: var first })
        {
            var isSame = first.Topic == load.Topic && first.Jobs!.SequenceEqual(load.Jobs!)
                && first.Milliseconds("durationSeconds") == load.Milliseconds("durationSeconds");
            That(isSame, Promise.CommandIsRepeated, $"{load} was first {first}");
            That(oven.LiveBatch == new BatchView(load["batchId"]!, load.Oven!, "commanded"), Promise.CommandIsRepeated, $"{load} is over");
        }
    }
}
