using System.CommandLine;
using Ovend.Faults;

var first = new Argument<int>("seed") { Description = "The first seed." };
var count = new Option<int>("--count") { Description = "How many seeds to run.", DefaultValueFactory = _ => 1 };
var threads = new Option<int>("--threads") { Description = "How many at once.", DefaultValueFactory = _ => Environment.ProcessorCount };
var mixed = new Option<bool>("--mixed") { Description = "Make most ovens manual, advised or behind a gateway." };
var trace = new Option<bool>("--trace") { Description = "Print every fault and message." };
var root = new RootCommand("Runs the daemon's core against a model plant, under seeded faults.") { first, count, threads, mixed, trace };
root.SetAction(parsed =>
{
    var (total, failed) = (new Tally(), 0);
    Parallel.For(
        parsed.GetValue(first),
        parsed.GetValue(first) + parsed.GetValue(count),
        new() { MaxDegreeOfParallelism = parsed.GetValue(trace) ? 1 : parsed.GetValue(threads) },
        () => (Scratch: new Scratch(), Tally: new Tally()),
        (seed, _, mine) =>
        {
            var output = parsed.GetValue(trace) ? Console.Out : null;
            if (FaultRun.Run(seed, mine.Scratch, mine.Tally, trace: output, isMixed: parsed.GetValue(mixed)) is { } failure)
            {
                Console.WriteLine(failure);
                Interlocked.Increment(ref failed);
            }

            return mine;
        },
        mine =>
        {
            mine.Scratch.Dispose();
            total.Add(mine.Tally);
        });

    Console.WriteLine(total);
    Console.WriteLine($"{failed} of {parsed.GetValue(count)} seeds failed, in {Environment.CpuUsage.TotalTime.TotalSeconds:0} s of CPU.");
    return failed == 0 ? 0 : 1;
});
return root.Parse(args).Invoke();
