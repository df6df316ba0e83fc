using Ovend.Audit.Views;
using Ovend.Output;
using Ovend.Plant.State;
using Ovend.Scheduling.Checking;
using Ovend.Scheduling.Model;

namespace Ovend.Audit.Explaining;

/// <summary>A batch with its oven and jobs as they were when it was chosen, in epoch milliseconds.</summary>
internal sealed record Load(Oven Oven, long Start, long End, IReadOnlyList<Job> Jobs)
{
    public Job Longest => Jobs.MaxBy(job => job.Duration)!;

    public Job MostDelicate => Jobs.MinBy(job => job.MaxDuration ?? long.MaxValue)!;

    /// <summary>Null if none has a due time.</summary>
    public Job? MostUrgent => Jobs.Where(job => job.Due is not null).MinBy(job => job.Due);
}

/// <summary>What keeps a job out of a batch. The checker is asked, so that no rule is stated twice.</summary>
internal static class Constraints
{
    public const string NotArrived = "not-arrived";
    public const string NotWaiting = "not-waiting";
    public const string Held = "held";
    public const string Release = "release";
    public const string Family = "family";
    public const string Capacity = "capacity";
    public const string OverBurn = "over-burn";
    public const string Downtime = "downtime";
    public const string Length = "length";
    public const string None = "none";

    /// <param name="record">The job as it was then; null if it had not arrived.</param>
    /// <param name="ownEnd">The end of the batch that it is in instead, if that is known.</param>
    public static KeptOut Judge(string id, JobRecord? record, Load load, Words words, long? ownEnd = null)
    {
        if (record is not { State: JobState.Pending })
        {
            return record switch
            {
                null => new(id, NotArrived, "it had not arrived"),
                { State: JobState.Held } => new(id, Held, "it was held"),
                _ => new(id, NotWaiting, "it was not in the queue"),
            };
        }

        var (job, longest) = (record.Remaining(), load.Longest);
        var longerMs = Math.Max(0, job.Duration - longest.Duration);
        var (constraint, why) = FaultWith(job, load, longerMs) switch
        {
            null when longerMs > 0 => (Length, $"it would make the batch {Words.SpanMs(longerMs)} longer{WhoWouldBeLate(load, longerMs)}"),
            null when load.End > ownEnd =>
                (None, $"it fits, but would end {Words.SpanMs(load.End - ownEnd.Value)} later than in its own batch"),
            null => (None, "it fits, but the search found no better plan with it there"),
            "mixed families" => (Family, $"the batch runs {longest.Family ?? "no family"}, and it needs {job.Family ?? "none"}"),
            "over capacity" => (Capacity, Room(job, load)),
            "over-burn" when longerMs > 0 =>
                (OverBurn, $"its {Words.SpanMs(job.Duration)} would over-burn {load.MostDelicate.Id}"),
            "over-burn" => (OverBurn, $"the {Words.SpanMs(longest.Duration)} of {longest.Id} would over-burn it"),
            "starts before a release" => (Release, $"its release is only at {words.Time(job.Release)}"),
            "in downtime" => (Downtime, $"{Words.SpanMs(longerMs)} longer, the batch would run into downtime"),
            var fault => (fault, fault),
        };
        return new(id, constraint, why);
    }

    /// <summary>The rule that the batch would break with the job in it, in the checker's words.</summary>
    private static string? FaultWith(Job job, Load load, long longerMs)
    {
        // The batch as it is counts as valid: its changeover becomes handling, and its own jobs and downtime are taken as given.
        var oven = load.Oven with
        {
            Handling = load.End - load.Start - load.Longest.Duration,
            AvailableFrom = 0,
            Families = null,
            Downtime = [.. load.Oven.Downtime.Where(window => window.From >= load.End)],
        };
        Job[] jobs = [.. load.Jobs.Select(other => other with { Release = 0 }), job];
        try
        {
            var batch = new Batch(oven.Id, load.Start, load.End + longerMs, [.. jobs.Select(other => other.Id)]);
            _ = PlanChecker.Value(new(jobs, [oven]) { Objective = Objective.Makespan }, [batch]);
            return null;
        }
        catch (InvalidPlanException fault)
        {
            return fault.Message[(fault.Message.LastIndexOf(": ", StringComparison.Ordinal) + 2)..].TrimEnd('.');
        }
    }

    private static string Room(Job job, Load load) => load.Oven.Capacity - load.Jobs.Sum(other => other.Size) is > 0 and var free
        ? $"it takes {job.Size} slots, and the batch leaves {Display.Count(free, "slot")}"
        : "the batch is full";

    private static string WhoWouldBeLate(Load load, long longerMs) =>
        load.MostUrgent is { Due: { } due } urgent && load.End + longerMs > due
            ? $", and {urgent.Id} {Words.SpanMs(load.End + longerMs - due)} late"
            : "";
}
