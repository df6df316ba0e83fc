using System.CommandLine;
using Ovend.Commands;
using Ovend.Commands.Audit;
using Ovend.Commands.Literature;
using Ovend.Commands.Sending;

var root = new RootCommand("Decides what goes into a plant's burn-in ovens next.")
{
    RunCommand.Create(),
    DemoCommand.Create(),
    SubmitCommand.Create(),
    RequestCommand.Create(),
    RestoreCommand.Create(),
    SolveCommand.Create(),
    SimulateCommand.Create(),
    MethodsCommand.Create(),
    CompareCommand.Create(),
    ExportCommand.Create(),
    LotsCommand.Create(),
};

// Scripts start solve by the thousand, and should not pay for setting these up.
if (args is not ["solve", ..])
{
    AuditCommands.AddTo(root, TimeProvider.System);
}

return await CommandLine.RunAsync(root, args);
