using Ovend.Audit.Views;
using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Formats.Problems;
using Ovend.Model;
using Ovend.Planning;
using Ovend.Scheduling.Search;

namespace Ovend.Audit.Queries;

/// <summary>A queue and its ovens to try changes on, in epoch milliseconds. Nothing here reaches the daemon.</summary>
/// <param name="Ovens">Those that a plan can count on.</param>
internal sealed record WhatIf(PlantOptions Options, long Now, IReadOnlyList<JobRecord> Pending, IReadOnlyList<Oven> Ovens)
{
    /// <summary>Every oven of the settings as a plan would find it, also those that are out of use.</summary>
    public required IReadOnlyList<Oven> KnownOvens { get; init; }

    /// <summary>The ids of the jobs that were added or changed.</summary>
    public IReadOnlyList<string> Asked { get; init; } = [];

    /// <summary>The ids that those stand for: a lot that is split anew leaves the queue under its old ones.</summary>
    public IReadOnlyCollection<string> Replaced { get; init; } = [];

    public IReadOnlyList<Batch> Previous { get; init; } = [];

    public IReadOnlyList<BoardUse> BoardsInUse { get; init; } = [];

    public required IReadOnlyDictionary<string, IReadOnlyList<string>> Pins { get; init; }

    /// <summary>Both sides get the same search from the same instant, so that what differs comes from the change.</summary>
    public (WhatIfView Answer, NamedProblem Source, Plan Plan) Against(WhatIf changed, SearchOptions options, CancellationToken stop)
    {
        var (presentSource, present) = Solve("present", options, stop);
        var (source, plan) = (changed with { Previous = present.Batches }).Solve("what if", options, stop);
        var (before, after) = (PlanComparison.Places(presentSource, present), PlanComparison.Places(source, plan));
        var asked = changed.Asked.Select(id => new JobChangeView(id, before.GetValueOrDefault(id), after.GetValueOrDefault(id))).ToList();
        var others = PlanComparison.Changes(presentSource, present, source, plan)
            .ExceptBy(changed.Asked.Concat(changed.Replaced), job => job.Id).ToList();
        var fits = asked.TrueForAll(job => job.After is { LatenessSeconds: not > 0 })
            && !others.Exists(job => job.BecomesLate || job.After is null);
        var answer = new WhatIfView(fits, PlanComparison.Totals(presentSource, present), PlanComparison.Totals(source, plan), asked, others)
        {
            Unschedulable = plan.Unschedulable,
        };
        return (answer, source, plan);
    }

    private (NamedProblem Source, Plan Plan) Solve(string name, SearchOptions options, CancellationToken stop)
    {
        var request = new PlanRequest(Options, Now, Pending, Ovens) { Previous = Previous, BoardsInUse = BoardsInUse, Pins = Pins };
        return (new(name, request.Problem, request.Frame, IsCalendar: true), Planner.Plan(request, options, stop).Plan);
    }
}
