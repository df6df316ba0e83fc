using System.Runtime.CompilerServices;

namespace Ovend.Scheduling.Instances;

/// <summary>An index with the keys that it is sorted by. The index breaks ties, so the order is the same under any sort.</summary>
internal readonly record struct Ranked(long Key, long SecondKey, int Index) : IComparable<Ranked>
{
    /// <summary>A key that puts the largest of some numbers, none negative, first.</summary>
    public static long Descending(double number) => -BitConverter.DoubleToInt64Bits(number);

    public static void Sort(Span<Ranked> items)
    {
        if (items.Length > 48)
        {
            items.Sort();
        }
        else
        {
            SortFew(items);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CompareTo(Ranked other) =>
        Key != other.Key ? (Key < other.Key ? -1 : 1)
        : SecondKey != other.SecondKey ? (SecondKey < other.SecondKey ? -1 : 1)
        : Index - other.Index;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SortFew(Span<Ranked> items)
    {
        for (var next = 1; next < items.Length; next++)
        {
            var (item, at) = (items[next], next);
            for (; at > 0 && item.CompareTo(items[at - 1]) < 0; at--)
            {
                items[at] = items[at - 1];
            }

            items[at] = item;
        }
    }
}
