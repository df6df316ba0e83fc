using System.CommandLine;
using System.Text;
using Ovend.Audit.Queries;
using Ovend.Cli.Options;
using Ovend.Configuration;
using Ovend.Formats.Errors;
using Ovend.Formats.Problems;
using Ovend.Formats.Values;
using Ovend.Mqtt;

namespace Ovend.Cli.Sending;

/// <summary><c>ovend submit</c>: sends a job list to the running daemon.</summary>
internal static class SubmitCommand
{
    private static readonly Argument<string> File = new("FILE") { Description = "Jobs in CSV, XLSX or JSON, or - for standard input." };
    private static readonly Option<bool> DryRun = new("--dry-run") { Description = "Show how each job is read, and send nothing." };

    public static Command Create()
    {
        var command = new Command("submit", "Send the jobs in a file to the running daemon, and print the receipts.") { File, DryRun };
        SendingOptions.AddTo(command);
        InputOptions.AddTo(command);
        command.SetAction((parsed, _) => RunAsync(parsed));
        return command.WithExamples(
            "ovend submit jobs.csv",
            "ovend submit export.csv --column id=\"Work Order\" --decimal-mark comma --dry-run",
            "ovend submit week-9.xlsx --config /etc/ovend/cell-a.json --time-zone Europe/Berlin",
            "ovend submit - --format json < jobs.json");
    }

    private static async Task<int> RunAsync(ParseResult parsed)
    {
        var (format, timeout, path) = (parsed.Format(), SendingOptions.ReadTimeout(parsed), parsed.GetRequiredValue(File));
        var settings = path == "-" && parsed.GetValue(ConfigOption.Option) == "-"
            ? throw new InputException("FILE and --config cannot both be standard input; name a file for one")
            : ConfigOption.Read(parsed);
        var file = InputOptions.File(parsed, path, settings);
        var times = InputOptions.Times(parsed, settings, CommandLine.PrintError);
        var jobs = JobMessages.ReadToSend(file, times, CommandLine.PrintError, () => KnownFamilies(settings));
        if (parsed.GetValue(DryRun))
        {
            DryRunPrinter.Print(jobs, format, InputOptions.GivenZone(parsed, settings) ?? TimeZoneInfo.Local);
            return jobs.All(job => job.Fault is null) ? ExitStatus.Done : ExitStatus.Rejected;
        }

        await using var daemon = new DaemonClient(settings.Mqtt, timeout);
        await daemon.ConnectAsync(CancellationToken.None);
        var receipts = new Dictionary<string, ReceiptPayload>();
        var failure = await TrySendAsync(daemon, jobs.Where(job => job.Fault is null), receipts);
        List<Answer> answers = [.. jobs.Select(job => new Answer(
            job.Fault is { } why ? new(job.Id, Answer.Rejected, why) : receipts.GetValueOrDefault(job.Id!, new(job.Id, Answer.NotSent)),
            job.Place))];
        ReceiptPrinter.PrintJobs(answers, format);
        return failure is not null ? throw new FailureException($"{failure} Submit the file again; no job is taken twice.")
            : answers.TrueForAll(answer => answer.IsTaken) ? ExitStatus.Done
            : ExitStatus.Rejected;
    }

    /// <summary>Those of the settings, and those of the unfinished jobs where the daemon's database can be read.</summary>
    private static IEnumerable<string?> KnownFamilies(Settings settings)
    {
        var named = settings.Families();
        try
        {
            return !System.IO.File.Exists(settings.DatabasePath) ? named : named.Concat(AuditDatabase.Read(
                settings.DatabasePath,
                TimeProvider.System,
                TimeZoneInfo.Utc,
                database => PlantSnapshot.Read(database, null).Plant.Jobs.Select(job => job.Spec.Family).ToHashSet()));
        }
        catch (Exception fault) when (fault is InputException or FailureException or IOException or UnauthorizedAccessException)
        {
            // Sending jobs takes no right to read the database.
            return named;
        }
    }

    /// <summary>One part at a time, each when the last is answered. Gives the reason if that broke off.</summary>
    private static async Task<string?> TrySendAsync(
        DaemonClient daemon, IEnumerable<JobMessage> jobs, Dictionary<string, ReceiptPayload> byId)
    {
        using var interrupt = new Interrupt();
        var mostBytes = Math.Min(Limits.MessageBytes, daemon.LargestPacket - Encoding.UTF8.GetByteCount(daemon.Topics.Jobs) - 16);
        foreach (var part in JobMessages.Parts(jobs, Math.Min(mostBytes, daemon.AdvisedBytes)))
        {
            var payload = JobMessages.Payload(part);
            if (Encoding.UTF8.GetByteCount(payload) > mostBytes)
            {
                byId[part[0].Id!] = new(part[0].Id, Answer.Rejected, $"is over the {mostBytes} bytes of a message; shorten its own fields");
                continue;
            }

            var awaited = part.Select(job => job.Id!).ToHashSet();
            part.ForEach(job => byId[job.Id!] = new(job.Id, Answer.Unanswered));
            bool Take(ReceiptPayload receipt)
            {
                if (receipt is not { Id: { } id, RequestId: null } || !awaited.Remove(id))
                {
                    return false;
                }

                byId[id] = receipt with { Reason = JobMessages.WithoutPlace(receipt.Reason, part.FindIndex(job => job.Id == id)) };
                return true;
            }

            try
            {
                if (!await daemon.TryAskAsync(daemon.Topics.Jobs, payload, part.Count, Take, interrupt.Token))
                {
                    // The broker's limit is lower than was known, so this part and the rest are divided anew.
                    part.ForEach(job => byId.Remove(job.Id!));
                    return await TrySendAsync(daemon, [.. jobs.Where(job => !byId.ContainsKey(job.Id!))], byId);
                }
            }
            catch (FailureException fault)
            {
                return fault.Message;
            }
        }

        return null;
    }
}
