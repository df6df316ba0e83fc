using System.CommandLine;
using System.Security.Cryptography;
using Ovend.Cli.Options;
using Ovend.Control.Messages;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Mqtt;
using Ovend.Mqtt.Messages;

namespace Ovend.Cli.Sending;

/// <summary><c>ovend request</c>: asks the running daemon to act on a job, a batch, an oven or an alarm.</summary>
internal static class RequestCommand
{
    private static readonly Argument<string> Action = new("ACTION")
    {
        Description = "For a job: hold, resume, cancel, expedite, unexpedite, requeue, complete. For a batch: withdraw. "
            + "For an oven: pause, unpause, downtime. For an alarm: acknowledge.",
    };

    private static readonly Argument<string> Id =
        new("ID") { Description = "The job, batch or oven, or the alarm's subject as 'ovend status' gives it." };
    private static readonly Option<string> By = CommandLine.Option("--by", "NAME", "Who asks, for the audit. [default: your user name]");
    private static readonly Option<string> Reason = CommandLine.Option("--reason", "TEXT", "Why, for the audit.");
    private static readonly Option<string> RequestId =
        CommandLine.Option("--request-id", "ID", "Requests with the same one act only once. [default: a new one]");

    private static readonly Option<string[]> From = new("--from") { HelpName = "TIME", Description = "Starts a downtime window." };
    private static readonly Option<string[]> To = new("--to") { HelpName = "TIME", Description = "Ends it. Repeat both for more windows." };
    private static readonly Option<bool> Add = new("--add") { Description = "Keeps the downtime that was requested before." };
    private static readonly Option<bool> Clear = new("--clear") { Description = "Removes the downtime that was requested before." };

    public static Command Create()
    {
        var command = new Command("request", "Ask the running daemon to act on a job, a batch, an oven or an alarm.")
        {
            Action, Id, By, Reason, RequestId, From, To, Add, Clear,
        };
        SendingOptions.AddTo(command);
        InputOptions.AddDatesTo(command);
        command.SetAction((parsed, _) => RunAsync(parsed));
        return command.WithExamples(
            "ovend request hold 0071 --reason \"waiting for QA\"",
            "ovend request pause oven-1 --by night-shift --config /etc/ovend/cell-a.json",
            "ovend request downtime oven-1 --add --from \"2027-03-05 06:00\" --to \"2027-03-05 14:00\"",
            "ovend request downtime oven-1 --clear");
    }

    private static async Task<int> RunAsync(ParseResult parsed)
    {
        var (format, timeout, settings) = (parsed.Format(), SendingOptions.ReadTimeout(parsed), ConfigOption.Read(parsed));
        var action = Read(parsed, Action, cell => cell.AsChoice<RequestAction>());
        var id = Read(parsed, Id, cell => cell.AsId());

        // Without letters that look alike, since someone may have to type it to repeat the request.
        var requestId = parsed.Read(RequestId, cell => cell.AsId(), RandomNumberGenerator.GetString("23456789abcdefghjkmnpqrstuvwxyz", 16));
        var windows = Windows(parsed, action, InputOptions.Times(parsed, settings, CommandLine.PrintError));
        var payload = JsonOutput.Object(json =>
        {
            json.WriteString("id", id);
            json.WriteString("requestId", requestId);
            json.WriteString("by", parsed.Read(By, cell => cell.AsId(), Environment.UserName));
            json.WriteIfGiven("reason", parsed.Read<string?>(Reason, RequestReader.ReadReason, null));
            if (action == RequestAction.Downtime)
            {
                Payloads.WriteWindows(json, "windows", windows);
            }

            if (parsed.GetValue(Add))
            {
                json.WriteBoolean("add", true);
            }
        });

        await using var daemon = new DaemonClient(settings.Mqtt, timeout);
        await daemon.ConnectAsync(CancellationToken.None);
        using var interrupt = new Interrupt();
        ReceiptPayload? received = null;
        try
        {
            var topic = daemon.Topics.Request(action.Name());
            await daemon.AskAsync(topic, payload, 1, receipt => (received = receipt).RequestId == requestId, interrupt.Token);
        }
        catch (FailureException fault)
        {
            ReceiptPrinter.PrintRequest(action.Name(), new(new(id, Answer.Unanswered, RequestId: requestId)), format);
            throw new FailureException($"{fault.Message} The request may still act; repeat it safely with {RequestId.Name} {requestId}.");
        }

        var answer = new Answer(received!);
        ReceiptPrinter.PrintRequest(action.Name(), answer, format);
        if (format == OutputFormat.Table && answer.IsTaken)
        {
            windows.ForEach(window => Console.WriteLine($"  from {Display.Utc(window.From)} to {Display.Utc(window.To)}"));
        }

        // JSON has them in the receipt, and CSV has no place for them.
        var output = format switch { OutputFormat.Table => Console.Out, OutputFormat.Csv => Console.Error, _ => TextWriter.Null };
        foreach (var window in answer.Receipt.Dropped ?? [])
        {
            output.WriteLine(Display.Printable($"  dropped: from {window.From} to {window.To}"));
        }

        return answer.IsTaken ? ExitStatus.Done : ExitStatus.Rejected;
    }

    private static T Read<T>(ParseResult parsed, Argument<string> argument, Func<Cell, T> read) =>
        InputException.At(argument.Name, () => read(Cell.Of(new(argument.Name), parsed.GetRequiredValue(argument))));

    private static List<Window> Windows(ParseResult parsed, RequestAction action, CalendarTimes times)
    {
        long[] Instants(Option<string[]> option) => InputException.At(option.Name, () => Array.ConvertAll(
            parsed.GetValue(option) ?? [], text => times.Instant(Cell.Of(new(option.Name) { Begins = option == From }, text))));

        var (starts, ends, clears) = (Instants(From), Instants(To), parsed.GetValue(Clear));
        List<Window> windows = [.. starts.Zip(ends, (from, to) => new Window(from, to))];
        var isGiven = starts.Length + ends.Length > 0 || clears || parsed.GetValue(Add);
        var fault =
            action != RequestAction.Downtime ? (isGiven ? "--from, --to, --add and --clear are only for downtime" : null)
            : clears && parsed.GetValue(Add) ? "--add keeps the downtime that --clear removes; give one of them"
            : starts.Length != ends.Length ? "each --from needs its --to"
            : windows.Count > 0 == clears ? "downtime takes either windows, with --from and --to, or --clear"
            : windows.Exists(window => window.From >= window.To) ? "--to is not after --from; swap or correct them"
            : null;
        return fault is null ? windows : throw new InputException(fault);
    }
}
