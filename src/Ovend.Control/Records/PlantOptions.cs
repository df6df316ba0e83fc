using Ovend.Model;
using Ovend.Scheduling.Rules;

namespace Ovend.Control.Records;

/// <summary>What becomes of a batch that is called done before its time can have passed.</summary>
internal enum ShortRunPolicy
{
    Hold,
    Complete,
}

/// <param name="Spec">With durations in milliseconds and instants in epoch milliseconds, like every time in this project.</param>
internal sealed record OvenOptions(Oven Spec)
{
    /// <summary>Its controller knows only idle and running.</summary>
    public bool CompleteOnIdle { get; init; }

    /// <summary>An idle from before the daemon came online may be acted on.</summary>
    public bool TrustRetainedStatus { get; init; }

    /// <inheritdoc cref="OvenRecord.IsManual"/>
    public bool IsManual { get; init; }

    /// <inheritdoc cref="OvenRecord.IsAdvised"/>
    public bool IsAdvised { get; init; }

    /// <summary>The longest time between two readings that still counts. Null: its readings decide no time.</summary>
    public long? ReadingGapMs { get; init; }
}

/// <summary>The plant and the delays that the state machine works with.</summary>
internal sealed record PlantOptions(IReadOnlyList<OvenOptions> Ovens)
{
    public Objective Objective { get; init; } = Objective.MaxLateness;

    public ShopFloor Floor { get; init; } = ShopFloor.Plain;

    /// <summary>By family.</summary>
    public IReadOnlyDictionary<string, Band> Bands { get; init; } = new Dictionary<string, Band>();

    public long TimeLimitMs { get; init; } = 1000;

    /// <summary>How far past its end a search may run before it is given up.</summary>
    public long HungAfterMs { get; init; } = 5000;

    public bool LookAhead { get; init; } = true;

    public long SettleMs { get; init; } = 2000;

    public long ResendEveryMs { get; init; } = 10_000;

    public long OutcomeGraceMs { get; init; } = 30_000;

    public ShortRunPolicy OnShortRun { get; init; }

    /// <summary>What a burn's count may lack, for the delay of messages.</summary>
    public long AllowanceMs { get; init; } = 60_000;

    /// <summary>Zero: an oven that has answered once is never called silent.</summary>
    public long SilentAfterMs { get; init; } = 300_000;

    public long UnconfirmedAfterMs { get; init; } = 60_000;

    public long OverdueAfterMs { get; init; } = 900_000;

    public long UnloadWithinMs { get; init; } = 900_000;

    public long StrandedAfterMs { get; init; } = 30_000;

    public int MaxWaitingJobs { get; init; } = 50_000;

    /// <summary>The plant of a problem whose times are in milliseconds. The inverse of <see cref="ProblemOf"/>.</summary>
    public static PlantOptions For(Problem problem) =>
        new([.. problem.Ovens.Select(oven => new OvenOptions(oven))]) { Objective = problem.Objective, Floor = problem.Floor };

    public Problem ProblemOf(IReadOnlyList<Job> jobs, IReadOnlyList<Oven> ovens) =>
        new(jobs, ovens) { Objective = Objective, Floor = Floor };

    /// <summary>The rulebook for an oven as it stands.</summary>
    public BatchRules RulesOf(Oven oven, IEnumerable<Job> jobs) => new(oven, Floor, jobs);

    /// <summary>Handling, changeover and burn: how long a batch keeps the oven if someone is there to unload it.</summary>
    public long OvenTimeMs(Oven oven, string? family, long burnMs)
    {
        var rules = RulesOf(oven, [new("", burnMs) { Family = family }]);
        return rules.Length(burnMs, rules.Floor.Families[family], rules.Family);
    }
}
