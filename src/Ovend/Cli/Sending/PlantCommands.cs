using System.CommandLine;
using Ovend.Cli.Audit;
using Ovend.Cli.Options;
using Ovend.Control.Messages;
using Ovend.Formats.Writing;
using Ovend.Mqtt.Messages;

namespace Ovend.Cli.Sending;

/// <summary><c>ovend pin</c>, <c>unpin</c>, <c>boards</c> and <c>reload</c>: the requests that have a command of their own.</summary>
internal static class PlantCommands
{
    private static readonly Argument<string> Oven = new("OVEN") { Description = "The oven's id." };
    private static readonly Argument<string[]> Jobs = new("JOB") { Description = "Pending jobs.", Arity = ArgumentArity.OneOrMore };
    private static readonly Argument<string> Board = new("BOARD") { Description = "A kind of board from the settings." };
    private static readonly Argument<string> Count = new("COUNT") { Description = "How many there now are, with those in the ovens." };
    private static readonly Option<bool> DryRun = new("--dry-run") { Description = "Only show the cost, or the rule that forbids it." };

    public static Command Pin()
    {
        var command = new Command("pin", "Make these jobs an oven's next batch, and show what that costs.") { Oven, Jobs, DryRun };
        RequestSender.AddTo(command);
        command.SetAction((parsed, _) => PinAsync(parsed, new(parsed)));
        return command.WithExamples("ovend pin oven-1 0071 0072 --dry-run", "ovend pin oven-1 0071 0072 --reason \"customer visit\"");
    }

    public static Command Unpin() => Create(
        new("unpin", "Leave an oven's next batch to the daemon again.") { Oven },
        (_, sender) => sender.SendAsync(RequestAction.Unpin, sender.Read(Oven, cell => cell.AsId())),
        "ovend unpin oven-1");

    public static Command Boards() => Create(
        new("boards", "Set the stock of a kind of board.") { Board, Count },
        (_, sender) => sender.SendAsync(
            RequestAction.Boards,
            sender.Read(Board, cell => cell.AsId()),
            json => json.WriteNumber("count", sender.Read(Count, RequestReader.ReadCount))),
        "ovend boards QFP 10 --reason \"two in repair\"");

    public static Command Reload() => Create(
        new("reload", "Have the running daemon read the plant's settings again."),
        (_, sender) => sender.SendAsync(RequestAction.Reload, SettingsRead.Subject),
        "ovend reload --config /etc/ovend/cell-a.json");

    private static Command Create(Command command, Func<ParseResult, RequestSender, Task<Answer>> send, string example)
    {
        RequestSender.AddTo(command);
        command.SetAction(async (parsed, _) => (await send(parsed, new(parsed))).Status);
        return command.WithExamples(example);
    }

    private static async Task<int> PinAsync(ParseResult parsed, RequestSender sender)
    {
        var oven = sender.Read(Oven, cell => cell.AsId());
        var jobs = Array.ConvertAll(parsed.GetRequiredValue(Jobs), job => RequestSender.Read(Jobs, job, cell => cell.AsId()));
        var cost = new PinCostPrinter(sender.Settings, oven, jobs);
        if (parsed.GetValue(DryRun))
        {
            return cost.Print(sender.Format, Console.Out);
        }

        cost.Remark(sender.Remarks);
        return (await sender.SendAsync(RequestAction.Pin, oven, json => json.WriteStrings("jobs", jobs))).Status;
    }
}
