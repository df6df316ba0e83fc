namespace Ovend.Faults.Plant;

/// <summary>One version of what a lot's owner wants.</summary>
internal sealed record Order(int Revision, long DurationMs, string? Family);

/// <summary>A lot as it really is, whatever the daemon believes.</summary>
internal sealed class Lot(string id, List<Order> orders)
{
    private readonly Dictionary<string, long> hotMsByRecipe = [];

    public string Id => id;

    /// <summary>The id under which it is sent. The parts of a split lot share that, and their orders.</summary>
    public string WholeId => id.Split('/')[0];

    public List<Order> Orders => orders;

    public int Size { get; init; }

    public long? Release { get; init; }

    public long? MaxDurationMs { get; init; }

    public string? Board { get; init; }

    public int? Temperature { get; init; }

    public string? OnlyOven { get; init; }

    /// <summary>The oven that it is in.</summary>
    public Chamber? Place { get; set; }

    /// <summary>Its time in a hot oven at one recipe, up to now.</summary>
    public long HotMs(string? family)
    {
        Place?.CatchUp();
        return hotMsByRecipe.GetValueOrDefault(family ?? "");
    }

    public bool HasHad(Order order) => HotMs(order.Family) >= order.DurationMs;

    public void Heat(string? family, long ms) => hotMsByRecipe[family ?? ""] = hotMsByRecipe.GetValueOrDefault(family ?? "") + ms;
}
