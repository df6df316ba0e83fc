using System.Runtime.CompilerServices;
using Ovend.Scheduling.Rules;

namespace Ovend.Planning.LookAhead;

/// <summary>When an oven is next free, and the family that it will have run last.</summary>
internal record struct OvenAvailability(float Free, int Family);

/// <param name="Setups">By family, the changeover to it if no pair is listed; infinite for one that it does not run.</param>
/// <param name="Downtime">In order of start. The time after its last usable one is a window too.</param>
/// <param name="BoardKinds">By <see cref="NormalizedJob.Needs"/>. A job that may not use the oven needs a kind that has no boards.</param>
/// <param name="Pairs">Null unless a changeover depends on both families.</param>
/// <param name="Tick">In batch lengths.</param>
internal sealed record NormalizedOven(
    float Capacity, float Handling, float[] Setups, (float From, float To)[] Downtime, int[] BoardKinds, ChangeoverTable? Pairs, float Tick)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Setup(int family, int lastFamily) =>
        !float.IsFinite(Setups[family]) ? Setups[family]
        : Pairs is not null ? Pairs.Time(lastFamily, family) * Tick
        : family == lastFamily ? 0
        : Setups[family];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BoardKindOf(in NormalizedJob job) => job.Needs == NormalizedJob.NeedsNothing ? FloorRules.NoBoard : BoardKinds[job.Needs];

    /// <summary>The first window that has not ended.</summary>
    public (float From, float To) NextDowntime(float now)
    {
        foreach (var window in Downtime)
        {
            if (window.To > now)
            {
                return window;
            }
        }

        return (float.PositiveInfinity, float.PositiveInfinity);
    }
}
