namespace Ovend.Faults.Checks;

/// <summary>No command goes out while nobody is there, a pin is obeyed, and a split lot is finished just when its parts are.</summary>
internal sealed class FloorCheck(Ledger ledger) : Check
{
    private const Promise Broken = Promise.FloorIsRespected;

    private readonly Dictionary<string, IReadOnlyList<string>> pins = [];
    private readonly Dictionary<string, string> splitLots = [];

    public override void Committed(Round round)
    {
        FollowPins(round);
        foreach (var load in round.Loads)
        {
            That(ledger.Design.Floor.WaitMs(round.At + round.ClockOffsetMs) == 0, Broken, $"{load} is sent while nobody is there");
            if (!ledger.Batches.ContainsKey(load["batchId"]!))
            {
                Commanded(load);
            }
        }

        foreach (var change in round.SplitLotEvents)
        {
            splitLots[change["id"]!] = change["state"]!;
        }
    }

    public override void Ended()
    {
        foreach (var (id, state) in splitLots)
        {
            var parts = ledger.PartsOf(id).Select(part => ledger.Jobs[part.Id].Event["state"]).ToList();
            var expected = parts.Exists(part => part is not ("completed" or "cancelled")) ? "split"
                : parts.Contains("cancelled") ? "cancelled"
                : "completed";
            That(state == expected, Broken, $"{id} is {state}, and its parts are {string.Join(", ", parts)}");
            ledger.Tally.Add("floor", $"lot {state}");
        }
    }

    private void FollowPins(Round round)
    {
        foreach (var request in round.AcceptedRequests.Where(request => request.Kind is "pin" or "unpin"))
        {
            pins[request["id"]!] = request.Jobs ?? [];
        }

        // The plant's own batch takes the place of a pinned one.
        foreach (var batch in round.OwnBatches)
        {
            pins.Remove(ledger.Batches[batch.Key].Command.Oven!);
        }

        // A pin may give way, but only under an alarm.
        var alarms = round.Said.LastOrDefault(said => said.Kind == "alarms")?.Json.EnumerateArray().ToList() ?? [];
        foreach (var alarm in alarms.Where(alarm => alarm.GetProperty("code").ValueEquals("pin-changed")))
        {
            pins.Remove(alarm.GetProperty("subject").GetString()!);
        }
    }

    private void Commanded(Message load)
    {
        if (pins.Remove(load.Oven!, out var pin) && pin.Count > 0)
        {
            That(pin.ToHashSet().SetEquals(load.Jobs!), Broken, $"{load} is not the pinned {string.Join(", ", pin)}");
            ledger.Tally.Add("floor", "pin obeyed");
        }

        That(!pins.Values.Any(other => other.Intersect(load.Jobs!).Any()), Broken, $"{load} takes a job that is pinned to another oven");
        var told = load.Json.TryGetProperty("temperature", out var degrees) ? degrees.GetInt32() : (int?)null;
        That(load.Jobs!.All(job => ledger.Lots[job].Temperature == told), Broken, $"{load} is not at the temperature of all its lots");
    }
}
