using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Control.Records;
using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Scheduling.Rules;
using static Ovend.Audit.Queries.AuditFormatter;

namespace Ovend.Audit.Explaining;

/// <summary>What keeps a job out of a batch. <see cref="BatchRules"/> decides, and this words the reason.</summary>
internal static class Exclusion
{
    /// <param name="record">The job as it was then; null if it had not arrived.</param>
    /// <param name="ownEnd">The end of the batch that it is in instead, if that is known.</param>
    public static KeptOut Of(string id, JobRecord? record, ExplainedBatch batch, AuditFormatter formatter, long? ownEnd = null)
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

        var (job, longest) = (record.Remaining(), batch.Longest);
        var longerMs = Math.Max(0, job.Duration - longest.Duration);
        var laterMs = Math.Max(0, batch.Rules.Staffed(batch.BurnEnd + longerMs) - batch.End);
        var (constraint, why) = ObstacleTo(job, batch, longerMs) switch
        {
            Obstacle.None when batch.Pin is not null => (Constraints.Pinned, "it fits, but is not among the jobs that were pinned"),
            Obstacle.None when laterMs > 0 =>
                (Constraints.Length, $"it would make the batch {SpanMs(laterMs)} longer{WhoWouldBeLate(batch, laterMs)}"),
            Obstacle.None when batch.End > ownEnd =>
                (Constraints.None, $"it fits, but would end {SpanMs(batch.End - ownEnd.Value)} later than in its own batch"),
            Obstacle.None => (Constraints.None, "it fits, but the search found no better plan with it there"),
            Obstacle.Family => (Constraints.Family, $"the batch runs {longest.Family ?? "no family"}, and it needs {job.Family ?? "none"}"),
            Obstacle.Temperature =>
                (Constraints.Temperature, $"the batch runs at {Degrees(longest.Temperature)}, and it needs {Degrees(job.Temperature)}"),
            Obstacle.JobOvens => (Constraints.Ovens, $"{batch.Oven.Id} is not one of its ovens"),
            Obstacle.Boards => (Constraints.Boards, $"it needs {Boards(job.Size, job.Board)}, and too few are free for the whole batch"),
            Obstacle.AvailableUntil => (Constraints.AvailableUntil,
                $"{SpanMs(longerMs)} longer, the batch would end after the last usable time of {batch.Oven.Id}"),
            Obstacle.Capacity => (Constraints.Capacity, Room(job, batch)),
            Obstacle.OverBurn when longerMs > 0 =>
                (Constraints.OverBurn, $"its {SpanMs(job.Duration)} would over-burn {batch.MostDelicate.Id}"),
            Obstacle.OverBurn => (Constraints.OverBurn, $"the {SpanMs(longest.Duration)} of {longest.Id} would over-burn it"),
            Obstacle.Release => (Constraints.Release, $"its release is only at {formatter.Time(job.Release)}"),
            Obstacle.Downtime => (Constraints.Downtime, $"{SpanMs(longerMs)} longer, the batch would run into downtime"),
            var other => (other.Name(), $"the rule {other.Name()} keeps it out"),
        };
        return new(id, constraint, why);
    }

    private static Obstacle ObstacleTo(Job job, ExplainedBatch batch, long longerMs)
    {
        // The batch as it is counts as valid: its oven, its length, its own releases and the downtime that it meets are taken as given.
        var oven = batch.Oven with
        {
            AvailableFrom = 0,
            AvailableUntil = batch.Oven.AvailableUntil >= batch.End ? batch.Oven.AvailableUntil : null,
            Families = null,
            Downtime = [.. batch.Oven.Downtime.Where(window => window.From >= batch.End)],
        };
        var rules = new BatchRules(oven, batch.Floor with { Changeovers = [] }, [.. batch.Jobs, job]);
        var lengthened = job with
        {
            Duration = batch.BurnEnd - batch.Start + longerMs - oven.Handling,
            Size = job.Size + batch.Jobs.Where(other => other.Board == job.Board).Sum(other => other.Size),
        };
        return rules.WhyNot(batch.Jobs, job) is not Obstacle.None and var obstacle
            ? obstacle
            : rules.WhyNotAt([lengthened], batch.Start, job.Family, new(rules.Floor, batch.OtherBoards));
    }

    private static string Room(Job job, ExplainedBatch batch) =>
        batch.Oven.Capacity - batch.Jobs.Sum(other => other.Size) is > 0 and var free
            ? $"it takes {job.Size} slots, and the batch leaves {Display.Count(free, "slot")}"
            : "the batch is full";

    private static string WhoWouldBeLate(ExplainedBatch batch, long longerMs) =>
        batch.MostUrgent is { Due: { } due } urgent && batch.End + longerMs > due
            ? $", and {urgent.Id} {SpanMs(batch.End + longerMs - due)} late"
            : "";
}
