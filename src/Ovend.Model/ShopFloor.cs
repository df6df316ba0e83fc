namespace Ovend.Model;

/// <summary>What it takes to change an oven over from one family to another, or to the same one again.</summary>
internal sealed record Changeover(string From, string To, long Time, decimal Cost = 0);

/// <summary>A kind of burn-in board, and how many of it the plant has.</summary>
/// <param name="Sockets">The parts that one board holds.</param>
internal sealed record BoardStock(string Id, int Count, int? Sockets = null);

/// <summary>Boards that are held from one time until another by a batch outside the problem, such as one that is running.</summary>
internal sealed record BoardUse(string Board, int Count, long From, long To);

/// <summary>What all the ovens of a plant share.</summary>
internal sealed record ShopFloor
{
    /// <summary>Always staffed, with no changeovers and no end of boards.</summary>
    public static ShopFloor Plain { get; } = new();

    /// <summary>By family, the time that an oven takes to change over to it, unless <see cref="Changeovers"/> lists the pair.</summary>
    public IReadOnlyDictionary<string, long> Setups { get; init; } = new Dictionary<string, long>();

    /// <summary>No pair comes twice.</summary>
    public IReadOnlyList<Changeover> Changeovers { get; init; } = [];

    /// <summary>A changeover may run before the jobs of its batch are released.</summary>
    public bool SetupAhead { get; init; }

    /// <summary>Null if someone is always there.</summary>
    public Staffing? Staffing { get; init; }

    /// <summary>If there are none, a job's board means nothing. Otherwise a kind that is not listed has no boards.</summary>
    public IReadOnlyList<BoardStock> Boards { get; init; } = [];

    /// <summary>The boards that so many parts fill, which is the size of a job that gives none. Null if the sockets are unknown.</summary>
    public int? SizeOf(string? board, int? quantity) => ((quantity - 1) / Boards.FirstOrDefault(kind => kind.Id == board)?.Sockets) + 1;
}
