using Ovend.Faults.Plant;

namespace Ovend.Faults.Checks;

/// <summary>A check that must know which statuses and readings have reached the daemon.</summary>
internal abstract class ReadingCheck(Ledger ledger, IReadOnlyList<Controller> ovens) : Check
{
    protected Ledger Ledger { get; } = ledger;

    protected IReadOnlyList<Controller> Ovens { get; } = ovens;

    protected Reports Reports { get; } = new(ledger);

    /// <summary>By oven.</summary>
    protected Dictionary<string, ReadingsHeard> Readings { get; } =
        ovens.ToDictionary(oven => oven.Design.Id, oven => new ReadingsHeard(oven));

    public override void WentOffline(long now) => Reports.WentOffline(now);

    public override void Committed(Round round)
    {
        foreach (var heard in round.Heard.Where(heard => heard.Message.Oven is not null))
        {
            Readings[heard.Message.Oven!].Hear(round, heard, Ledger.ClocksWereSet);
            if (heard.Message.Status is not null)
            {
                Reports.Hear(round, heard);
            }
        }
    }
}
