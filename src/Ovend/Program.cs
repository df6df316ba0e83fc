using System.CommandLine;
using Ovend.Cli;
using Ovend.Cli.Audit;
using Ovend.Cli.Literature;
using Ovend.Cli.Options;
using Ovend.Cli.Sending;
using Ovend.Scheduling.General;

// The search is compiled while the command line and the problem are read.
if (args is ["solve", ..])
{
    JitWarmUp.Begin();
}

var root = new RootCommand("Decides what goes into a plant's burn-in ovens next.")
{
    RunCommand.Create(),
    DemoCommand.Create(),
    SubmitCommand.Create(),
    RequestCommand.Create(),
    PlantCommands.Pin(),
    PlantCommands.Unpin(),
    PlantCommands.Boards(),
    PlantCommands.Reload(),
    TranslateCommand.Create(),
    RestoreCommand.Create(),
    CredentialCommands.Token(),
    CredentialCommands.Login(),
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
