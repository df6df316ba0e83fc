namespace Ovend.Scheduling.SingleOven.Schedules;

internal static class Ranking
{
    /// <summary>The indices of the keys from least to greatest. Sorts the keys too.</summary>
    public static int[] By(long[] keys)
    {
        var indices = Identity(keys.Length);
        Array.Sort(keys, indices);

        // How the library orders equal keys may change between its versions, and plans must not.
        for (int from = 0, to = 1; to <= keys.Length; to++)
        {
            if (to == keys.Length || keys[to] != keys[from])
            {
                if (to - from > 1)
                {
                    Array.Sort(indices, from, to - from);
                }

                from = to;
            }
        }

        return indices;
    }

    public static int[] Identity(int count)
    {
        var indices = new int[count];
        for (var index = 0; index < count; index++)
        {
            indices[index] = index;
        }

        return indices;
    }
}
