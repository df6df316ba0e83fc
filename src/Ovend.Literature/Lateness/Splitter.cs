using Ovend.Literature.Common;
using Ovend.Scheduling.Numerics;

namespace Ovend.Literature.Lateness;

/// <summary>Possani, section 7.5.2: the five ways to split a sequence in two. S4 is also section 4.3 of Cabo et al.</summary>
internal sealed class Splitter(Variant variant, int count, SeededRandom random)
{
    private static readonly Parameter Kind = Parameter.Choice(
        "split",
        "S1 halves, S2 odd and even, S3 four balanced parts, S4 parts of random length, S5 blocks dealt at random.",
        "S4", "S1", "S2", "S3", "S5");

    private static readonly Parameter Parts = Parameter.Whole("parts", "S4: the mean number of parts.", "6, 15 or 10 by size", least: 2);
    private static readonly Parameter Block = Parameter.Whole("block", "S5: the jobs in a block.", "2");
    private static readonly Parameter Chance = Parameter.Real("chance", "S5: the chance that a block goes to the first sequence.", "0.5");

    private readonly string kind = variant.Text(Kind);
    private readonly int longestPart = Math.Max(1, (2 * count / variant.Whole(Parts, SequenceSearch.BySize(count, 6, 15, 10))) - 1);
    private readonly int block = variant.Whole(Block);
    private readonly double chance = variant.Real(Chance);

    public static IReadOnlyList<Parameter> Parameters { get; } = [Kind, Parts, Block, Chance];

    public void Split(ReadOnlySpan<int> sequence, List<int> left, List<int> right)
    {
        left.Clear();
        right.Clear();
        var half = count / 2;
        var lead = kind == "s3" ? 1 + random.Next(half) : 0;
        for (int start = 0, part = 0; start < count; part++)
        {
            var length = kind switch
            {
                "s1" => part == 0 ? half : count,
                "s2" => 1,
                "s3" => part == 0 ? lead : part < 3 ? Math.Max(0, half - lead) : count,
                "s4" => 1 + random.Next(longestPart),
                _ => block,
            };
            length = Math.Min(length, count - start);
            var goesLeft = kind == "s5" ? random.NextDouble() < chance : part % 2 == 0;
            (goesLeft ? left : right).AddRange(sequence.Slice(start, length));
            start += length;
        }
    }
}
