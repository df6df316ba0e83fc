using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Scheduling.Rules;

namespace Ovend.Control.Plans;

/// <summary>A batch of a plan, in epoch milliseconds.</summary>
/// <param name="NotBefore">Zero unless the plan leaves the oven empty on purpose. Otherwise it goes in as soon as it can.</param>
internal sealed record PlannedBatch(string Oven, IReadOnlyList<string> Jobs, long Start, long NotBefore, string? WaitReason);

/// <summary>The plan that commands are taken from, and how far each oven has come through it.</summary>
internal sealed class AdoptedPlan(long id, long createdAt, string cause, CheckedPlan found)
{
    private readonly Dictionary<string, Queue<Batch>> ahead =
        found.Plan.Batches.GroupBy(batch => batch.Oven).ToDictionary(oven => oven.Key, oven => new Queue<Batch>(oven));

    private readonly Dictionary<string, Batch> taken = [];
    private readonly Dictionary<string, PlannedBatch?> next = [];
    private Dictionary<string, Job>? jobs;

    public long Id => id;

    public long CreatedAt => createdAt;

    public string Cause => cause;

    public CheckedPlan Found => found;

    public PlanRequest Request => found.Request;

    /// <summary>The oven's first batch that has not been commanded.</summary>
    public PlannedBatch? Next(string oven)
    {
        if (!next.TryGetValue(oven, out var batch))
        {
            next[oven] = batch = ahead.GetValueOrDefault(oven) is { Count: > 0 } queue ? Describe(queue.Peek()) : null;
        }

        return batch;
    }

    /// <summary>The batches that the plan has before the oven's next one, and that have not been commanded.</summary>
    public IEnumerable<Batch> Before(string oven) => found.Plan.Batches
        .TakeWhile(batch => batch != ahead[oven].Peek())
        .Where(batch => ahead[batch.Oven].TryPeek(out var first) && batch.Start >= first.Start);

    public void Take(string oven)
    {
        taken[oven] = ahead[oven].Dequeue();
        next.Remove(oven);
    }

    private PlannedBatch Describe(Batch batch)
    {
        var oven = Request.Problem.Ovens.First(oven => oven.Id == batch.Oven);
        var before = taken.GetValueOrDefault(batch.Oven);
        var free = before?.End ?? oven.AvailableFrom;
        var start = Request.Frame.FromTicks(batch.Start);
        var reason = batch.Start <= free ? null : WhyNoSooner(oven, before, free, batch) switch
        {
            Obstacle.None => Request.Problem.Objective.RewardsWaiting() ? WaitReasons.TooEarly : WaitReasons.FullerBatch,
            Obstacle.Release => WaitReasons.Release,
            Obstacle.Downtime => WaitReasons.Downtime,
            var other => other.Name(),
        };

        // Where earliness costs, an oven that is free sooner than expected is no reason to start sooner.
        var isTimed = reason == WaitReasons.FullerBatch || Request.Problem.Objective.RewardsWaiting();
        return new(batch.Oven, batch.Jobs, start, isTimed ? start : 0, reason);
    }

    /// <summary>What kept the batch out at the last instant before its start at which someone could have loaded the oven.</summary>
    private Obstacle WhyNoSooner(Oven oven, Batch? before, long free, Batch batch)
    {
        var (floor, own) = (Request.Problem.Floor, JobsOf(batch));
        var lastStaffed = floor.Staffing?.WindowsFrom(free).TakeWhile(window => window.From < batch.Start).Max(window => (long?)window.To);
        var instant = Math.Min(batch.Start - 1, lastStaffed ?? long.MaxValue);
        var rules = new BatchRules(oven, floor, own);
        var boards = new BoardLedger(rules.Floor, Request.Problem.BoardsInUse);
        foreach (var other in floor.Boards.Count == 0 ? [] : found.Plan.Batches.TakeWhile(other => other.Start < batch.End))
        {
            if (other.Oven != batch.Oven && other.End > instant)
            {
                boards.Take(rules.Floor.NeedsOf(JobsOf(other)), other.Start, other.End);
            }
        }

        return rules.WhyNotAt(own, instant, before is null ? oven.Family : JobsOf(before)[0].Family, boards);
    }

    private List<Job> JobsOf(Batch batch)
    {
        jobs ??= Request.Problem.Jobs.ToDictionary(job => job.Id);
        return [.. batch.Jobs.Select(id => jobs[id])];
    }
}

/// <summary>Why a plan leaves an oven empty for a while.</summary>
internal static class WaitReasons
{
    public const string Release = "release";
    public const string Downtime = "downtime";
    public const string TooEarly = "too-early";
    public const string FullerBatch = "fuller-batch";
}
