using System.CommandLine;
using Ovend.Commands;
using Ovend.Commands.Audit;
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
AuditCommands.AddTo(root, TimeProvider.System);
return await CommandLine.RunAsync(root, args);
