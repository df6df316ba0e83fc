using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Scheduling.Rules;

namespace Ovend.Control.Handlers;

/// <summary>Raises and clears the alarms about single jobs: those that no oven can take, and those that can no longer be on time.</summary>
internal sealed class JobWatch(PlantState state, Availability availability, Boards boards)
{
    /// <summary>The alarms are one retained message, which an overloaded plant must not swell beyond what a controller can take.</summary>
    private const int MostOfOneCode = 200;
    private const string TheRest = "queue";
    private const long ShortestPauseMs = 1000;

    /// <summary>Staffed hours are looked up no further ahead than this, however distant a due time is.</summary>
    private const long HorizonMs = 28 * 24 * 3_600_000L;

    private (long Version, AdoptedPlan? Plan) reviewed;
    private long? nextReview;
    private Dictionary<string, long> unplannedSince = [];

    /// <summary>It reads the whole queue, so it waits for a burst of changes to end in a plan.</summary>
    public void Review(AdoptedPlan? latest, bool isSearching)
    {
        var hasChanged = latest != reviewed.Plan || (!isSearching && state.Inputs.Version != reviewed.Version);
        if (hasChanged || (nextReview is { } due && state.Clock.Reached(due)))
        {
            (reviewed, nextReview) = ((state.Inputs.Version, latest), null);
            Show(AlarmCodes.Stranded, Stranded(latest), "are stranded");
            Show(AlarmCodes.CannotBeOnTime, CannotBeOnTime(), "can no longer be on time");
            if (nextReview is { } next)
            {
                state.Clock.WakeAt(next);
            }
        }
    }

    private List<(string Id, string Message)> Stranded(AdoptedPlan? latest)
    {
        Oven[] usable = [.. availability.PlannedOvens().Select(oven => oven.Spec)];
        var (stranded, since) = (new List<(string, string)>(), new Dictionary<string, long>());
        var (floor, pinned) = (boards.PlannedFloor, availability.PinnedToUnplanned());
        var outOfTime = (latest?.Found.Plan.Unschedulable ?? []).Where(left => left == Eligibility.OutOfTime(left.Id))
            .ToDictionary(left => left.Id, left => left.Reason);
        string? WhyNotNow(Job job) =>
            pinned.TryGetValue(job.Id, out var oven)
                ? $"It is pinned to {oven}, which is down, paused, not answering or short of boards. See to that, or request unpin."
            : Eligibility.BoardsFor(job, floor) < job.Size
                ? $"Too many {job.Board} boards are in ovens that are overdue, down or in doubt. Unload those."
            : Eligibility.WhyNoOvenTakes(job, usable, floor) is not null
                ? "Every oven that can take it is down, paused or not answering. Bring one back."
            : outOfTime.GetValueOrDefault(job.Id);

        foreach (var job in state.Pending)
        {
            var reason = job.Spec.Due is null && state.Options.Objective.UsesDue()
                ? $"It has no due time, which {state.Options.Objective.Name()} needs. Send it again with one."
                : Eligibility.WhyNoOvenTakes(job.Spec, state.ConfiguredOvens, state.Options.Floor);
            if (reason is null && WhyNotNow(job.Spec) is { } cause)
            {
                var from = since[job.Id] = unplannedSince.GetValueOrDefault(job.Id, state.Clock.Steady);
                var leftMs = from + state.Options.StrandedAfterMs - state.Clock.Steady;
                if (leftMs > 0 && !state.Alarms.IsActive(AlarmCodes.Stranded, job.Id))
                {
                    ReviewAt(state.Now + leftMs);
                    continue;
                }

                reason = cause;
            }

            if (reason is not null)
            {
                stranded.Add((job.Id, $"{job.Id} cannot be planned, and stays in the queue. {reason}"));
            }
        }

        unplannedSince = since;
        return stranded;
    }

    private List<(string Id, string Message)> CannotBeOnTime()
    {
        // In milliseconds from now, so that the staffed hours can be looked up in a table.
        var frame = new TimeFrame(state.Now, 1);
        var floor = new FloorRules(frame.ToTicks(state.Options.Floor), state.Jobs.Select(job => job.Spec), isForSearch: true);
        var ovens = state.Ovens.Where(oven => !oven.Removed)
            .Select(oven => new BatchRules(frame.ToTicks(availability.Projected(oven)), floor)).ToArray();
        var alarms = new List<(string, string)>();
        foreach (var job in state.Jobs)
        {
            // A job that is held after a batch may be fully burnt already.
            if (job.Spec.Due is not { } due || job is { State: JobState.Held, BatchId: not null })
            {
                continue;
            }

            var end = job.IsWaiting ? state.Now + EarliestEnd(job, due - state.Now, ovens) : state.FindBatch(job.BatchId!)!.EndsAt;
            if (end - due is > 0 and var lateMs)
            {
                var late = DurationFormatter.FromMs((lateMs + 999) / 1000 * 1000);
                alarms.Add((job.Id, $"{job.Id} will be at least {late} late. Tell whoever waits for it, or send it with a new due time."));
            }
        }

        return alarms;
    }

    /// <summary>Its end, from now, if it went in ahead of every other job and had boards. Null if no oven can take it.</summary>
    private long? EarliestEnd(JobRecord job, long due, BatchRules[] ovens)
    {
        long? earliest = null;
        foreach (var oven in ovens)
        {
            var alone = oven.TotalsOf(job.Spec);
            if (!oven.CanRun(alone))
            {
                continue;
            }

            var lengthMs = oven.Length(job.RemainingMs, alone.Family, oven.Family);
            var (start, end) = oven.Place(oven.AvailableFrom, alone.Release - state.Now, lengthMs, job.RemainingMs);
            if (end > oven.AvailableUntil)
            {
                continue;
            }

            earliest = Math.Min(earliest ?? long.MaxValue, end);
            if (earliest <= due)
            {
                // This chance lasts while the job fits before its due time, the next downtime or the oven's last usable time.
                var limit = oven.Downtime.Where(window => window.From > start).Select(window => window.From)
                    .Append(due).Append(oven.AvailableUntil).Min();
                limit = oven.Floor.StaffedHours is null ? limit : Math.Min(limit, end + HorizonMs);
                ReviewAt(state.Now + oven.LatestStart(limit, lengthMs) + 1);
                break;
            }
        }

        return earliest;
    }

    private void ReviewAt(long instant) =>
        nextReview = Math.Min(nextReview ?? long.MaxValue, Math.Max(instant, state.Now + ShortestPauseMs));

    private void Show(string code, List<(string Id, string Message)> jobs, string predicate)
    {
        var shown = jobs.OrderByDescending(job => state.Alarms.IsActive(code, job.Id)).Take(MostOfOneCode).ToDictionary();
        if (jobs.Count > MostOfOneCode)
        {
            shown[TheRest] = $"More than {MostOfOneCode} jobs {predicate}, and not each has an alarm of its own. See 'ovend status'.";
        }

        state.Alarms.Replace(code, shown);
    }
}
