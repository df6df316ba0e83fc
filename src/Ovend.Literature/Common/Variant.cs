using System.Globalization;
using Ovend.Model;
using Ovend.Scheduling.Rules;
using Ovend.Scheduling.Search;

namespace Ovend.Literature.Common;

/// <summary>A method with values for its parameters.</summary>
internal sealed class Variant
{
    private readonly Dictionary<Parameter, string> given = [];

    /// <param name="assignments">Each is NAME=VALUE.</param>
    /// <exception cref="RefusalException">The method does not take one of them.</exception>
    public Variant(Method method, params IEnumerable<string> assignments)
    {
        Method = method;
        foreach (var assignment in assignments)
        {
            if (assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var value])
            {
                throw new RefusalException($"'{assignment}' has no value; write NAME=VALUE");
            }

            var parameter = method.Parameters.FirstOrDefault(known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                ?? throw new RefusalException($"{method.Name} has no parameter '{name}'; it takes {ParameterNames(method)}");
            if (!parameter.Accepts(value))
            {
                throw new RefusalException($"{parameter.Name} cannot be '{value}'; use {parameter.Values}");
            }

            if (!given.TryAdd(parameter, value.ToLowerInvariant()))
            {
                throw new RefusalException($"{parameter.Name} is given twice; keep one");
            }
        }
    }

    public Method Method { get; }

    /// <summary>In lower case.</summary>
    /// <param name="byRule">The default, where it depends on the problem.</param>
    public string Text(Parameter parameter, string? byRule = null) =>
        given.GetValueOrDefault(parameter) ?? byRule ?? parameter.Default.ToLowerInvariant();

    /// <param name="byRule">The default, where it depends on the problem.</param>
    public int Whole(Parameter parameter, int? byRule = null) =>
        byRule is { } number && !given.ContainsKey(parameter) ? number : int.Parse(Text(parameter), CultureInfo.InvariantCulture);

    public double Real(Parameter parameter) => double.Parse(Text(parameter), CultureInfo.InvariantCulture);

    /// <summary>The best plan found when the method ends, a limit is reached or <paramref name="stop"/> is cancelled.</summary>
    /// <exception cref="RefusalException">The problem is outside the method's model.</exception>
    public Plan Solve(Problem problem, SearchOptions options, CancellationToken stop = default)
    {
        var run = new Run(options, stop);
        if (Method.Refusal(problem) is { } refusal)
        {
            throw new RefusalException(refusal);
        }

        var (best, placeable) = (new Plan([], 0) { LowerBound = 0 }, problem.Placeable());
        if (placeable.Jobs.Count > 0)
        {
            best = Method.Search(placeable, this, run);
            for (var left = Whole(Method.Runs) - 1; left > 0 && !best.Optimal && run.CanIterate; left--)
            {
                var plan = Method.Search(placeable, this, run);
                best = plan.Value < best.Value ? plan : best;
            }
        }

        var unfit = problem.Jobs.Where(job => !problem.CanPlace(job))
            .Select(job => new UnschedulableJob(job.Id, Eligibility.WhyNoOvenTakes(job, problem.Ovens, problem.Floor)!));
        return best with { Unschedulable = [.. unfit] };
    }

    private static string ParameterNames(Method method) =>
        method.Parameters.Count == 0 ? "none" : string.Join(", ", method.Parameters.Select(parameter => parameter.Name));
}
