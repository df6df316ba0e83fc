using Ovend.Faults.Plant;

namespace Ovend.Faults.Checks;

/// <summary>The boards really in the ovens never exceed the stock that was known when the last of their batches was sent.</summary>
internal sealed class BoardCheck : Check
{
    private readonly Ledger ledger;
    private readonly IReadOnlyList<Controller> ovens;
    private readonly SettingsOnDisk file;
    private readonly Dictionary<string, int> stock;
    private readonly Dictionary<string, int> lastRead;
    private readonly Dictionary<string, Sent> sent = [];
    private readonly Dictionary<string, long> idleHeardAt = [];

    public BoardCheck(Ledger ledger, IReadOnlyList<Controller> ovens, SettingsOnDisk file)
    {
        (this.ledger, this.ovens, this.file, stock, lastRead) = (ledger, ovens, file, new(file.Stock), new(file.Stock));
        foreach (var oven in ovens)
        {
            oven.Loading += Loading;
        }
    }

    public override void Committed(Round round)
    {
        if (round.IsStartUp)
        {
            ReadFile();
        }

        foreach (var request in round.AcceptedRequests)
        {
            if (request.Kind == "reload")
            {
                That(!file.IsWrong, Promise.FloorIsRespected, "wrong settings were taken up");
                ReadFile();
            }
            else if (request.Kind == "boards")
            {
                stock[request["id"]!] = request.Json.GetProperty("count").GetInt32();
            }
        }

        foreach (var heard in round.Heard.Where(heard => heard.Message.Status?.State == "idle"))
        {
            idleHeardAt[heard.Message.Oven!] = round.At;
        }

        foreach (var load in round.Loads.Where(load => stock.Count > 0 && !sent.ContainsKey(load["batchId"]!)))
        {
            var over = sent.Keys.Except(ledger.Audit.LiveBatches().Select(batch => batch.Id));
            sent.Add(load["batchId"]!, new(load, round.At, sent.Count, new(stock), [.. over.Where(WasSaidToBeOut)]));
        }
    }

    /// <summary>A count that was set by a request holds until the file gives another than before.</summary>
    private void ReadFile()
    {
        foreach (var (kind, count) in file.Stock.Except(lastRead).ToList())
        {
            stock[kind] = lastRead[kind] = count;
        }
    }

    /// <summary>An idle that is late, or that crosses a withdrawn command, is not true. The daemon has nothing better to go by.</summary>
    private bool WasSaidToBeOut(string batch)
    {
        var oven = sent[batch].Command.Oven!;
        var run = ledger.Batches[batch].WasWithdrawn ? null : ovens.First(one => one.Design.Id == oven).Log.GetValueOrDefault(batch);
        return run?.WasRestarted == true || idleHeardAt.GetValueOrDefault(oven) >= (run?.StartedAt ?? sent[batch].At);
    }

    private void Loading(Run run, List<Lot> lots)
    {
        // What people put in unasked is not the daemon's doing.
        var inside = ovens.Where(oven => oven.Chamber.Run is not null)
            .SelectMany(oven => oven.Chamber.Lots.Select(lot => (Batch: oven.Chamber.Run!.BatchId, Lot: lot)))
            .Concat(lots.Select(lot => (Batch: run.BatchId, Lot: lot)))
            .Where(stay => stay.Lot.Board is not null && sent.GetValueOrDefault(stay.Batch)?.Command.Jobs!.Contains(stay.Lot.Id) == true);
        foreach (var kind in inside.GroupBy(stay => stay.Lot.Board!))
        {
            var last = kind.Select(stay => sent[stay.Batch]).MaxBy(batch => batch.Number)!;
            var count = kind.Where(stay => !last.SaidToBeOut.Contains(stay.Batch)).Sum(stay => stay.Lot.Size);
            var known = last.Stock[kind.Key];
            That(count <= known, Promise.FloorIsRespected, $"with {run.BatchId}, {count} of {known} {kind.Key} boards are in ovens");
            ledger.Tally.Add("floor", count == known ? "last board used" : "boards to spare");
        }
    }

    /// <summary>A batch, and what was known when it was first commanded.</summary>
    private sealed record Sent(Message Command, long At, int Number, Dictionary<string, int> Stock, HashSet<string> SaidToBeOut);
}
