using System.CommandLine;
using Ovend.Cli.Options;
using Ovend.Control.Messages;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Model.Text;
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

    private static readonly Option<string[]> From = new("--from") { HelpName = "TIME", Description = "Starts a downtime window." };
    private static readonly Option<string[]> To = new("--to") { HelpName = "TIME", Description = "Ends it. Repeat both for more windows." };
    private static readonly Option<bool> Add = new("--add") { Description = "Keeps the downtime that was requested before." };
    private static readonly Option<bool> Clear = new("--clear") { Description = "Removes the downtime that was requested before." };

    public static Command Create()
    {
        var command = new Command("request", "Ask the running daemon to act on a job, a batch, an oven or an alarm.")
        {
            Action, Id, From, To, Add, Clear,
        };
        RequestSender.AddTo(command);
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
        var sender = new RequestSender(parsed);
        var action = sender.Read(Action, cell => cell.AsChoice<RequestAction>() switch
        {
            (RequestAction.Pin or RequestAction.Boards) and var own => throw new InputException($"use the command 'ovend {own.Name()}'"),
            var other => other,
        });
        var id = sender.Read(Id, cell => cell.AsId());
        var windows = Windows(parsed, action, InputOptions.Times(parsed, sender.Settings, CommandLine.PrintError));
        var answer = await sender.SendAsync(action, id, json =>
        {
            if (action == RequestAction.Downtime)
            {
                Payloads.WriteWindows(json, "windows", windows);
            }

            if (parsed.GetValue(Add))
            {
                json.WriteBoolean("add", true);
            }
        });
        if (sender.Format == OutputFormat.Table && answer.IsTaken)
        {
            windows.ForEach(window => Console.WriteLine($"  from {Display.Utc(window.From)} to {Display.Utc(window.To)}"));
        }

        foreach (var window in answer.Receipt.Dropped ?? [])
        {
            sender.Remarks.WriteLine(Display.Printable($"  dropped: from {window.From} to {window.To}"));
        }

        return answer.Status;
    }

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
