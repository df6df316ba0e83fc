using System.Text.Json.Nodes;
using static Ovend.Faults.Timeline;

namespace Ovend.Faults.Plant;

/// <summary>What the ovens of one seed share, and what its lots may ask for.</summary>
/// <param name="Breaks">When nobody is there: every day, at the times of day that these have on the first.</param>
/// <param name="Stock">By kind of board, as the settings first give it.</param>
internal sealed record FloorDesign(IReadOnlyList<(long From, long To)> Breaks, IReadOnlyDictionary<string, int> Stock)
{
    /// <summary>A stock that is enough for any one lot.</summary>
    public const int LeastStock = 2;

    /// <summary>Lots have temperatures and ovens of their own, and some are too large for any oven.</summary>
    public bool HasSpecialLots { get; init; }

    /// <summary>Half of the plants have none of it.</summary>
    public static FloorDesign Draw(Timeline time)
    {
        var (chance, breaks) = (time.Pick(0, 0.7), new List<(long From, long To)>());
        for (var (count, at) = (time.Chance(chance) ? 5 : 0, Start); count > 0; count--, at = breaks[^1].To)
        {
            var from = at + (time.Between(1, 7) * Minute);
            breaks.Add((from, from + (time.Between(1, 8) * Minute)));
        }

        string[] kinds = time.Chance(chance) ? ["QFP", "BGA"] : [];
        var stock = kinds.ToDictionary(kind => kind, _ => (int)time.Between(LeastStock, 4));
        return new(breaks, stock) { HasSpecialLots = time.Chance(chance) };
    }

    /// <summary>How long it is until someone is there.</summary>
    public long WaitMs(long at) => Breaks.Select(off => OnFirstDay(at) > off.From ? off.To - OnFirstDay(at) : 0).Append(0).Max();

    /// <summary>Since when someone has been there without a break, if that is less than a day.</summary>
    public long StaffedForMs(long at) => Breaks.Where(off => off.From < OnFirstDay(at)).Min(off => (long?)OnFirstDay(at) - off.To) ?? Day;

    /// <summary>The shifts between the breaks, the last of which passes midnight.</summary>
    public JsonObject? Staffing() => Breaks.Count == 0 ? null : new()
    {
        ["Shifts"] = new JsonArray([.. Breaks.Select((off, index) => new JsonObject
        {
            ["Days"] = new JsonArray("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"),
            ["From"] = Iso(off.To)[11..16],
            ["To"] = Iso(Breaks[(index + 1) % Breaks.Count].From)[11..16],
        })]),
    };

    public override string ToString() =>
        $"breaks {string.Join(' ', Breaks.Select(off => $"{(off.From - Start) / Second}-{(off.To - Start) / Second}"))}, "
        + $"boards {string.Join(' ', Stock)}";

    private static long OnFirstDay(long at) => Start + ((((at - Start) % Day) + Day) % Day);
}
