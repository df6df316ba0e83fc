using System.CommandLine;
using Ovend.Audit.Views;
using Ovend.Input;
using Ovend.Output;
using Ovend.Storage.Checks;
using Upkeep = Ovend.Audit.Upkeep;

namespace Ovend.Commands.Audit;

/// <summary><c>ovend replay</c>, <c>backup</c> and <c>archive</c>: looking after the database.</summary>
internal static class UpkeepCommands
{
    private static readonly Argument<string> Copy = new("FILE") { Description = "A new file, or - for standard output." };
    private static readonly Argument<string> ArchiveFile = new("FILE") { Description = "A new file." };
    private static readonly Option<string> Before =
        CommandLine.Option("--before", "TIME", "Like 2027-01-01 (the start of that day) or \"365d ago\".");

    public static Command Replay(TimeProvider clock) =>
        Inquiry.Define(new("replay", "Rebuild the state from the journal; status 0 only if it equals the stored one."), clock, RunReplay)
            .WithExamples("ovend replay", "ovend replay --database backup.db");

    public static Command Backup(TimeProvider clock) =>
        Inquiry.Define(new("backup", "Write a consistent copy of the database.") { Copy }, clock, RunBackup, hasFormat: false)
            .WithExamples("ovend backup ovend-2027-03-01.db");

    public static Command Archive(TimeProvider clock) =>
        Inquiry.Define(
            new("archive", "Move finished history to a file that the same commands can read.") { ArchiveFile, Before }, clock, RunArchive)
            .WithExamples("ovend archive --before 2027-01-01 ovend-2026.db", "ovend history --job 4711 --database ovend-2026.db");

    private static int RunReplay(Inquiry inquiry)
    {
        var result = inquiry.Read(database => Upkeep.Verification.Run(database.Connection));
        var first = result.FirstDifference;
        inquiry.Print(
            result,
            ViewJson.Plain.ReplayResult,
            csv =>
            {
                csv.WriteRow("equal", "entries", "differences", "kind", "subject", "entry", "field", "journal", "stored");
                csv.WriteRow(
                    result.Equal, result.Entries, result.Differences, first?.Kind, first?.Subject, first?.Entry, first?.Field,
                    first?.Journal, first?.Stored);
            },
            renderer =>
            {
                renderer.Line(first is null
                    ? $"The journal's {result.Entries} entries lead to the stored state: "
                        + $"{Display.Count(result.Jobs, "job")}, {Display.Count(result.Batches, "batch")}."
                    : $"The journal and the stored state have {Display.Count(result.Differences, "difference")}. The first:");
                renderer.Line(first?.Message ?? "");
                if (first is not null && inquiry.DatabasePath == inquiry.Settings.DatabasePath)
                {
                    renderer.Line(Difference.Cure(inquiry.DatabasePath));
                }
            });
        return result.Equal ? ExitStatus.Done : ExitStatus.Failure;
    }

    private static int RunBackup(Inquiry inquiry)
    {
        var path = inquiry.Parsed.GetRequiredValue(Copy);
        if (path == "-")
        {
            using var output = Console.IsOutputRedirected
                ? Console.OpenStandardOutput()
                : throw new InputException("a database cannot be shown on a terminal; name a file, or redirect the output");
            Upkeep.Backup.Write(inquiry.DatabasePath, output);
        }
        else
        {
            Upkeep.Backup.Write(inquiry.DatabasePath, path);
            new TextRenderer(inquiry.Output).Line($"Copied the database to {path} ({new FileInfo(path).Length / 1e6:0.0} MB).");
        }

        return ExitStatus.Done;
    }

    private static int RunArchive(Inquiry inquiry)
    {
        var before = inquiry.Time(Before, isStart: true)
            ?? throw new InputException($"{Before.Name} is missing; say up to when to move history");
        var path = inquiry.Parsed.GetRequiredValue(ArchiveFile) is not "-" and var file
            ? file
            : throw new InputException("an archive must be safe on a disk before history is moved; name a file");
        var moved = Upkeep.Archive.Move(inquiry.DatabasePath, path, before, inquiry.Clock, inquiry.Words.Zone);
        return inquiry.Print(
            moved,
            ViewJson.Plain.ArchiveResult,
            csv =>
            {
                csv.WriteRow("path", "before", "jobs", "batches", "plans", "messages", "compacted");
                csv.WriteRow(
                    moved.Path, Inquiry.Utc(moved.Before), moved.Jobs, moved.Batches, moved.Plans, moved.Messages, moved.Compacted);
            },
            renderer => renderer.Line(
                $"Moved {Display.Count(moved.Jobs, "job")}, {Display.Count(moved.Batches, "batch")}, "
                + $"{Display.Count(moved.Plans, "plan")} and {Display.Count(moved.Messages, "message")} "
                + $"from before {inquiry.Words.Time(moved.Before)} to {path}. Read it with --database."
                + (moved.Compacted ? "" : " The daemon is running, so the database keeps its size and reuses the space.")));
    }
}
