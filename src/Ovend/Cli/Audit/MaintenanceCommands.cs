using System.CommandLine;
using Ovend.Audit.Maintenance;
using Ovend.Audit.Views;
using Ovend.Cli.Options;
using Ovend.Formats.Errors;
using Ovend.Formats.Writing;
using Ovend.Storage.Checks;

namespace Ovend.Cli.Audit;

/// <summary><c>ovend replay</c>, <c>backup</c> and <c>archive</c>: looking after the database.</summary>
internal static class MaintenanceCommands
{
    private static readonly Argument<string> Copy = new("FILE") { Description = "A new file, or - for standard output." };
    private static readonly Argument<string> ArchiveFile = new("FILE") { Description = "A new file." };
    private static readonly Option<string> Before =
        CommandLine.Option("--before", "TIME", "Like 2027-01-01 (the start of that day) or \"365d ago\".");

    private static readonly Option<string> Seal =
        CommandLine.Option("--seal", "SEAL", "A seal that was kept elsewhere. The history must lead through it.");

    public static Command CreateReplay(TimeProvider clock) =>
        AuditInvocation.Define(
                new("replay", "Check the history against its seals, and the state against the history.") { Seal }, clock, RunReplay)
            .WithExamples("ovend replay", "ovend replay --database backup.db");

    public static Command CreateBackup(TimeProvider clock) =>
        AuditInvocation.Define(new("backup", "Write a consistent copy of the database.") { Copy }, clock, RunBackup, hasFormat: false)
            .WithExamples("ovend backup ovend-2027-03-01.db");

    public static Command CreateArchive(TimeProvider clock) =>
        AuditInvocation.Define(
            new("archive", "Move finished history to a file that the same commands can read.") { ArchiveFile, Before }, clock, RunArchive)
            .WithExamples("ovend archive --before 2027-01-01 ovend-2026.db", "ovend history --job 4711 --database ovend-2026.db");

    private static int RunReplay(AuditInvocation invocation)
    {
        var seal = invocation.Parsed.GetValue(Seal)?.Trim() switch
        {
            null => null,
            { Length: 64 } text when text.All(char.IsAsciiHexDigit) => Convert.FromHexString(text),
            var text => throw new InputException($"{Seal.Name}: {InputException.Quote(text)} is no seal; give all 64 hexadecimal digits"),
        };
        var result = invocation.Read(database => Verification.Run(database.Connection, seal));
        var first = result.FirstDifference;
        invocation.Print(
            result,
            ViewJson.Plain.ReplayResult,
            csv =>
            {
                csv.WriteRow("equal", "entries", "differences", "kind", "subject", "entry", "field", "journal", "stored", "seal");
                csv.WriteRow(
                    result.Equal, result.Entries, result.Differences, first?.Kind, first?.Subject, first?.Entry, first?.Field,
                    first?.Journal, first?.Stored, result.Seal);
            },
            renderer =>
            {
                renderer.Line(first is null
                    ? $"The journal's {result.Entries} entries lead to the stored state: "
                        + $"{Display.Count(result.Jobs, "job")}, {Display.Count(result.Batches, "batch")}."
                    : $"The journal and the stored state have {Display.Count(result.Differences, "difference")}. The first:");
                foreach (var line in first is null ? AboutSeals(result, seal is not null, invocation) : AboutDifference(first, invocation))
                {
                    renderer.Line(line);
                }
            });
        return result.Equal ? ExitStatus.Done : ExitStatus.Failure;
    }

    private static IEnumerable<string> AboutDifference(Difference first, AuditInvocation invocation)
    {
        yield return first.Message;
        if (first.BrokenSeal is not null)
        {
            yield return "No rebuild mends a seal. Keep this file, and compare it with a backup.";
        }
        else if (invocation.DatabasePath == invocation.Settings.DatabasePath)
        {
            yield return Difference.Cure(invocation.DatabasePath);
        }
    }

    private static IEnumerable<string> AboutSeals(ReplayResult result, bool hasKeptSeal, AuditInvocation invocation)
    {
        yield return result.Seal is null
            ? "The history is unsealed, so a change to it may not show."
            : $"The history is as it was sealed{(hasKeptSeal ? ", and leads through the given seal" : "")}. "
                + $"Entry {result.SealedEntry} has the seal {result.Seal}.";
        if (result.ArchiveSeal is { } end)
        {
            yield return $"This archive ends with the seal {end}.";
        }

        if (result.SealedLater is { } later)
        {
            yield return $"The entries up to {later.LastEntry} were sealed only at {invocation.Formatter.Time(later.At)}.";
        }

        if (result.Archives.Count > 0)
        {
            yield return $"Older history was moved to {string.Join(", ", result.Archives)}. Check each with --database.";
        }
    }

    private static int RunBackup(AuditInvocation invocation)
    {
        var path = invocation.Parsed.GetRequiredValue(Copy);
        if (path == "-")
        {
            using var output = Console.IsOutputRedirected
                ? Console.OpenStandardOutput()
                : throw new InputException("a database cannot be shown on a terminal; name a file, or redirect the output");
            Backup.Write(invocation.DatabasePath, output);
        }
        else
        {
            Backup.Write(invocation.DatabasePath, path);
            new TextRenderer(invocation.Output).Line($"Copied the database to {path} ({new FileInfo(path).Length / 1e6:0.0} MB).");
        }

        return ExitStatus.Done;
    }

    private static int RunArchive(AuditInvocation invocation)
    {
        var before = invocation.Time(Before, isStart: true)
            ?? throw new InputException($"{Before.Name} is missing; say up to when to move history");
        var path = invocation.Parsed.GetRequiredValue(ArchiveFile) is not "-" and var file
            ? file
            : throw new InputException("an archive must be safe on a disk before history is moved; name a file");
        var moved = Archive.Move(invocation.DatabasePath, path, before, invocation.Clock, invocation.Formatter.Zone);
        return invocation.Print(
            moved,
            ViewJson.Plain.ArchiveResult,
            csv =>
            {
                csv.WriteRow("path", "before", "jobs", "batches", "plans", "messages", "compacted");
                csv.WriteRow(moved.Path, moved.Before, moved.Jobs, moved.Batches, moved.Plans, moved.Messages, moved.Compacted);
            },
            renderer => renderer.Line(
                $"Moved {Display.Count(moved.Jobs, "job")}, {Display.Count(moved.Batches, "batch")}, "
                + $"{Display.Count(moved.Plans, "plan")} and {Display.Count(moved.Messages, "message")} "
                + $"from before {invocation.Formatter.Time(moved.Before)} to {path}. Read it with --database."
                + (moved.Compacted ? "" : " The daemon is running, so the database keeps its size and reuses the space.")));
    }
}
