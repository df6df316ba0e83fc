using System.CommandLine;

namespace Ovend.Cli.Audit;

/// <summary>The commands that work on the daemon's database.</summary>
internal static class AuditCommands
{
    public static void AddTo(Command root, TimeProvider clock)
    {
        root.Add(StatusCommand.Create(clock));
        root.Add(HistoryCommand.Create(clock));
        root.Add(PlanCommand.Create(clock));
        root.Add(ExplainCommand.Create(clock));
        root.Add(CertificateCommand.Create(clock));
        root.Add(WhatIfCommand.Create(clock));
        root.Add(ReportCommand.Create(clock));
        root.Add(MaintenanceCommands.CreateReplay(clock));
        root.Add(MaintenanceCommands.CreateBackup(clock));
        root.Add(MaintenanceCommands.CreateArchive(clock));
    }
}
