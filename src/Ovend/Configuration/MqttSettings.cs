using System.Net;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;

namespace Ovend.Configuration;

/// <param name="Host">Null for the embedded broker.</param>
internal sealed record MqttSettings(string? Host, int Port, bool IsVersion5, string ClientId, string TopicPrefix)
{
    /// <summary>How long the other end of a connection may take to answer.</summary>
    public static TimeSpan AnswerTimeout { get; } = TimeSpan.FromSeconds(15);

    /// <summary>A status, a poll and the shortest form of a plan need about this many bytes.</summary>
    public const int SmallestPacketLimit = 256;

    /// <summary>MQTT's own limit.</summary>
    private const int LargestPacketLimit = (1 << 28) - 1;

    /// <summary>The broker's size limit in bytes, for one that does not announce it.</summary>
    public int? MaxPacketSize { get; init; }

    /// <summary>Where the embedded broker listens.</summary>
    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    /// <summary>The login that the daemon gives an outside broker, or that the embedded one demands.</summary>
    public string? Username { get; init; }

    public Secret? Password { get; init; }

    public TlsSettings? Tls { get; init; }

    /// <summary>Under which the daemon publishes its state, for edge nodes that wait for a primary host.</summary>
    public string? SparkplugHostId { get; init; }

    /// <summary>Where a client on this machine finds the broker.</summary>
    public string Server => Host ?? (Listen.Equals(IPAddress.Any) || Listen.Equals(IPAddress.IPv6Any) ? "127.0.0.1" : Listen.ToString());

    public string Address => Server.Contains(':') ? $"[{Server}]:{Port}" : $"{Server}:{Port}";

    /// <summary>Whether a password crosses a network for anyone on it to read.</summary>
    public bool ExposesPassword => Password is not null && Tls is null
        && !(Host is null ? IPAddress.IsLoopback(Listen) : new UriBuilder("mqtt", Host).Uri.IsLoopback);

    /// <param name="home">The folder that relative paths start from.</param>
    public static MqttSettings Read(Section section, string home)
    {
        var host = section.Value<string?>("Host", ReadHost, null);
        var prefix = section.Value("TopicPrefix", ReadPrefix, "ovend");
        var tls = section.Part("Tls", part => TlsSettings.Read(part, home, isEmbedded: host is null));
        var settings = new MqttSettings(
            host,
            section.Value("Port", cell => cell.AsWholeNumber(1, ushort.MaxValue), tls is null ? 1883 : 8883),
            section.Value("Protocol", ReadIsVersion5, true),

            // Two daemons under one client id would throw each other off the broker.
            section.Value("ClientId", cell => cell.AsId(), prefix.Replace('/', '-')),
            prefix)
        {
            Listen = section.Value("Listen", ReadAddress, IPAddress.Loopback),
            Username = section.Value<string?>("Username", cell => cell.Text, null),
            Password = Secret.Read(section, "Password", home),
            Tls = tls,
            SparkplugHostId = section.Value<string?>("SparkplugHostId", SparkplugSettings.ReadId, null),
            MaxPacketSize = section.Value<int?>("MaxPacketSize", cell => cell.AsWholeNumber(SmallestPacketLimit, LargestPacketLimit), null),
        };
        return settings switch
        {
            { Username: null, Password: not null } => throw section.Fault("Username", "is missing; a password needs one"),
            _ when IPAddress.IsLoopback(settings.Listen) => settings,
            { Host: not null } => throw section.Fault("Listen", "is for the embedded broker; remove it, or leave Mqtt:Host empty"),
            { Username: null } => throw section.Fault(
                "Listen",
                $"on {settings.Listen} others can reach the broker, so it needs a login; set Mqtt:Username and Mqtt:PasswordFile"),
            _ => settings,
        };
    }

    public static string ReadHost(Cell cell) =>
        Uri.CheckHostName(cell.Text) != UriHostNameType.Unknown ? cell.Text.Trim('[', ']')

        // Not quoted, as a URL may hold a password.
        : cell.Text.Contains('@') ? throw new InputException("is not a host; give the login as Mqtt:Username and Mqtt:Password")
        : throw new InputException($"{InputException.Quote(cell.Text)} is not a host; give a name or an address, with no scheme or port");

    /// <summary>The lower of the setting and of what the broker announced.</summary>
    public long LargestPacket(uint? announced) =>
        Math.Min(MaxPacketSize ?? LargestPacketLimit, announced is > 0 ? announced.Value : uint.MaxValue);

    /// <summary>
    /// Checks the secrets, for those who are about to use them. The audit commands read the same settings without access to these.
    /// </summary>
    /// <exception cref="InputException">One is missing or cannot be used.</exception>
    public void CheckSecrets()
    {
        if (Password?.Reveal() is null && Host is null && Username is not null)
        {
            throw new InputException("Mqtt:Password: is missing; the embedded broker's login needs it, or Mqtt:PasswordFile");
        }

        Tls?.LoadAuthorities();
    }

    private static bool ReadIsVersion5(Cell cell) => cell.Text switch
    {
        "5" or "5.0" => true,
        "3.1.1" => false,
        _ => throw new InputException($"{InputException.Quote(cell.Text)} is unknown; use 5 or 3.1.1"),
    };

    // The parser alone would take a port number for an address, and drop the port from [::1]:1883.
    private static IPAddress ReadAddress(Cell cell) =>
        IPAddress.TryParse(cell.Text, out var address) && (cell.Text.Contains(':') ? cell.Text[0] != '[' : $"{address}" == cell.Text)
            ? address
            : throw new InputException($"{InputException.Quote(cell.Text)} is not an address; give one of this machine's, or 0.0.0.0");

    private static string ReadPrefix(Cell cell) =>
        cell.AsId() is var prefix && prefix.AsSpan().IndexOfAny('+', '#') < 0 && prefix[0] is not ('/' or '$') && prefix[^1] != '/'
            ? prefix
            : throw new InputException("must hold no + or #, and neither start with / or $ nor end with /");
}
