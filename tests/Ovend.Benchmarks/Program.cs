using System.CommandLine;
using Ovend.Benchmarks.OneOven;

var root = new RootCommand("Measures ovend. Run a Release build while the machine is otherwise idle.")
{
    Kernels.Create(),
};
return root.Parse(args).Invoke();
