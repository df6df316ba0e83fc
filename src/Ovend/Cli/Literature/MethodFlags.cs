using System.CommandLine;
using Ovend.Cli.Options;
using Ovend.Formats.Errors;
using Ovend.Formats.Problems;
using Ovend.Literature;
using Ovend.Literature.Common;
using Ovend.Model;
using Ovend.Scheduling;
using Ovend.Scheduling.Search;

namespace Ovend.Cli.Literature;

internal delegate Plan PlanMaker(Problem problem, SearchOptions options, CancellationToken stop);

/// <summary>The options that choose between ovend's own search and a paper's.</summary>
internal static class MethodFlags
{
    public const string Auto = "auto";

    private static readonly Option<string> MethodName =
        CommandLine.Option("--method", "NAME", $"The search to use; 'ovend methods' lists them. [default: {Auto}]");

    private static readonly Option<string> Search =
        CommandLine.Option("--search", "descent|multi-start|iterated", "For split-merge, insert and swap. [default: iterated]");

    private static readonly Option<string[]> Parameters =
        new("--param") { HelpName = "NAME=VALUE", Description = "Sets a parameter of a paper's method. May be repeated." };

    public static void AddTo(Command command) => command.AddAll(MethodName, Search, Parameters);

    /// <summary>Refuses a method that does not take all the problems, before any time goes into the first.</summary>
    public static PlanMaker Read(ParseResult parsed, IReadOnlyList<NamedProblem> problems)
    {
        var choice = parsed.Read(MethodName, cell => cell.AsChoice([Auto, .. Methods.All.Select(method => method.Name)]), 0);
        string[] assignments =
            [.. parsed.Read<string[]>(Search, cell => [$"search={cell.Text}"], []), .. parsed.GetValue(Parameters) ?? []];
        if (choice == 0)
        {
            return assignments is []
                ? Solver.Solve
                : throw new InputException(
                    $"{Search.Name} and {Parameters.Name} are for the papers' methods; name one with {MethodName.Name}");
        }

        var variant =
            MethodRefusals.At($"{MethodName.Name} {Methods.All[choice - 1].Name}", () => new Variant(Methods.All[choice - 1], assignments));
        foreach (var source in problems)
        {
            if (variant.Method.Refusal(source.Problem) is { } refusal)
            {
                throw new InputException(refusal).At(source.Name);
            }
        }

        return variant.Solve;
    }
}
