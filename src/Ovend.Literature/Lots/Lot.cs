namespace Ovend.Literature.Lots;

/// <summary>A job that passes through a line of machines, and may move on in sublots.</summary>
/// <param name="Times">The whole job's time on each machine; at least two, all positive.</param>
internal sealed record Lot(string Id, IReadOnlyList<double> Times)
{
    public int Sublots { get; init; } = 1;

    /// <summary>Identical jobs that run one after another, all cut alike.</summary>
    public int Copies { get; init; } = 1;

    /// <summary>One for each machine, or none. A setup may be done before the job arrives.</summary>
    public IReadOnlyList<double> Setups { get; init; } = [];

    /// <summary>The time that each sublot takes to the next machine, whatever its size.</summary>
    public double FixedTransport { get; init; }

    /// <summary>The time that the whole job would take to the next machine; a sublot takes its share.</summary>
    public double Transport { get; init; }

    public double SetupOn(int machine) => machine < Setups.Count ? Setups[machine] : 0;
}

/// <param name="Shares">The sizes of its sublots, in order, as fractions that add up to 1.</param>
internal sealed record StreamedLot(Lot Lot, IReadOnlyList<double> Shares);
