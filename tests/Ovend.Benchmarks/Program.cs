using System.CommandLine;
using Ovend.Benchmarks.Audit;
using Ovend.Benchmarks.ClosedLoop;
using Ovend.Benchmarks.Daemon;
using Ovend.Benchmarks.General;
using Ovend.Benchmarks.Papers;
using Ovend.Benchmarks.SingleOven;
using Ovend.Benchmarks.Tuning;

var root = new RootCommand("Measures ovend. Run a Release build while the machine is otherwise idle.")
{
    Comparison.Create(),
    Replanning.Create(),
    Scale.Create(),
    Kernels.Create(),
    LookingAhead.Create(),
    Tune.Create(),
    LargePlant.Create(),
    PlantComparison.Create(),
    PlantLatency.Create(),
    Growth.Create(),
    LongHistory.Create(),
    PaperRace.Create(),
    Year.Create(),
    ReadingCost.Create(),
};
return root.Parse(args).Invoke();
