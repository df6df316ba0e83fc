using Ovend.Faults.Plant;

namespace Ovend.Faults.Checks;

/// <summary>Shows all that the daemon does to the ledger and to every check.</summary>
internal sealed class Inspector(Ledger ledger, IReadOnlyList<Controller> ovens, SettingsOnDisk file, Predicate<Check> watches)
{
    private readonly List<Check> checks = new List<Check>
    {
        new DurabilityCheck(ledger), new CommandCheck(ledger), new RepeatCheck(ledger), new OutcomeCheck(ledger), new PlanCheck(ledger),
        new LotCheck(ledger, ovens), new AlarmCheck(ledger), new FloorCheck(ledger), new BoardCheck(ledger, ovens, file),
        new TemperatureCheck(ledger, ovens), new LostTimeCheck(ledger, ovens),
    }.FindAll(watches);

    public bool IsAtRest => AlarmCheck.Unfinished(ledger) is null;

    public void Started() => checks.ForEach(check => check.Started());

    public void WentOffline(long now)
    {
        ledger.GoOffline();
        checks.ForEach(check => check.WentOffline(now));
    }

    public void Committed(Round round)
    {
        if (!round.IsStartUp)
        {
            checks.ForEach(check => check.Reached(round.At));
        }

        ledger.Hear(round);
        checks.ForEach(check => check.Committed(round));
        ledger.Learn(round);
    }

    public void Published(Message message) => checks.ForEach(check => check.Published(message));

    public void Acknowledged(Message message) => checks.ForEach(check => check.Acknowledged(message));

    public void Ended(long now)
    {
        checks.ForEach(check => check.Reached(now));
        checks.ForEach(check => check.Ended());
    }
}
