using Ovend.Literature.Common;
using Ovend.Model;

namespace Ovend.Literature.Programs;

/// <summary>Chooses the paper whose integer program fits a problem.</summary>
internal static class IntegerPrograms
{
    // About 100 MB of text, and far more than any solver will finish.
    private const long MostTerms = 5_000_000;

    private static readonly (PaperModel Model, string Source, Func<Problem, decimal, LpWriter, string> Write)[] Programs =
    [
        (PaperModel.Lateness, "Cabo, Possani, Potts and Song (2015), section 2", LatenessProgram.Write),
        (PaperModel.Completion, "Cakici, Mason, Fowler and Geismar (2013), section 3.1, corrected", CompletionProgram.Write),
        (PaperModel.Earliness, "Rafiee Parsa, Karimi and Moattar Husseini, section 3", EarlinessProgram.Write),
    ];

    /// <summary>The program in CPLEX LP format. Its optimum is the problem's.</summary>
    /// <param name="tick">The length of the problem's tick in the unit that the program is to use.</param>
    /// <exception cref="RefusalException">No program fits.</exception>
    public static string Write(Problem problem, decimal tick = 1)
    {
        var (model, source, write) = Array.Find(Programs, program => program.Model.Objective == problem.Objective);
        if (model is null)
        {
            var objectives = string.Join(", ", Programs.Select(program => program.Model.Objective.Name()));
            throw new RefusalException(
                $"no paper has an integer program for {problem.Objective.Name()}; there is one for each of {objectives}");
        }

        var reason = problem.Jobs.Count == 0 ? "it has no jobs"
            : problem.Jobs.FirstOrDefault(job => !problem.CanPlace(job)) is { } unfit ? $"no oven takes job '{unfit.Id}'"
            : model.WhyNot(problem);
        if (reason is not null)
        {
            throw new RefusalException($"no integer program fits this problem: {reason}. The nearest is for {model.Summary}");
        }

        RequireAtMost(10m * problem.Jobs.Count * problem.Jobs.Count, "export fewer jobs");
        var lp = new LpWriter();
        lp.Comment($"{problem.Objective.Name()}: {source}");
        foreach (var (index, job) in problem.Jobs.Index())
        {
            lp.Comment($"job {index + 1} is '{job.Id}'");
        }

        return write(problem, tick, lp);
    }

    /// <exception cref="RefusalException">A program with so many terms is too large to write.</exception>
    public static void RequireAtMost(decimal terms, string cure)
    {
        if (terms > MostTerms)
        {
            throw new RefusalException($"the integer program would have about {terms:0} terms, and {MostTerms} is the most; {cure}");
        }
    }
}
