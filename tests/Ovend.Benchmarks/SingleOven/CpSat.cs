using Google.OrTools.Sat;
using Ovend.Model;

namespace Ovend.Benchmarks.SingleOven;

/// <summary>
/// OR-Tools CP-SAT on the model of Kosch and Beck (CPAIOR 2014). With the jobs in order of due time, each either leads a batch or joins
/// that of an earlier one, and the running sum of the leaders' batch lengths bounds the lateness.
/// </summary>
internal static class CpSat
{
    /// <summary>Returns whether it proved its last value optimal. Its time starts once the model is built.</summary>
    public static bool Solve(Problem problem, double seconds, int workers, Action<decimal, double> onImproved)
    {
        var jobs = problem.Jobs.OrderBy(job => job.Due).ToArray();
        var (model, longest) = (new CpModel(), jobs.Max(job => job.Duration));
        var lateness = model.NewIntVar(-jobs[0].Due!.Value, jobs.Sum(job => job.Duration) - jobs[0].Due!.Value, "");
        var joins = jobs.Select((_, job) => Enumerable.Range(0, job + 1).Select(_ => model.NewBoolVar("")).ToArray()).ToArray();
        var lengths = jobs.Select(_ => model.NewIntVar(0, longest, "")).ToArray();
        for (var leader = 0; leader < jobs.Length; leader++)
        {
            var (leads, load) = (joins[leader][leader], LinearExpr.NewBuilder());
            for (var job = leader; job < jobs.Length; job++)
            {
                load.AddTerm(joins[job][leader], jobs[job].Size);
                model.AddImplication(joins[job][leader], leads);
                model.Add(lengths[leader] >= jobs[job].Duration * joins[job][leader]);
            }

            model.AddExactlyOne(joins[leader]);
            model.Add(load <= problem.Ovens[0].Capacity * leads);
            model.Add(LinearExpr.Sum(lengths[..(leader + 1)]) - jobs[leader].Due!.Value <= lateness);
        }

        model.Minimize(lateness);
        using var solver = new CpSolver { StringParameters = $"num_workers:{workers} max_time_in_seconds:{seconds}" };
        using var listener = new Listener(onImproved);
        return solver.Solve(model, listener) == CpSolverStatus.Optimal;
    }

    internal sealed class Listener(Action<decimal, double> onImproved) : CpSolverSolutionCallback
    {
        public override void OnSolutionCallback() => onImproved((decimal)ObjectiveValue(), WallTime());
    }
}
