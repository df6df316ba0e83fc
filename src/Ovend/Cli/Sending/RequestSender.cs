using System.CommandLine;
using System.Security.Cryptography;
using System.Text.Json;
using Ovend.Cli.Options;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Formats.Writing;
using Ovend.Model.Text;
using Ovend.Mqtt;
using Ovend.Mqtt.Messages;

namespace Ovend.Cli.Sending;

/// <summary>What the commands that make a request share: their options, the sending, and the printing of the receipt.</summary>
internal sealed class RequestSender(ParseResult parsed)
{
    private static readonly Option<string> By = CommandLine.Option("--by", "NAME", "Who asks, for the audit. [default: your user name]");
    private static readonly Option<string> Reason = CommandLine.Option("--reason", "TEXT", "Why, for the audit.");
    private static readonly Option<string> RequestId =
        CommandLine.Option("--request-id", "ID", "Requests with the same one act only once. [default: a new one]");

    private readonly TimeSpan timeout = SendingOptions.ReadTimeout(parsed);

    public OutputFormat Format { get; } = parsed.Format();

    public Settings Settings { get; } = ConfigOption.Read(parsed);

    /// <summary>For what a command says beside the receipt. JSON has no need of it, and CSV no place for it.</summary>
    public TextWriter Remarks =>
        Format switch { OutputFormat.Table => Console.Out, OutputFormat.Csv => Console.Error, _ => TextWriter.Null };

    public static void AddTo(Command command)
    {
        command.AddAll(By, Reason, RequestId);
        SendingOptions.AddTo(command);
    }

    public static T Read<T>(Argument argument, string text, Func<Cell, T> read) =>
        InputException.At(argument.Name, () => read(Cell.Of(new(argument.Name), text)));

    public T Read<T>(Argument<string> argument, Func<Cell, T> read) => Read(argument, parsed.GetRequiredValue(argument), read);

    /// <param name="writeFields">Those that only this action has.</param>
    public async Task<Answer> SendAsync(RequestAction action, string id, Action<Utf8JsonWriter>? writeFields = null)
    {
        // Without letters that look alike, since someone may have to type it to repeat the request.
        var requestId = parsed.Read(RequestId, cell => cell.AsId(), RandomNumberGenerator.GetString("23456789abcdefghjkmnpqrstuvwxyz", 16));
        var payload = JsonOutput.Object(json =>
        {
            json.WriteString("id", id);
            json.WriteString("requestId", requestId);
            json.WriteString("by", parsed.Read(By, cell => cell.AsId(), Environment.UserName));
            json.WriteIfGiven("reason", parsed.Read<string?>(Reason, RequestReader.ReadReason, null));
            writeFields?.Invoke(json);
        });

        await using var daemon = new DaemonClient(Settings.Mqtt, timeout);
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
            ReceiptPrinter.PrintRequest(action.Name(), new(new(id, Answer.Unanswered, RequestId: requestId)), Format);
            throw new FailureException($"{fault.Message} The request may still act; repeat it safely with {RequestId.Name} {requestId}.");
        }

        var answer = new Answer(received!);
        ReceiptPrinter.PrintRequest(action.Name(), answer, Format);
        return answer;
    }
}
