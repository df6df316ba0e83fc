using Ovend.Audit.Views;
using Ovend.Control.Records;
using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Scheduling.Rules;

namespace Ovend.Audit.Queries;

/// <summary>
/// What a snapshot comes to at an instant. While an oven keeps the plan waiting no new one is made, so batches whose start has passed are
/// pushed back here: otherwise a job would look on time that no longer is.
/// </summary>
internal sealed class ProjectedSchedule
{
    private const int MostLateJobs = 200;

    private readonly Dictionary<string, Batch> batchOfJob = [];

    public ProjectedSchedule(PlantSnapshot snapshot, long now)
    {
        (Snapshot, Now) = (snapshot, now);

        // The batches keep their lengths, so no changeover is needed.
        var floor = new FloorRules(ShopFloor.Plain, jobs: []);
        var rules = snapshot.Plant.Ovens.ToDictionary(
            oven => oven.Id, oven => new BatchRules(oven.Spec with { AvailableFrom = 0, Downtime = DowntimeOf(oven) }, floor));
        var free = rules.Keys.ToDictionary(id => id, id => Math.Max(now / 1000 * 1000, snapshot.LiveBatch(id)?.EndsAt ?? 0));
        var planned = new List<Batch>(snapshot.Planned.Count);
        foreach (var batch in snapshot.Planned)
        {
            var start = rules[batch.Oven].Place(free[batch.Oven], batch.Start, batch.End - batch.Start, longest: 0).From;
            var pushed = start == batch.Start ? batch : batch with { Start = start, End = batch.End + start - batch.Start };
            free[batch.Oven] = pushed.End;
            planned.Add(pushed);
            foreach (var id in batch.Jobs)
            {
                batchOfJob[id] = pushed;
            }
        }

        Planned = [.. planned.OrderBy(batch => batch.Start)];
    }

    public PlantSnapshot Snapshot { get; }

    public long Now { get; }

    /// <summary>In order of start, in epoch milliseconds.</summary>
    public IReadOnlyList<Batch> Planned { get; }

    /// <param name="at">Null for the present.</param>
    public static ProjectedSchedule Read(AuditDatabase database, long? at) =>
        new(PlantSnapshot.Read(database, database.PastOrNull(at)), database.PastOrNull(at) ?? database.Now);

    public static IReadOnlyList<Window> DowntimeOf(OvenRecord oven) => [.. oven.Spec.Downtime, .. oven.AddedDowntime];

    public Batch? PlannedBatchOf(string job) => batchOfJob.GetValueOrDefault(job);

    public BatchView ViewOf(Batch planned) => BatchView.Planned(planned, id => Snapshot.Jobs[id]);

    public BatchView ViewOf(BatchRecord live) => BatchView.Of(live, Now, id => Snapshot.Jobs[id]);

    public JobView ViewOf(JobRecord job) => JobView.Of(job, PlaceOf(job));

    /// <summary>The unfinished jobs: held ones first, then the unplanned, then in the order in which they go in.</summary>
    /// <param name="search">Part of an id, a family or an oven; or a state, <c>late</c> or <c>hot</c>.</param>
    public Paged<JobView> Jobs(string? search, bool onlyWaiting, int offset, int limit)
    {
        bool Has(string? text) => text?.Contains(search, StringComparison.OrdinalIgnoreCase) == true;
        bool Is(string word) => word.Equals(search, StringComparison.OrdinalIgnoreCase);
        bool Matches(JobRecord job) => string.IsNullOrEmpty(search) || Has(job.Id) || Has(job.Spec.Family) || Has(PlaceOf(job)?.Oven)
            || Is(job.State.Name()) || (Is("late") && IsLate(job)) || (Is("hot") && job.Remaining().Hot);

        var found = Snapshot.Jobs.Values.Where(job => (job.IsWaiting || !onlyWaiting) && Matches(job)).ToList();
        var ordered = found
            .OrderBy(job => (job.State != JobState.Held, PlaceOf(job)?.Start ?? 0))
            .ThenBy(job => PlaceOf(job)?.Oven, StringComparer.Ordinal)
            .ThenBy(job => job.Id, StringComparer.Ordinal);
        return new([.. ordered.Skip(offset).Take(limit).Select(ViewOf)], found.Count, offset);
    }

    /// <param name="listsAllLate">Otherwise only the latest few.</param>
    public StatusView Status(bool listsAllLate)
    {
        var jobs = Snapshot.Jobs.Values;
        var late = jobs.Where(IsLate).Select(ViewOf).OrderByDescending(job => job.LatenessSeconds)
            .ThenBy(job => job.Id, StringComparer.Ordinal).ToList();
        var (plan, end) = (Snapshot.Plan, Planned.Max(batch => (long?)batch.End).ToInstant());
        return new(
            Now.ToInstant(),
            plan is null ? null : new(plan.Id, plan.CreatedAt.ToInstant(), plan.Cause, plan.Objective, plan.Value, end),
            new(
                jobs.Count(job => job.State == JobState.Pending),
                jobs.Count(job => job.State == JobState.Held),
                jobs.Count(job => !job.IsWaiting),
                late.Count),
            [.. Snapshot.Ovens.Select(ViewOf)],
            listsAllLate ? late : [.. late.Take(MostLateJobs)],
            [.. Snapshot.Plant.Alarms.OrderByDescending(alarm => alarm.Since).ThenBy(a => a.Subject, StringComparer.Ordinal)
                .Select(AlarmView.Of)]);
    }

    private bool IsLate(JobRecord job) => job.Spec.Due is { } due && due < (PlaceOf(job)?.End ?? Now);

    private Batch? PlaceOf(JobRecord job) =>
        !job.IsWaiting && Snapshot.Plant.Batches.FirstOrDefault(batch => batch.Id == job.BatchId) is { } live
            ? BatchView.PlaceOf(live, Now)
            : PlannedBatchOf(job.Id);

    private IEnumerable<DowntimeView> Ahead(IEnumerable<Window> windows, string source) =>
        windows.Where(window => window.To > Now).Select(window => new DowntimeView(window.From.ToInstant(), window.To.ToInstant(), source));

    private OvenView ViewOf(OvenRecord oven)
    {
        var next = Planned.FirstOrDefault(batch => batch.Oven == oven.Id);
        return new(oven.Id, oven.Spec.Capacity, oven.State.Name(), oven.Since.ToInstant(), oven.Until.ToInstant(), oven.Paused)
        {
            StrayBatchId = oven.StrayBatchId,
            AddedDowntime = [.. oven.AddedDowntime.Select(WindowView.Of)],
            Downtime = [.. Ahead(oven.Spec.Downtime, "settings").Concat(Ahead(oven.AddedDowntime, "request")).OrderBy(view => view.From)],
            Batch = Snapshot.LiveBatch(oven.Id) is { } live ? ViewOf(live) : null,
            Next = next is null ? null : ViewOf(next),
            WaitingFor = [.. next?.Jobs.Where(id => Snapshot.Jobs[id].Spec.Release > Now) ?? []],
        };
    }
}
