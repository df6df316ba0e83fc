namespace Ovend.Scheduling.General.Neighbourhoods;

/// <summary>A kind of random change to a schedule.</summary>
internal interface INeighbourhood
{
    /// <summary>
    /// Draws the variant that the next tries will all use, so that the processor predicts their branches. False if it is of no use to the
    /// surrogate as that is now aimed.
    /// </summary>
    bool BeginTurn();

    /// <summary>Draws a change, and says whether the temperature allows its price. If so, it may be committed.</summary>
    bool TryStage(double temperature);
}
