using Ovend.Control.Messages;
using Ovend.Faults.Plant;

namespace Ovend.Faults.Checks;

/// <summary>How much of what really happened has reached the daemon. It says nothing of what the daemon should make of it.</summary>
internal sealed class Reports(Ledger ledger)
{
    private const long PromptMs = 2 * Timeline.Second;

    /// <summary>Those that came in their order, and promptly or with a true date.</summary>
    private readonly HashSet<Status> inTime = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, (int Number, long At, long? Date)> latest = [];

    /// <summary>By oven, when a status came out of order, and when one may have gone missing.</summary>
    private readonly Dictionary<string, long> disorderAt = [];
    private readonly Dictionary<string, long> gapAt = [];
    private readonly HashSet<Run> begunUnwatched = [];
    private readonly HashSet<Run> begun = [];

    /// <summary>By oven, the status whose list its gateway has last given on this connection.</summary>
    private readonly Dictionary<string, Status> lists = [];

    public void WentOffline(long now)
    {
        lists.Clear();
        foreach (var oven in ledger.Ovens.Keys.Where(oven => !ledger.Design.Oven(oven).IsManual))
        {
            gapAt[oven] = now;
        }
    }

    public void HearList(Round round, Heard heard)
    {
        if (heard is { Message.ListOf: { } status, Delivery: Delivery.Live } && round.IsOnline)
        {
            lists[heard.Message.Oven!] = status;
        }
    }

    /// <summary>Whether its list has come with it or before it. A gateway sends that apart.</summary>
    public bool HasList(Status status, string oven) => ledger.Design.Oven(oven).Gateway is null || status.Jobs is null
        || (lists.GetValueOrDefault(oven) is { } told && told.Run == status.Run && told.Jobs!.SequenceEqual(status.Jobs));

    public void Hear(Round round, Heard heard)
    {
        var (status, oven) = (heard.Message.Status!, heard.Message.Oven!);
        var last = latest.GetValueOrDefault(oven);
        var isPrompt = (round.IsOnline || heard.Message.IsFromPerson) && heard.Delivery == Delivery.Live
            && round.At - status.SaidAt <= PromptMs;
        var quietMs = heard.Message.IsFromPerson ? 0 : round.At - last.At;
        if (!isPrompt || status.Number is null || quietMs > Design.SilentMs)
        {
            gapAt[oven] = round.At;
        }

        if (status.Number is not { } number || number <= last.Number)
        {
            if (status.State != "offline")
            {
                disorderAt[oven] = round.At;
            }

            return;
        }

        // A clock that was set back makes statuses look late, until it has been seen to run on.
        disorderAt[oven] = status.Date < last.Date ? round.At + Design.AllowanceMs : disorderAt.GetValueOrDefault(oven);
        latest[oven] = (number, round.At, status.Date);
        var isDated = status.Date is not null || heard.Message.IsDated;
        if (isPrompt || (isDated && heard.Delivery == Delivery.Live && !ledger.ClocksWereSet))
        {
            inTime.Add(status);
        }

        if (status is { State: "running", Run: { } run } && begun.Add(run)
            && (gapAt.GetValueOrDefault(oven) >= CommandedAt(run) || Math.Min(quietMs, round.At - CommandedAt(run)) > Design.AllowanceMs))
        {
            begunUnwatched.Add(run);
        }
    }

    /// <summary>Whether every change in the run so far was told, and reached the daemon in its order and in time.</summary>
    public bool AreWhole(Run run, string oven) => !run.HadUntoldStop && !run.WasRestarted && !begunUnwatched.Contains(run)
        && disorderAt.GetValueOrDefault(oven) < CommandedAt(run) && run.Changes.TrueForAll(inTime.Contains)
        && ledger.Batches.GetValueOrDefault(run.BatchId) is { IsUntimed: false };

    /// <summary>Whether, besides, the daemon was in touch with the oven all along.</summary>
    public bool AreUnbroken(Run run, string oven) =>
        AreWhole(run, oven) && !run.LostATag && gapAt.GetValueOrDefault(oven) < CommandedAt(run);

    private long CommandedAt(Run run) => ledger.Batches.GetValueOrDefault(run.BatchId)?.At ?? run.StartedAt;
}
