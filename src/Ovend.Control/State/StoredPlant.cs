using Ovend.Control.Records;
using Ovend.Model;

namespace Ovend.Control.State;

/// <summary>What a state machine starts from: all that was unfinished when it last stopped.</summary>
internal sealed record StoredPlant
{
    public IReadOnlyList<JobRecord> Jobs { get; init; } = [];

    /// <summary>The jobs that were accepted last, finished or not, oldest first.</summary>
    public IReadOnlyList<JobRecord> RecentArrivals { get; init; } = [];

    public IReadOnlyList<BatchRecord> Batches { get; init; } = [];

    public IReadOnlyList<OvenRecord> Ovens { get; init; } = [];

    public IReadOnlyList<StockRecord> Stocks { get; init; } = [];

    public IReadOnlyList<Alarm> Alarms { get; init; } = [];

    public IReadOnlyList<OvenReadings> Readings { get; init; } = [];

    /// <summary>The closed ones of the batches that <see cref="Readings"/> names, in the order of their closing.</summary>
    public IReadOnlyList<ReadingSpan> Spans { get; init; } = [];

    /// <summary>By oven, the date of its latest status.</summary>
    public IReadOnlyDictionary<string, long> StatusDates { get; init; } = new Dictionary<string, long>();

    /// <summary>What the daemon's clock said at the last change.</summary>
    public long LastChangeAt { get; init; }

    public long LastBatchNumber { get; init; }

    public long LastPlanId { get; init; }

    /// <summary>The warm start of the first search.</summary>
    public IReadOnlyList<Batch> LastPlan { get; init; } = [];

    /// <summary>The one that the last plan was made for, if that is known.</summary>
    public ShopFloor? LastFloor { get; init; }
}
