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
    private readonly Dictionary<string, Batch> batchOfJob = [];
    private readonly FloorRules floor;

    public ProjectedSchedule(PlantSnapshot snapshot, long now)
    {
        (Snapshot, Now) = (snapshot, now);
        floor = new(snapshot.Floor, snapshot.Jobs.Values.Select(job => job.Spec));
        BoardsInUse = [.. snapshot.Plant.Ovens.SelectMany(BoardsIn)];
        Planned = [.. PushBack().OrderBy(batch => batch.Start)];
        foreach (var batch in Planned)
        {
            foreach (var id in batch.Jobs)
            {
                batchOfJob[id] = batch;
            }
        }
    }

    public PlantSnapshot Snapshot { get; }

    public long Now { get; }

    /// <summary>In order of start, in epoch milliseconds.</summary>
    public IReadOnlyList<Batch> Planned { get; }

    /// <summary>Those that are or may be in the ovens, each until it is expected back.</summary>
    public IReadOnlyList<BoardUse> BoardsInUse { get; }

    /// <param name="at">Null for the present.</param>
    public static ProjectedSchedule Read(AuditDatabase database, long? at) =>
        new(PlantSnapshot.Read(database, database.PastOrNull(at)), database.PastOrNull(at) ?? database.Now);

    public static IReadOnlyList<Window> DowntimeOf(OvenRecord oven) => [.. oven.Spec.Downtime, .. oven.AddedDowntime];

    public Batch? PlannedBatchOf(string job) => batchOfJob.GetValueOrDefault(job);

    /// <summary>When it was in the oven. One that is overdue is there still, and stays until someone comes.</summary>
    public Batch PlaceOf(BatchRecord batch) =>
        new(batch.Oven, batch.StartedAt ?? batch.CommandedAt, batch.EndedAt ?? Staffed(Math.Max(Now, batch.EndsAt)), [.. batch.JobsInside]);

    public IEnumerable<BoardUse> BoardsOf(Batch batch) =>
        BoardCount.Of(batch.Jobs.Select(id => Snapshot.Jobs[id].Spec)).Select(boards => boards.During(batch));

    public BatchView ViewOf(Batch planned) =>
        BatchView.Planned(planned, id => Snapshot.Jobs[id]) with { Pinned = Snapshot.IsPinned(planned) };

    public BatchView ViewOf(BatchRecord batch, IReadOnlyDictionary<string, JobRecord> jobs) =>
        BatchView.Of(batch, PlaceOf(batch), id => jobs[id]);

    public JobView ViewOf(JobRecord job) => JobView.Of(job, PlaceOf(job));

    /// <summary>The unfinished jobs: held ones first, then the unplanned, then in the order in which they go in.</summary>
    /// <param name="search">Part of an id, a family, a board or an oven; or a state, <c>late</c> or <c>hot</c>.</param>
    public Paged<JobView> Jobs(string? search, bool onlyWaiting, int offset, int limit)
    {
        bool Has(string? text) => text?.Contains(search, StringComparison.OrdinalIgnoreCase) == true;
        bool Is(string word) => word.Equals(search, StringComparison.OrdinalIgnoreCase);
        bool Matches(JobRecord job) => string.IsNullOrEmpty(search) || Has(job.Id) || Has(job.Spec.Family) || Has(job.Spec.Board)
            || Has(PlaceOf(job)?.Oven) || Is(job.State.Name()) || (Is("late") && IsLate(job)) || (Is("hot") && job.Remaining().Hot);

        var found = Snapshot.Jobs.Values.Where(job => (job.IsWaiting || !onlyWaiting) && Matches(job)).ToList();
        var ordered = found
            .OrderBy(job => (job.State != JobState.Held, PlaceOf(job)?.Start ?? 0))
            .ThenBy(job => PlaceOf(job)?.Oven, StringComparer.Ordinal)
            .ThenBy(job => job.Id, StringComparer.Ordinal);
        return new([.. ordered.Skip(offset).Take(limit).Select(ViewOf)], found.Count, offset);
    }

    /// <param name="mostListed">Of the late jobs, and of the split lots.</param>
    public StatusView Status(int mostListed = int.MaxValue)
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
            [.. late.Take(mostListed)],
            [.. Snapshot.Plant.Alarms.OrderByDescending(alarm => alarm.Since).ThenBy(a => a.Subject, StringComparer.Ordinal)
                .Select(AlarmView.Of)])
        {
            SplitLots = [.. Snapshot.SplitLots.OrderBy(lot => lot.Id, StringComparer.Ordinal).Take(mostListed).Select(ViewOf)],
            Boards = [.. Snapshot.Floor.Boards.Select(ViewOf)],
            Staffing = UnstaffedHours.At(Snapshot.Floor.Staffing, Now),
        };
    }

    /// <summary>While one part has no place, nobody can say when the lot ends.</summary>
    private static Batch? LastPlaceOf(List<Batch?> parts) => parts.Contains(null) ? null : parts.MaxBy(part => part!.End);

    private IEnumerable<BoardUse> BoardsIn(OvenRecord oven)
    {
        long?[] ends = [Now, Snapshot.LiveBatch(oven.Id)?.EndsAt, oven.StrayEndsAt, oven.Until];
        return oven.Boards.GroupBy(
            held => held.Board, (board, same) => new BoardUse(board, same.Sum(held => held.Count), 0, Staffed(ends.Max() ?? Now)));
    }

    private long Staffed(long time) => floor.StaffedHours?.Next(time) ?? time;

    /// <summary>Each batch in turn goes in as soon as its oven, its boards and the staff allow, and never before its time.</summary>
    private IEnumerable<Batch> PushBack()
    {
        var boards = new BoardLedger(floor, BoardsInUse);
        var ovens = Snapshot.Plant.Ovens.ToDictionary(oven => oven.Id, oven => (
            Rules: new BatchRules(oven.Spec with { AvailableFrom = 0, Downtime = DowntimeOf(oven) }, floor),
            Free: Math.Max(Now / 1000 * 1000, Snapshot.LiveBatch(oven.Id)?.EndsAt ?? 0),
            Family: floor.Changeovers.NumberOf(Snapshot.FamilyIn(oven))));
        foreach (var batch in Snapshot.Planned.OrderBy(batch => batch.Start))
        {
            var (rules, free, family) = ovens[batch.Oven];
            var jobs = batch.Jobs.Select(id => Snapshot.Jobs[id].Remaining()).ToList();
            var (totals, needs) = (rules.TotalsOf(jobs), floor.NeedsOf(jobs));

            // With shifts a plan's end has the wait for someone in it, and that wait does not move with the batch.
            var length = floor.StaffedHours is null ? batch.End - batch.Start : rules.Length(totals.Longest, totals.Family, family);
            boards.Present = batch.Start;
            var place = rules.Place(Math.Max(free, batch.Start), BatchTotals.Empty, length, needs, boards);
            var pushed = place.From == batch.Start ? batch : batch with { Start = place.From, End = place.To };
            boards.Take(needs, pushed.Start, pushed.End);
            ovens[batch.Oven] = (rules, pushed.End, totals.Family);
            yield return pushed;
        }
    }

    private bool IsLate(JobRecord job) => job.Spec.Due is { } due && due < (PlaceOf(job)?.End ?? Now);

    private Batch? PlaceOf(JobRecord job) =>
        job.Parts > 0 ? LastPlaceOf([.. job.PartIds.Where(Snapshot.Jobs.ContainsKey).Select(id => PlaceOf(Snapshot.Jobs[id]))])
        : !job.IsWaiting && Snapshot.Plant.Batches.FirstOrDefault(batch => batch.Id == job.BatchId) is { } live ? PlaceOf(live)
        : PlannedBatchOf(job.Id);

    private IEnumerable<DowntimeView> Ahead(IEnumerable<Window> windows, string source) =>
        windows.Where(window => window.To > Now).Select(window => new DowntimeView(window.From.ToInstant(), window.To.ToInstant(), source));

    private BoardView ViewOf(BoardStock stock)
    {
        var uses = BoardsInUse.Where(use => use.Board == stock.Id).ToList();
        return new(stock.Id, stock.Count, uses.Sum(use => use.Count), uses.Min(use => (long?)use.To).ToInstant());
    }

    public OvenView ViewOf(OvenRecord oven)
    {
        var next = Planned.FirstOrDefault(batch => batch.Oven == oven.Id);
        return new(oven.Id, oven.Spec.Capacity, oven.State.Name(), oven.Since.ToInstant(), oven.Until.ToInstant(), oven.Paused)
        {
            StrayBatchId = oven.StrayBatchId,
            AddedDowntime = [.. oven.AddedDowntime.Select(WindowView.Of)],
            Downtime = [.. Ahead(oven.Spec.Downtime, "settings").Concat(Ahead(oven.AddedDowntime, "request")).OrderBy(view => view.From)],
            AvailableUntil = oven.Spec.AvailableUntil.ToInstant(),
            Pinned = oven.Pin,
            Batch = Snapshot.LiveBatch(oven.Id) is { } live ? ViewOf(live, Snapshot.Jobs) : null,
            Next = next is null ? null : ViewOf(next),
            WaitingFor = [.. next?.Jobs.Where(id => Snapshot.Jobs[id].Spec.Release > Now) ?? []],
        };
    }
}
