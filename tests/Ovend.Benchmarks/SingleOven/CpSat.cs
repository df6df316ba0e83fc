using Google.OrTools.Sat;
using Ovend.Model;

namespace Ovend.Benchmarks.SingleOven;

/// <summary>
/// OR-Tools CP-SAT on the model of Kosch and Beck (CPAIOR 2014). With the jobs in order of due time, each either leads a batch or joins
/// that of an earlier one, and the running sum of the leaders' batch lengths bounds the lateness.
/// </summary>
internal static class CpSat
{
    /// <summary>Its full portfolio, whatever the number of cores.</summary>
    private const int Workers = 8;

    /// <summary>Returns whether it proved its last value optimal.</summary>
    public static bool Solve(Problem problem, double processorSeconds, Action<decimal> onImproved)
    {
        var start = ProcessorClock.Instance.GetTimestamp();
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
        using var solver = new CpSolver { StringParameters = $"num_workers:{Workers}" };
        using var listener = new Listener(onImproved);
        var search = Task.Run(() => solver.Solve(model, listener));
        while (!search.Wait(TimeSpan.FromMilliseconds(20)))
        {
            if (ProcessorClock.Instance.GetElapsedTime(start).TotalSeconds >= processorSeconds)
            {
                solver.StopSearch();
            }
        }

        return search.Result == CpSolverStatus.Optimal;
    }

    private sealed class Listener(Action<decimal> onImproved) : CpSolverSolutionCallback
    {
        public override void OnSolutionCallback() => onImproved((decimal)ObjectiveValue());
    }
}
