using Ovend.Control.Records;
using Ovend.Formats.Writing;
using Ovend.Model;

namespace Ovend.Audit.Views;

/// <summary>The plant at a glance.</summary>
/// <param name="Late">The unfinished jobs that are expected to end after their due time, the latest first.</param>
internal sealed record StatusView(
    DateTime At, PlanHead? Plan, JobCounts Jobs, IReadOnlyList<OvenView> Ovens, IReadOnlyList<JobView> Late,
    IReadOnlyList<AlarmView> Alarms)
{
    public IReadOnlyList<HeldView> Held { get; init; } = [];

    /// <summary>The unfinished ones, each at the place of the part that ends last. The counts and lists have only their parts.</summary>
    public IReadOnlyList<JobView> SplitLots { get; init; } = [];

    public IReadOnlyList<BoardView> Boards { get; init; } = [];

    /// <summary>Null if someone is always there.</summary>
    public StaffingView? Staffing { get; init; }
}

/// <param name="Count">The stock, which can have fallen below <paramref name="InUse"/>.</param>
/// <param name="NextReturn">When the first of those in use are expected back.</param>
internal sealed record BoardView(string Id, int Count, int InUse, DateTime? NextReturn);

/// <param name="Until">When that changes; null if it does not within a year.</param>
internal sealed record StaffingView(bool IsStaffed, DateTime? Until);

/// <param name="Cause">An alarm's code, <c>request</c> or <c>withdrawn</c>.</param>
/// <param name="Since">Null if that is in an archive.</param>
internal sealed record HeldView(string Id, string Cause, string Why, DateTime? Since, string? BatchId, DateTime? Due);

/// <param name="End">When its last batch is expected to end.</param>
internal sealed record PlanHead(long PlanId, DateTime CreatedAt, string Cause, string Objective, decimal Value, DateTime? End)
{
    /// <summary>The value is in seconds. A sum with a count or a cost in it has no unit.</summary>
    public bool ValueIsTime => Model.Objective.Named(Objective).IsTime();
}

internal sealed record JobCounts(int Pending, int Held, int InOvens, int Late);

/// <param name="State">What its controller last said.</param>
internal sealed record OvenView(string Id, int Capacity, string State, DateTime Since, DateTime? Until, bool Paused)
{
    /// <summary>A withdrawn or unknown batch that may be inside.</summary>
    public string? StrayBatchId { get; init; }

    /// <summary>The windows that a request added to those of the settings.</summary>
    public IReadOnlyList<WindowView> AddedDowntime { get; init; } = [];

    /// <summary>Every window that is not yet over, in order.</summary>
    public IReadOnlyList<DowntimeView> Downtime { get; init; } = [];

    /// <summary>No batch may end later.</summary>
    public DateTime? AvailableUntil { get; init; }

    /// <summary>The jobs that a planner has chosen as its next batch.</summary>
    public IReadOnlyList<string> Pinned { get; init; } = [];

    public BatchView? Batch { get; init; }

    /// <summary>Null at a past moment.</summary>
    public ReadingView? Reading { get; init; }

    public BurnCount? Burn { get; init; }

    public BatchView? Next { get; init; }

    /// <summary>The jobs of the next batch that are not yet released.</summary>
    public IReadOnlyList<string> WaitingFor { get; init; } = [];
}

internal sealed record WindowView(DateTime From, DateTime To)
{
    public static WindowView Of(Window window) => new(window.From.ToInstant(), window.To.ToInstant());
}

/// <param name="Source"><c>settings</c> or <c>request</c>.</param>
internal sealed record DowntimeView(DateTime From, DateTime To, string Source);

/// <param name="CanBeAcknowledged">It tells of something past. The others clear when their cause is gone.</param>
internal sealed record AlarmView(string Code, string Subject, string Message, DateTime Since, bool CanBeAcknowledged)
{
    public static AlarmView Of(Alarm alarm) => new(alarm.Code, alarm.Subject, alarm.Message, alarm.Since.ToInstant(), alarm.IsPast);
}

/// <param name="Total">Before paging.</param>
internal sealed record Paged<T>(IReadOnlyList<T> Items, int Total, int Offset);
