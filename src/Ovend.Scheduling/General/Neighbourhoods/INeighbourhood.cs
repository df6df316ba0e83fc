using Ovend.Scheduling.General.Schedules;

namespace Ovend.Scheduling.General.Neighbourhoods;

/// <summary>A way to change a schedule at random. It knows the objective only through the <see cref="SurrogateObjective"/>.</summary>
internal interface INeighbourhood
{
    /// <summary>Whether it can price changes under the surrogate as that is now aimed.</summary>
    bool Applies { get; }

    /// <summary>
    /// Draws one change. True if that adds at most <paramref name="allowance"/> to the surrogate; it is then staged, and
    /// <see cref="Schedule.Commit"/> may follow.
    /// </summary>
    bool TryStage(double allowance);
}
