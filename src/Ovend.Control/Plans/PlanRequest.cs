using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;

namespace Ovend.Control.Plans;

internal enum PlanMethod
{
    /// <summary>The best plan that can be found within the limits.</summary>
    Search,

    /// <summary>The previous plan, mended to fit with no search.</summary>
    Repair,

    /// <summary>Batches by due time, which keep the ovens running when the search has failed.</summary>
    Fallback,
}

/// <summary>A snapshot of the plant for a search to work on. Nothing in it changes.</summary>
internal sealed class PlanRequest
{
    private readonly Lazy<Problem> problem;

    /// <param name="ovens">Each as a plan finds it, in milliseconds.</param>
    public PlanRequest(PlantOptions options, long now, IReadOnlyList<JobRecord> pending, IReadOnlyList<Oven> ovens)
    {
        (Options, Now, Pending, Ovens, Frame) = (options, now, pending, ovens, TimeFrame.SecondsFrom(now));

        // Left to the search's thread, so that the event loop pays only for the copy.
        problem = new(() => ToProblem(pending));
    }

    public PlantOptions Options { get; }

    public long Now { get; }

    public IReadOnlyList<JobRecord> Pending { get; }

    public IReadOnlyList<Oven> Ovens { get; }

    public TimeFrame Frame { get; }

    /// <summary>In seconds from <see cref="Frame"/>'s origin, with the jobs in order of arrival.</summary>
    public Problem Problem => problem.Value;

    public PlanMethod Method { get; init; }

    /// <summary>Those of the batches that are in the ovens, in milliseconds.</summary>
    public IReadOnlyList<BoardUse> BoardsInUse { get; init; } = [];

    /// <summary>By oven, the pending jobs that a planner has chosen as its next batch.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Pins { get; init; } = new Dictionary<string, IReadOnlyList<string>>();

    public IReadOnlyList<Batch> Previous { get; init; } = [];

    /// <summary>The latest arrivals, oldest first. Empty if looking ahead is off.</summary>
    public IReadOnlyList<JobRecord> Arrivals { get; init; } = [];

    /// <summary>By oven, the jobs that operators were last told to stage.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Staged { get; init; } = new Dictionary<string, IReadOnlyList<string>>();

    /// <summary>For each oven that is ready to be loaded, when it became so.</summary>
    public IReadOnlyDictionary<string, long> IdleSince { get; init; } = new Dictionary<string, long>();

    public string Cause { get; init; } = "";

    /// <summary>The <see cref="PlanInputs.Version"/> that it was taken at.</summary>
    public long Version { get; init; }

    public long QueueVersion { get; init; }

    private Problem ToProblem(IReadOnlyList<JobRecord> pending)
    {
        var jobs = pending
            .Where(job => job.Spec.Due is not null || !Options.Objective.UsesDue())
            .OrderBy(job => job.ReceivedAt)
            .ThenBy(job => job.Id, StringComparer.Ordinal)
            .Select(job => job.Spec.Release > Frame.Origin && job.Spec.Release <= Now
                ? job.Remaining() with { Release = 0 }
                : job.Remaining());
        return Frame.ToTicks(Options.ProblemOf([.. jobs], Ovens) with { BoardsInUse = BoardsInUse });
    }
}
