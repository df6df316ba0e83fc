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

    public void WentOffline(long now)
    {
        foreach (var oven in ledger.Ovens.Keys)
        {
            gapAt[oven] = now;
        }
    }

    public void Hear(Round round, Heard heard)
    {
        var (status, oven) = (heard.Message.Status!, heard.Message.Oven!);
        var last = latest.GetValueOrDefault(oven);
        var isPrompt = round.IsOnline && heard.Delivery == Delivery.Live && round.At - status.SaidAt <= PromptMs;
        var quietMs = round.At - last.At;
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
        if (isPrompt || (status.Date is not null && heard.Delivery == Delivery.Live && !ledger.ClocksWereSet))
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
    public bool AreUnbroken(Run run, string oven) => AreWhole(run, oven) && gapAt.GetValueOrDefault(oven) < CommandedAt(run);

    private long CommandedAt(Run run) => ledger.Batches.GetValueOrDefault(run.BatchId)?.At ?? run.StartedAt;
}
