namespace Ovend.Faults.Checks;

/// <summary>Promise 1: what was acknowledged is in the file, then and after every crash, and every event reaches the broker.</summary>
internal sealed class DurabilityCheck(Ledger ledger) : Check
{
    private const Promise Broken = Promise.AcknowledgedSurvives;

    private readonly HashSet<string> acknowledged = [];
    private readonly HashSet<string> unpublished = [];

    public override void Started() => CompareWithFile();

    public override void Committed(Round round)
    {
        foreach (var change in round.Events)
        {
            unpublished.Add(change.Payload);
        }
    }

    public override void Published(Message message)
    {
        unpublished.Remove(message.Payload);
        if (message.Kind == "receipts" && message["result"] != "rejected")
        {
            Promised(message["id"]!);
        }
    }

    public override void Acknowledged(Message message)
    {
        if (message.Kind == "jobs")
        {
            Promised(message["id"]!);
        }
    }

    public override void Ended()
    {
        CompareWithFile();
        That(unpublished.Count == 0, Broken, $"the event {unpublished.FirstOrDefault()} was never published");
    }

    private void Promised(string id)
    {
        foreach (var lot in ledger.PartsOf(id).Where(lot => acknowledged.Add(lot.Id)))
        {
            That(ledger.Audit.Jobs().Exists(job => job.Id == lot.Id), Broken, $"{lot.Id} was acknowledged before it was stored");
        }
    }

    private void CompareWithFile()
    {
        var stored = ledger.Audit.Jobs().ToDictionary(job => job.Id, job => job.State);
        foreach (var (id, (change, _)) in ledger.Jobs)
        {
            That(stored.GetValueOrDefault(
                id) == change["state"], Broken, $"{id} was {change["state"]}, but the file has '{stored.GetValueOrDefault(id)}'");
        }
    }
}
