using Ovend.Control;
using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model;
using Ovend.Storage.Tables;

namespace Ovend.Audit.Queries;

/// <summary>What the daemon would answer to a job.</summary>
/// <param name="Before">Null for a new job.</param>
/// <param name="After">Null if nothing would change.</param>
internal sealed record TrialOutcome(Receipt Receipt, Job? Before, Job? After);

/// <summary>The daemon's own state machine on a copy of the plant, to try jobs on. It needs its database to be open.</summary>
internal sealed class TrialPlant
{
    private readonly StateTables tables;
    private readonly PlantStateMachine plant;
    private readonly long now;

    public TrialPlant(AuditDatabase database, PlantOptions options)
    {
        (tables, now) = (new(database.Connection), database.Now);
        var stored = tables.Load();
        plant = new(options, stored, tables, runTag: "");
        Families = stored.Jobs.Select(job => job.Spec.Family);
    }

    /// <summary>Those of the unfinished jobs.</summary>
    public IEnumerable<string?> Families { get; }

    /// <summary>Each job finds the plant as those before it have left it.</summary>
    public TrialOutcome Try(PlantEvent job)
    {
        var step = plant.Apply(job, now);
        var receipt = step.Messages.OfType<Receipt>().Single();
        var after = step.Changes.OfType<JobChange>().LastOrDefault(change => change.Job.Id == receipt.Id)?.Job.Spec;
        var before = receipt is { Verdict.Result: Result.Updated, Id: { } id } ? tables.FindJob(id)?.Spec : null;
        return new(receipt, before, receipt.Verdict.Result == Result.Rejected ? null : after);
    }
}
