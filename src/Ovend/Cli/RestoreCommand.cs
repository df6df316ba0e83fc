using System.CommandLine;
using Ovend.Cli.Options;
using Ovend.Formats.Errors;
using Ovend.Formats.Writing;
using Ovend.Hosting;
using Ovend.Model.Text;

namespace Ovend.Cli;

/// <summary><c>ovend restore</c>: a backup in the database's place, safe to start on.</summary>
internal static class RestoreCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A copy made by 'ovend backup'." };
        var rebuild = new Option<bool>("--rebuild")
        {
            Description = "Put edited rows back as ovend wrote them. FILE may then be the database itself.",
        };
        var command = new Command("restore", "Replace the stopped daemon's database with a backup, and pause every oven in it.")
        {
            file, rebuild, ConfigOption.Option,
        };
        command.SetAction(parsed =>
        {
            var (backup, settings) = (parsed.GetValue(file)!, ConfigOption.Read(parsed));
            if (new FileInfo(backup is "" ? "." : backup) is not { Exists: true, Length: > 0 } found)
            {
                throw new InputException($"{InputException.Quote(backup)} is missing or empty; give the path of a backup");
            }

            var now = TimeProvider.System.GetUtcNow().ToUnixTimeMilliseconds();
            Print(Restore.Run(found.FullName, settings, now, parsed.GetValue(rebuild)), settings.DatabasePath);
            return ExitStatus.Done;
        });
        return command.WithExamples("ovend restore backups/monday.db --config /etc/ovend/cell-a.json");
    }

    private static void Print(RestoreResult result, string path)
    {
        Console.WriteLine($"Restored {path}. The backup's last change was at {Display.Utc(result.Backup.LastChangeAt)}.");
        foreach (var difference in result.Rebuilt)
        {
            Console.WriteLine(Display.Printable($"Before the rebuild, {difference.Message}"));
        }

        if (result.MovedAsideTo is { } aside)
        {
            Console.WriteLine($"The database that it replaces is now {aside}.");
        }

        foreach (var batch in result.Backup.Batches)
        {
            Console.WriteLine(
                Display.Printable($"{batch.Oven} had batch {batch.Id} ({batch.State.Name()}): {string.Join(", ", batch.Jobs)}"));
        }

        Console.WriteLine(
            $"It has {Display.Count(result.Backup.Jobs.Count, "unfinished job")}, and knows of no burn since. Every oven is paused.");
        Console.WriteLine(
            "Start the daemon, request hold and complete for each lot that was burnt since, and only then unpause the ovens.");
    }
}
