using System.Globalization;

namespace Ovend.Control.Records;

/// <summary>Where a reading lies. The order is part of the database's format.</summary>
internal enum Region
{
    Inside,
    Below,
    Above,

    /// <summary>The sensor gave no temperature.</summary>
    NoValue,
}

/// <summary>The temperatures, in °C, at which a family's time counts. Both limits are inside it.</summary>
internal sealed record Band(decimal? Min, decimal? Max)
{
    /// <summary>Null where neither limit is set.</summary>
    public static Band? Of(decimal? min, decimal? max) => (min ?? max) is null ? null : new(min, max);

    public static Region RegionOf(Band? band, decimal? temperature) =>
        temperature is null ? Region.NoValue
        : temperature < band?.Min ? Region.Below
        : temperature > band?.Max ? Region.Above
        : Region.Inside;

    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"{(Min is null ? "at most " : Max is null ? "at least " : "")}{Min:0.##}{(Min + Max is null ? "" : " to ")}{Max:0.##} °C");
}
