using System.Text.Json.Nodes;
using Ovend.Control.Messages;
using Ovend.Faults.Plant;

namespace Ovend.Faults.Checks;

/// <summary>
/// What the daemon has been told of an oven. Where the contract leaves it room, as with a date that may be late or a clock set back,
/// it is held neither to acting nor to not acting.
/// </summary>
internal sealed class OvenTold
{
    /// <summary>It may be sent a batch.</summary>
    public bool MayBeIdle { get; set; }

    /// <summary>Since when it is idle beyond doubt.</summary>
    public long? IdleSince { get; set; }

    public long? HeardAt { get; set; }

    public long ReadingHeardAt { get; set; }

    /// <summary>When it last said done, aborted or rejected.</summary>
    public long? OutcomeAt { get; set; }

    public bool MayBePaused { get; set; }

    public bool MayBeOut { get; set; }

    public long LatestDate { get; set; }

    public bool LastWasInOrder { get; set; }

    /// <summary>Its latest statuses in a row that have it busy with a batch other than its live one.</summary>
    public int RepeatedReports { get; set; }

    public BatchView? LiveBatch { get; set; }

    /// <summary>The runs that the plant formed in it, as they were heard of.</summary>
    public List<Run> OwnRuns { get; } = [];
}

/// <summary>A batch, by its first command, or by one that stands in for it if the plant formed it.</summary>
internal sealed record Commanded(Message Command, long At)
{
    /// <summary>If the plant formed it, the run that the daemon has taken it for.</summary>
    public Run? Run { get; init; }

    public long SentAt { get; set; }

    public bool WasWithdrawn { get; set; }

    /// <summary>The clock was set forward while the daemon was not there to see it, so it cannot know how long ago this was.</summary>
    public bool IsUntimed { get; set; }
}

/// <summary>The checks' own account of a run, kept from the messages and the audit views.</summary>
internal sealed class Ledger(Design design, IReadOnlyDictionary<string, Lot> lots, IAuditViews audit, Tally tally)
{
    private readonly HashSet<string> settled = [];

    public Design Design => design;

    public IReadOnlyDictionary<string, Lot> Lots => lots;

    public IAuditViews Audit => audit;

    public Tally Tally => tally;

    public bool ClocksWereSet { get; set; }

    public long? OnlineSince { get; private set; }

    public long ClockOffsetMs { get; private set; }

    public Dictionary<string, OvenTold> Ovens { get; } = design.Ovens.ToDictionary(oven => oven.Id, _ => new OvenTold());

    public Dictionary<string, Commanded> Batches { get; } = [];

    /// <summary>Each job's latest event.</summary>
    public Dictionary<string, (Message Event, long At)> Jobs { get; } = [];

    /// <summary>The order that the daemon has accepted for each job.</summary>
    public Dictionary<string, Order> Orders { get; } = [];

    /// <summary>The batch that each job was in last.</summary>
    public Dictionary<string, string> LastBatches { get; } = [];

    /// <summary>By lot, the credit beyond its true time that a limit of readings has excused.</summary>
    public Dictionary<string, long> ExcusedCreditMs { get; } = [];

    public HashSet<(string Code, string Subject)> Alarms { get; private set; } = [];

    public bool HasAlarm(string code, string subject) => Alarms.Contains((code, subject));

    /// <summary>The lot that was sent under this id, or its parts.</summary>
    public IEnumerable<Lot> PartsOf(string id) => lots.Values.Where(lot => lot.WholeId == id);

    /// <summary>How long someone has been there without a break, by the daemon's clock.</summary>
    public long StaffedForMs(long now) => design.Floor.StaffedForMs(now + ClockOffsetMs);

    public void GoOffline()
    {
        OnlineSince = null;
        foreach (var (id, oven) in Ovens)
        {
            (oven.MayBeIdle, oven.IdleSince, oven.HeardAt) = (oven.MayBeIdle && IsTrusted(id), null, null);
        }
    }

    public void Hear(Round round)
    {
        OnlineSince = round.WentOnline ? round.At : OnlineSince;
        if (round.IsStartUp && round.ClockOffsetMs > ClockOffsetMs)
        {
            Batches.Values.ToList().ForEach(batch => batch.IsUntimed = true);
        }

        ClockOffsetMs = round.ClockOffsetMs;
        if (round.Heard.Any(heard => heard.Message.Kind == "jobs"))
        {
            audit.Jobs().ForEach(job => Orders[job.Id] = lots[job.Id].Orders[job.Revision - 1]);
        }

        foreach (var heard in round.Heard)
        {
            tally.Add("heard", heard.Message.IsRequest ? "requests" : heard.Message.Kind);
            if (heard.Message.Oven is not { } oven)
            {
                HearJobOrRequest(round, heard);
                continue;
            }

            Ovens[oven].ReadingHeardAt = heard.Message.Samples.Count > 0 ? round.At : Ovens[oven].ReadingHeardAt;
            heard.IsStale = heard.Message.IsOutOfDate;
            if ((heard.Message.Status ?? heard.Message.ListOf)?.Run is { IsOwn: true } run)
            {
                Ovens[oven].OwnRuns.Add(run);
            }

            if (heard.Message.Status is not null)
            {
                HearStatus(round, heard, Ovens[oven]);
            }
            else if (design.Oven(oven).Gateway is not null)
            {
                // A done bit that comes after the idle keeps the oven waiting until that is said again.
                (Ovens[oven].HeardAt, Ovens[oven].IdleSince) = (round.At, heard.Message.SetBy is null ? Ovens[oven].IdleSince : null);
            }
        }

        NoteOwnBatches(round);
    }

    public void Learn(Round round)
    {
        foreach (var change in round.Events)
        {
            if (change["batchId"] is { } batch)
            {
                LastBatches[change["id"]!] = batch;
            }

            Jobs[change["id"]!] = (change, round.At);
            tally.Add("jobs", change["cause"]!);
        }

        foreach (var command in round.Said.Where(message => message.Kind == "command"))
        {
            Batches.TryAdd(command["batchId"]!, new(command, round.At));
            var batch = Batches[command["batchId"]!];
            (batch.SentAt, batch.WasWithdrawn) = (round.At, batch.WasWithdrawn || !command.IsLoad);
            Ovens[command.Oven!].IdleSince = command.IsLoad ? Ovens[command.Oven!].IdleSince : null;
        }

        if (round.Said.LastOrDefault(message => message.Kind == "alarms") is { } alarms)
        {
            var before = Alarms;
            Alarms = [.. alarms.Json.EnumerateArray().Select(alarm => ($"{alarm.GetProperty("code")}", $"{alarm.GetProperty("subject")}"))];
            Alarms.Except(before).ToList().ForEach(alarm => tally.Add("alarms", alarm.Code));
        }

        // A batch that has lost all its jobs may end without a message.
        var mayHaveEnded = Ovens.Values.Any(oven => oven is { LiveBatch.State: "running", IdleSince: not null });
        if (mayHaveEnded || round.Heard.Count > 0 || round.Said.Any(message => message.Kind != "poll"))
        {
            var live = audit.LiveBatches();
            Check.That(live.DistinctBy(batch => batch.Oven).Count() == live.Count, Promise.OneLiveBatch, "an oven has two live batches");
            foreach (var (id, oven) in Ovens)
            {
                oven.LiveBatch = live.Find(batch => batch.Oven == id);
            }
        }
    }

    private bool IsTrusted(string oven) => design.Oven(oven) is { IsTrusted: true } or { IsManual: true };

    private void NoteOwnBatches(Round round)
    {
        foreach (var batch in round.OwnBatches)
        {
            var oven = audit.OvenOf(batch.Key);
            var runs = Ovens[oven].OwnRuns.FindAll(run => batch.Any(change => run.HotMsByLot.ContainsKey(lots[change["id"]!])));

            // A backlog may hold several runs of one lot.
            var run = round.Heard.Select(heard => heard.Message.Status?.Run).OfType<Run>().Intersect(runs)
                .FirstOrDefault(run => run.BatchId == run.Name) ?? runs.LastOrDefault();
            var jobs = new JsonArray([.. batch.Select(change => (JsonNode)change["id"]!)]);
            var command = Message.Of($"ovens/{oven}/command", new() { ["jobs"] = jobs });
            Batches.Add(batch.Key, new(command, run?.StartedAt ?? round.At) { Run = run });
            run?.BatchId = batch.Key;
        }
    }

    private void HearJobOrRequest(Round round, Heard heard)
    {
        var message = heard.Message;

        // Without a requestId, a request that stops something may act again.
        var letsGo = message.Kind is "resume" or "requeue" or "complete" or "unpause";
        heard.IsStale = settled.Contains($"{message}")
            && (!message.IsRequest || message["requestId"] is not null || heard.Delivery == Delivery.Retained || letsGo);
        if (message.IsRequest
            || (round.Heard.Count == 1 && round.Said.Any(said => said.Kind == "receipts" && said["result"] != "rejected")))
        {
            settled.Add($"{message}");
        }

        if (message.Kind is "pause" or "unpause" && !heard.IsStale)
        {
            Ovens[message["id"]!].MayBePaused = message.Kind == "pause";
            Ovens[message["id"]!].IdleSince = null;
        }
    }

    private void HearStatus(Round round, Heard heard, OvenTold oven)
    {
        var (status, state) = (heard.Message.Status!, heard.Message.Status!.State);
        var isFresh = round.IsOnline && heard.Delivery == Delivery.Live;
        oven.HeardAt = isFresh ? round.At : oven.HeardAt;
        oven.OutcomeAt = state is "done" or "aborted" or "rejected" ? round.At : oven.OutcomeAt;
        heard.IsInOrder = !(status.Date < oven.LatestDate);
        var isOutage = state is "down" or "offline";
        if (status.Date is { } at && (heard.IsInOrder || !isOutage))
        {
            // Several early dates in a row may be a clock that was set back.
            heard.IsStale = !heard.IsInOrder && oven.LastWasInOrder && !ClocksWereSet;
            (oven.LatestDate, oven.LastWasInOrder) = (Math.Max(at, oven.LatestDate), heard.IsInOrder);
        }

        // What an oven keeps saying is not late, even of a finished batch.
        var repeats = state is "loading" or "running" && status.BatchId != oven.LiveBatch?.Id;
        oven.RepeatedReports = repeats || round.Heard.Count > 1 ? oven.RepeatedReports + 1 : heard.IsInOrder ? 0 : oven.RepeatedReports;
        heard.IsStale |= oven.RepeatedReports < 3 && status.BatchId is { } named && named != oven.LiveBatch?.Id
            && Batches.GetValueOrDefault(named) is { WasWithdrawn: false } && round.Heard.Count == 1;

        // A tag may be read with the id of another moment.
        heard.IsStale &= design.Oven(heard.Message.Oven!).Gateway is null;
        if (heard.IsStale)
        {
            return;
        }

        oven.IdleSince = state == "idle" && isFresh && heard.IsInOrder ? oven.IdleSince ?? round.At : null;
        oven.MayBeOut = isOutage || (oven.MayBeOut && oven.IdleSince is null);
        if (state == "idle")
        {
            oven.MayBeIdle |= isFresh || IsTrusted(heard.Message.Oven!);
        }
        else if (isOutage || IsOfLiveBatch(round, heard))
        {
            oven.MayBeIdle = false;
        }
    }

    /// <summary>Whether the daemon cannot but take this status as news of the oven's live batch.</summary>
    public bool IsOfLiveBatch(Round round, Heard heard) => round.Heard.Count == 1 && heard.IsInOrder
        && Ovens[heard.Message.Oven!].LiveBatch is { } live
        && (heard.Message.Status!.BatchId is { } named ? named == live.Id : heard.Delivery == Delivery.Live);
}
