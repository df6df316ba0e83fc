using System.CommandLine;
using Ovend.Commands;
using Ovend.Commands.Literature;

var root = new RootCommand("Decides what goes into a plant's burn-in ovens next.")
{
    RunCommand.Create(),
    DemoCommand.Create(),
    SolveCommand.Create(),
    SimulateCommand.Create(),
    MethodsCommand.Create(),
    CompareCommand.Create(),
    ExportCommand.Create(),
    LotsCommand.Create(),
};
return await CommandLine.RunAsync(root, args);
