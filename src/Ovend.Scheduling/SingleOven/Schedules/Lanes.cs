using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ovend.Scheduling.SingleOven.Schedules;

internal static class Lanes
{
    /// <summary>The least element, by folding the vector in halves. The library has only a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Min(Vector<int> values)
    {
        var four = values.AsVector128();
        if (Vector<int>.Count == Vector256<int>.Count)
        {
            four = Vector128.Min(four, values.AsVector256().GetUpper());
        }
        else if (Vector<int>.Count == Vector512<int>.Count)
        {
            var eight = Vector256.Min(values.AsVector512().GetLower(), values.AsVector512().GetUpper());
            four = Vector128.Min(eight.GetLower(), eight.GetUpper());
        }

        four = Vector128.Min(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return Math.Min(four[0], four[1]);
    }
}
