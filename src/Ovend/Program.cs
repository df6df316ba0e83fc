using System.CommandLine;
using Ovend.Commands;

var root = new RootCommand("Decides what goes into a plant's burn-in ovens next.")
{
    RunCommand.Create(),
    SolveCommand.Create(),
};
return await CommandLine.RunAsync(root, args);
