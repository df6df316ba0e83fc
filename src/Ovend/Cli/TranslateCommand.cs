using System.CommandLine;
using System.Text;
using Ovend.Cli.Options;
using Ovend.Control.Messages;
using Ovend.Formats.Errors;
using Ovend.Formats.Writing;
using Ovend.Gateways;
using Ovend.Model.Text;
using Ovend.Mqtt.Messages;

namespace Ovend.Cli;

/// <summary><c>ovend translate</c>: what the daemon would make of an oven's or a gateway's messages.</summary>
internal static class TranslateCommand
{
    public static Command Create()
    {
        var topic = new Argument<string>("TOPIC") { Description = "Or - for lines of a topic, a space and a payload on standard input." };
        var payload = new Argument<string?>("PAYLOAD") { Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("translate", "Show what a gateway's or an oven's message would mean. Nothing is sent.")
        {
            topic, payload, ConfigOption.Option,
        };
        command.SetAction(parsed =>
        {
            var settings = ConfigOption.Read(parsed);
            var topics = new Topics(settings.Mqtt.TopicPrefix);
            var reader = new MessageReader(topics, settings);
            var messages = (parsed.GetRequiredValue(topic), parsed.GetValue(payload)) switch
            {
                ("-", null) => Lines(),
                (var given, { } text) => [(given, text)],
                _ => throw new InputException("PAYLOAD is missing. Give it after the topic, or give - and send both on standard input."),
            };
            return messages.Aggregate(
                ExitStatus.Rejected, (status, one) => Print(reader, topics, one.Topic, one.Payload) ? ExitStatus.Done : status);
        });
        return command.WithExamples(
            "ovend translate ovend/ovens/oven-1/status IDLE", "mosquitto_sub -v -t 'iotgateway/#' | ovend translate -");
    }

    private static IEnumerable<(string Topic, string Payload)> Lines()
    {
        while (Console.ReadLine() is { } line)
        {
            if (line.Split(' ', 2) is [var topic, var payload])
            {
                yield return (topic, payload);
            }
        }
    }

    /// <returns>Whether something in it was understood.</returns>
    private static bool Print(MessageReader reader, Topics topics, string topic, string payload)
    {
        var isTagged = reader.Tags.Takes(topic);
        var found = isTagged ? reader.Tags.Find(topic, payload) : [];
        var events = isTagged ? reader.Tags.Read(found, Delivery.Live)
            : topics.Levels(topic) is ["ovens", _, _] ? reader.Read(topic, new(Encoding.UTF8.GetBytes(payload)), Delivery.Live)?.Events
            : null;
        List<string> lines = events is null ? ["No oven has a tag on this topic."]
            : found.Count + events.Count == 0 ? ["No tag's Path finds anything in it."]
            : [.. found.Select(Describe), .. events.Where(one => one is not SignOfLife || events.Count == 1).Select(Describe)];
        Console.WriteLine(Display.Printable(topic));
        lines.ForEach(line => Console.WriteLine($"  {Display.Printable(line)}"));
        return events?.Any(one => one is not (Unreadable or ReadingHeard { Fault: not null })) == true;
    }

    private static string Describe(TagValue one) => $"{one.Tag.Oven} {one.Tag.Field}: found {Tag.TextOf(one.Found)}"
        + (one.Value.Value is null && one.Quality is { } quality ? $", of the bad quality {quality}"
            : Tag.TextOf(one.Value.Value) is var meaning && meaning != Tag.TextOf(one.Found) ? $", which stands for '{meaning}'"
            : "");

    private static string Describe(PlantEvent meant) => meant switch
    {
        StatusHeard status => $"{status.Oven} is {status.State.Name()}{Part("batch", status.BatchId)}"
            + Part("lots", status.Jobs is null ? null : string.Join(' ', status.Jobs))
            + Part("ends", Instant(status.EndsAt)) + Part("until", Instant(status.Until))
            + Part("credit", Length(status.CreditMs)) + Part("burnt for", Length(status.BurnMs))
            + Part("at", status.Temperature is { } degrees ? $"{degrees} °C" : null) + Part("dated", Instant(status.At)),
        ReadingHeard { Fault: { } fault } => $"Refused: {fault}",
        ReadingHeard reading =>
            $"{reading.Oven} {(reading.Temperature is { } degrees ? $"reads {degrees} °C" : "has a dead sensor")}"
            + Part("dated", Instant(reading.At)),
        SignOfLife sign => $"The state of {sign.Oven} stays as it is.",
        Unreadable unread => $"Refused: {unread.Reason}",
        _ => throw new ArgumentOutOfRangeException(nameof(meant), meant, "No oven says this."),
    };

    private static string Part(string name, string? value) => value is null ? "" : $", {name} {value}";

    private static string? Instant(long? at) => at is { } instant ? Display.Utc(instant) : null;

    private static string? Length(long? ms) => ms is { } length ? DurationFormatter.FromMs(length) : null;
}
