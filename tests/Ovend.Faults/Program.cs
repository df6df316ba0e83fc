using System.CommandLine;
using Ovend.Faults;

var first = new Argument<int>("seed") { Description = "The first seed." };
var count = new Option<int>("--count") { Description = "How many seeds to run.", DefaultValueFactory = _ => 1 };
var trace = new Option<bool>("--trace") { Description = "Print every fault and message." };
var root = new RootCommand("Runs the daemon's core and its database against a model plant, under seeded faults.") { first, count, trace };
root.SetAction(parsed =>
{
    using var scratch = new Scratch();
    var (tally, failed) = (new Tally(), 0);
    foreach (var seed in Enumerable.Range(parsed.GetValue(first), parsed.GetValue(count)))
    {
        if (FaultRun.Run(seed, scratch, tally, trace: parsed.GetValue(trace) ? Console.Out : null) is { } failure)
        {
            Console.WriteLine(failure);
            failed++;
        }
    }

    Console.WriteLine(
        $"{tally}\n{failed} of {parsed.GetValue(count)} seeds failed, in {Environment.CpuUsage.TotalTime.TotalSeconds:0} s of CPU.");
    return failed == 0 ? 0 : 1;
});
return root.Parse(args).Invoke();
