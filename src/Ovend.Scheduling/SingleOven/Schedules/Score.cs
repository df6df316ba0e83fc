using System.Runtime.CompilerServices;

namespace Ovend.Scheduling.SingleOven.Schedules;

/// <summary>The objective and the tie-breaks, in the order in which they count.</summary>
internal readonly record struct Score(long Lateness, long Tardiness, long OvenTime, int Changes)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBetterThan(in Score other) =>
        Lateness != other.Lateness ? Lateness < other.Lateness
        : Tardiness != other.Tardiness ? Tardiness < other.Tardiness
        : OvenTime != other.OvenTime ? OvenTime < other.OvenTime
        : Changes < other.Changes;
}
