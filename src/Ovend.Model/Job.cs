namespace Ovend.Model;

/// <summary>A lot to burn in. In a problem, times are ticks from its present; <see cref="TimeFrame"/> converts others.</summary>
/// <param name="Duration">The least time in the oven.</param>
internal sealed record Job(string Id, long Duration)
{
    /// <summary>In characters.</summary>
    public const int LongestId = 128;

    /// <summary>Null only where the objective does not use it. Such a job is never late.</summary>
    public long? Due { get; init; }

    /// <summary>The earliest start of its batch. Zero or less: it is on hand.</summary>
    public long Release { get; init; }

    public int Size { get; init; } = 1;

    public decimal Weight { get; init; } = 1;

    /// <summary>Only jobs of one family share a batch. Jobs with none are one family.</summary>
    public string? Family { get; init; }

    /// <summary>No job in its batch may have a longer duration than this.</summary>
    public long? MaxDuration { get; init; }

    public bool Hot { get; init; }

    /// <summary>The kind of board that it holds <see cref="Size"/> of, from its batch's start to its end.</summary>
    public string? Board { get; init; }

    /// <summary>Its parts. Only <see cref="Size"/> bears on a plan.</summary>
    public int? Quantity { get; init; }

    /// <summary>Whether it may be divided if no batch could hold it whole. That is done before it is planned.</summary>
    public bool Split { get; init; }

    /// <summary>In °C. Only jobs of one temperature share a batch, and those with none are of one temperature.</summary>
    public decimal? Temperature { get; init; }

    /// <summary>The only ovens that may take it; null for all.</summary>
    public IdSet? Ovens { get; init; }

    /// <summary>The family of a job that names none, like <c>125C</c>.</summary>
    public static string? FamilyOf(decimal? temperature) => temperature is null ? null : $"{temperature:0.######}C";
}
