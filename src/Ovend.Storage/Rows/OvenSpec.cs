using Ovend.Model;

namespace Ovend.Storage.Rows;

/// <summary>An oven's fields as JSON, in the row of an oven or a plan. These names are the file's format.</summary>
/// <param name="Downtime">Each window as its start and its end.</param>
internal sealed record OvenSpec(
    string Id, int Capacity, string[]? Families, long HandlingMs, long AvailableFrom, string? Family, long[][]? Downtime,
    long? AvailableUntil)
{
    public static OvenSpec From(Oven oven) => new(
        oven.Id, oven.Capacity, oven.Families?.ToArray(), oven.Handling, oven.AvailableFrom, oven.Family, Pairs(oven.Downtime),
        oven.AvailableUntil);

    public static long[][]? Pairs(IReadOnlyList<Window> windows) =>
        windows.Count == 0 ? null : [.. windows.Select(window => new[] { window.From, window.To })];

    public static Window[] Windows(long[][]? pairs) => [.. (pairs ?? []).Select(pair => new Window(pair[0], pair[1]))];

    public Oven ToOven() => new(Id, Capacity)
    {
        Families = Families,
        Handling = HandlingMs,
        AvailableFrom = AvailableFrom,
        AvailableUntil = AvailableUntil,
        Family = Family,
        Downtime = Windows(Downtime),
    };
}
