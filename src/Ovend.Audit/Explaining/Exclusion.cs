using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Control.Records;
using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Scheduling.Rules;

namespace Ovend.Audit.Explaining;

/// <summary>A batch with its oven and jobs as they were when it was chosen, in epoch milliseconds.</summary>
internal sealed record ExplainedBatch(Oven Oven, long Start, long End, IReadOnlyList<Job> Jobs)
{
    public Job Longest => Jobs.MaxBy(job => job.Duration)!;

    public Job MostDelicate => Jobs.MinBy(job => job.MaxDuration ?? long.MaxValue)!;

    /// <summary>Null if none has a due time.</summary>
    public Job? MostUrgent => Jobs.Where(job => job.Due is not null).MinBy(job => job.Due);
}

/// <summary>What keeps a job out of a batch. The rulebook decides, and this finds the words.</summary>
internal static class Exclusion
{
    /// <param name="record">The job as it was then; null if it had not arrived.</param>
    /// <param name="ownEnd">The end of the batch that it is in instead, if that is known.</param>
    public static KeptOut Of(string id, JobRecord? record, ExplainedBatch load, AuditFormatter formatter, long? ownEnd = null)
    {
        if (record is not { State: JobState.Pending })
        {
            return record switch
            {
                null => new(id, Constraints.NotArrived, "it had not arrived"),
                { State: JobState.Held } => new(id, Constraints.Held, "it was held"),
                _ => new(id, Constraints.NotWaiting, "it was not in the queue"),
            };
        }

        var (job, longest) = (record.Remaining(), load.Longest);
        var longerMs = Math.Max(0, job.Duration - longest.Duration);
        var (constraint, why) = ObstacleTo(job, load, longerMs) switch
        {
            Obstacle.None when longerMs > 0 =>
                (Constraints.Length, $"it would make the batch {AuditFormatter.SpanMs(longerMs)} longer{WhoWouldBeLate(load, longerMs)}"),
            Obstacle.None when load.End > ownEnd =>
                (Constraints.None, $"it fits, but would end {AuditFormatter.SpanMs(load.End - ownEnd.Value)} later than in its own batch"),
            Obstacle.None => (Constraints.None, "it fits, but the search found no better plan with it there"),
            Obstacle.Family => (Constraints.Family, $"the batch runs {longest.Family ?? "no family"}, and it needs {job.Family ?? "none"}"),
            Obstacle.Capacity => (Constraints.Capacity, Room(job, load)),
            Obstacle.OverBurn when longerMs > 0 =>
                (Constraints.OverBurn, $"its {AuditFormatter.SpanMs(job.Duration)} would over-burn {load.MostDelicate.Id}"),
            Obstacle.OverBurn => (Constraints.OverBurn, $"the {AuditFormatter.SpanMs(longest.Duration)} of {longest.Id} would over-burn it"),
            Obstacle.Release => (Constraints.Release, $"its release is only at {formatter.Time(job.Release)}"),
            Obstacle.Downtime => (Constraints.Downtime, $"{AuditFormatter.SpanMs(longerMs)} longer, the batch would run into downtime"),
            var other => (other.Name(), $"the rule {other.Name()} keeps it out"),
        };
        return new(id, constraint, why);
    }

    private static Obstacle ObstacleTo(Job job, ExplainedBatch load, long longerMs)
    {
        // The batch as it is counts as valid: its oven, its length, its own releases and the downtime that it meets are taken as given.
        var oven = load.Oven with
        {
            AvailableFrom = 0,
            Families = null,
            Downtime = [.. load.Oven.Downtime.Where(window => window.From >= load.End)],
        };
        var rules = new BatchRules(oven, new Dictionary<string, long>(), new([.. load.Jobs, job]));
        return rules.WhyNot(rules.TotalsOf(load.Jobs), rules.TotalsOf(job)) is not Obstacle.None and var obstacle
            ? obstacle
            : rules.WhyNotAt(load.Start, job.Release, load.End - load.Start + longerMs);
    }

    private static string Room(Job job, ExplainedBatch load) => load.Oven.Capacity - load.Jobs.Sum(other => other.Size) is > 0 and var free
        ? $"it takes {job.Size} slots, and the batch leaves {Display.Count(free, "slot")}"
        : "the batch is full";

    private static string WhoWouldBeLate(ExplainedBatch load, long longerMs) =>
        load.MostUrgent is { Due: { } due } urgent && load.End + longerMs > due
            ? $", and {urgent.Id} {AuditFormatter.SpanMs(load.End + longerMs - due)} late"
            : "";
}
