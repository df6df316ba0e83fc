using System.CommandLine;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Ovend.Scheduling.Search;
using Ovend.Scheduling.SingleOven;
using Ovend.Scheduling.SingleOven.Annealing;
using Ovend.Scheduling.SingleOven.Beam;
using Ovend.Scheduling.SingleOven.Schedules;
using Ovend.Scheduling.SingleOven.Searching;
using Ovend.Scheduling.SingleOven.SplitMerge;
using Ovend.Scheduling.SingleOven.Starting;

namespace Ovend.Benchmarks.SingleOven;

/// <summary>The inner loops of the one-oven solver, at 100 jobs. Public because BenchmarkDotNet demands it.</summary>
[MemoryDiagnoser]
public class Kernels
{
    private readonly WorkMeter meter = new(new Budget(new() { Iterations = long.MaxValue }, default), 1);
    private Workload workload = null!;
    private TimeReversedInstance reversed = null!;
    private BeamSearch beam = null!;
    private Schedule schedule = null!;
    private Merger merger = null!;

    [Params(5, 25)]
    public int Capacity { get; set; }

    internal static Command Create()
    {
        var command = new Command("kernels", "Time the inner loops of the one-oven solver with BenchmarkDotNet.");
        var config = DefaultConfig.Instance
            .AddJob(BenchmarkDotNet.Jobs.JobExtensions.WithToolchain(BenchmarkDotNet.Jobs.Job.ShortRun, InProcessEmitToolchain.Instance))
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "kernels"));
        command.SetAction(_ => BenchmarkRunner.Run<Kernels>(config).HasCriticalValidationErrors ? 1 : 0);
        return command;
    }

    [GlobalSetup]
    public void Prepare()
    {
        workload = new Reduction(PaperProblems.Draw(100, Capacity, slack: 1, seed: 1)).Workload;
        (schedule, merger) = (Greedy.Best(workload), new(workload, workload.Count));
        (reversed, beam) = (new(workload), new(meter, 1 << 24));
        for (var at = 0; at < workload.Count; at++)
        {
            (at / 7 % 2 == 0 ? merger.X : merger.Y).Add(schedule.Jobs[at]);
        }
    }

    [Benchmark]
    public long Merge() => merger.Merge(schedule, 0, Workload.NoLateness);

    [Benchmark]
    public long BeamOfWidth16() => beam.Pass(reversed, long.MaxValue, 16, new(workload, new(1))).Bound;

    [Benchmark]
    public void Anneal10000Moves() => new Annealer(schedule.Copy(), new(1)).Run(10_000, 0.06, meter);

    [Benchmark]
    public long GreedyStart() => Greedy.Best(workload).Lateness();
}
