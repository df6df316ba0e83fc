using Ovend.Benchmarks.SingleOven;
using Ovend.Model;

namespace Ovend.Benchmarks.Papers;

/// <param name="Variant">A method's name, then any NAME=VALUE, with spaces between.</param>
/// <param name="Reported">The paper's own figure for it.</param>
internal sealed record Contestant(string Variant, string Reported);

/// <summary>One of a paper's experiments.</summary>
/// <param name="Seconds">The most that a method gets for a problem, if its own rule does not end it sooner.</param>
/// <param name="Draw">Gives the problems for a seed.</param>
internal sealed record Study(string Name, double Seconds, Func<int, IEnumerable<Problem>> Draw, params Contestant[] Contestants);

internal static class Studies
{
    // Far more seconds than these methods take by their own rules.
    private const double ToItsEnd = 60;

    public static IReadOnlyList<Study> All { get; } =
    [
        // Tables 1 to 4 of Cabo et al.
        new(
            "cabo-20",
            ToItsEnd,
            seed => Draws(seed, 10).SelectMany(draw => PaperProblems.Suite(20, draw)),
            new("insert search=descent", "20.1%, 31 of 90"),
            new("swap search=descent", "6.6%, 37 of 90"),
            new("split-merge search=descent", "5.8%, 40 of 90"),
            new("insert search=multi-start descents=10", "10.7%, 24 of 90"),
            new("swap search=multi-start descents=10", "7.4%, 29 of 90"),
            new("split-merge search=multi-start descents=10", "2.9%, 49 of 90"),
            new("swap descents=10 backtrack=0", "3.1%, 48 of 90"),
            new("split-merge descents=10 backtrack=0", "1.8%, 60 of 90")),
        new("cabo-100", 0.5, seed => PaperProblems.Suite(100, seed), new Contestant("split-merge", "no optimum known")),

        // Table 6.6 of the thesis.
        new(
            "possani-15",
            ToItsEnd,
            seed => Enumerable.Range(2, 9)
                .SelectMany(_ => PaperProblems.Slacks, (capacity, slack) => PaperProblems.Draw(15, capacity, slack, seed)),
            new Contestant("branch-and-bound", "all proven")),

        // Table 5 of Crauwels et al., averaged over the four numbers of families.
        new(
            "crauwels-50",
            ToItsEnd,
            seed => Draws(seed, 100).Select(draw => PaperDraws.LateJobs(50, draw)),
            new("late-descent", "74.5 of 100, 0.5 far"),
            new("late-annealing", "75 of 100, 0 far"),
            new("late-tabu", "75.8 of 100, 1.8 far"),
            new("late-genetic", "85.8 of 100, 0 far")),

        // The abstract of Cakici et al.
        new("cakici-15", ToItsEnd, seed => Draws(seed, 64).Select(draw => PaperDraws.Completion(15, draw)), new Contestant("vnd", "3.7%")),
        new(
            "cakici-100",
            ToItsEnd,
            seed => Draws(seed, 64).Select(draw => PaperDraws.Completion(100, draw)),
            new Contestant("vnd", "no optimum known")),

        // Table 6 of Rafiee Parsa et al.
        new(
            "parsa-10",
            ToItsEnd,
            seed => Draws(seed, 20).Select(draw => PaperDraws.Earliness(10, draw)),
            new Contestant("memetic generations=100", "0%, 4 of 4")),
        new(
            "parsa-40",
            0.5,
            seed => Draws(seed, 16).Select(draw => PaperDraws.Earliness(40, draw)),
            new Contestant("memetic", "no optimum known")),
    ];

    private static IEnumerable<int> Draws(int seed, int count) => Enumerable.Range(seed * count, count);
}
