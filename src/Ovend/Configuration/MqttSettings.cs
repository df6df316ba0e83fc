using Ovend.Input;

namespace Ovend.Configuration;

/// <param name="Host">Null for the embedded broker.</param>
internal sealed record MqttSettings(string? Host, int Port, bool IsVersion5, string ClientId, string TopicPrefix)
{
    public string Address => $"{Host ?? "127.0.0.1"}:{Port}";

    public static MqttSettings Read(Section section)
    {
        var prefix = section.Value("TopicPrefix", ReadPrefix, "ovend");
        return new(
            section.Value<string?>("Host", ReadHost, null),
            section.Value("Port", cell => cell.AsWholeNumber(1, ushort.MaxValue), 1883),
            section.Value("Protocol", ReadIsVersion5, true),

            // Two daemons under one client id would throw each other off the broker.
            section.Value("ClientId", cell => cell.AsId(), prefix.Replace('/', '-')),
            prefix);
    }

    private static bool ReadIsVersion5(Cell cell) => cell.Text switch
    {
        "5" or "5.0" => true,
        "3.1.1" => false,
        _ => throw new InputException($"{InputException.Quote(cell.Text)} is unknown; use 5 or 3.1.1"),
    };

    private static string ReadHost(Cell cell) => Uri.CheckHostName(cell.Text) != UriHostNameType.Unknown
        ? cell.Text
        : throw new InputException($"{InputException.Quote(cell.Text)} is not a host; give a name or an address, with no scheme or port");

    private static string ReadPrefix(Cell cell) =>
        cell.AsId() is var prefix && prefix.AsSpan().IndexOfAny('+', '#') < 0 && prefix[0] is not ('/' or '$') && prefix[^1] != '/'
            ? prefix
            : throw new InputException("must hold no + or #, and neither start with / or $ nor end with /");
}
