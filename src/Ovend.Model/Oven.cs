namespace Ovend.Model;

/// <summary>A burn-in oven. In a problem, times are ticks from its present; <see cref="TimeFrame"/> converts others.</summary>
internal sealed record Oven(string Id, int Capacity)
{
    /// <summary>The families it can run; null for all. An oven with a list takes no job without a family.</summary>
    public IReadOnlyList<string>? Families { get; init; }

    /// <summary>Load, ramp, cool and unload time, added to every batch.</summary>
    public long Handling { get; init; }

    /// <summary>When it is next free. Never negative.</summary>
    public long AvailableFrom { get; init; }

    /// <summary>No batch ends later than this.</summary>
    public long? AvailableUntil { get; init; }

    /// <summary>The family it last ran.</summary>
    public string? Family { get; init; }

    /// <summary>In any order; windows may overlap. No batch spans one that has no length.</summary>
    public IReadOnlyList<Window> Downtime { get; init; } = [];

    public bool Runs(string? family) => Families is null || (family is not null && Families.Contains(family));
}
