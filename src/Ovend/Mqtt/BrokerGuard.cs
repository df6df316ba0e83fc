using System.Diagnostics;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Logging;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MQTTnet.Server;
using Ovend.Configuration;
using Ovend.Formats.Errors;
using Ovend.Formats.Writing;
using Ovend.Logging;
using Ovend.Mqtt.Messages;
using Ovend.Mqtt.Transport;

namespace Ovend.Mqtt;

/// <summary>Decides who may connect to the embedded broker, and which of their messages it passes on.</summary>
internal sealed class BrokerGuard(MqttSettings settings, Topics topics, ILogger log)
{
    /// <summary>A client that tries again in a loop must not push the daemon's own history out of the log.</summary>
    private const int LinesAMinute = 10;

    private readonly Lock gate = new();
    private (long Start, int Lines) minute;

    public Task AdmitAsync(ValidatingConnectionEventArgs client)
    {
        if (WhyNotAdmitted(client) is { } reason)
        {
            client.ReasonCode = MqttConnectReasonCode.BadUserNameOrPassword;
            TurnedAway(client.RemoteEndPoint, reason);
        }
        else if (string.IsNullOrEmpty(client.ClientId))
        {
            client.AssignedClientIdentifier = ClientAdapter.NewId();
        }

        return Task.CompletedTask;
    }

    /// <summary>Stops a message that no subscriber may get. Wills come this way too.</summary>
    public void Screen(InterceptingPublishEventArgs received)
    {
        var (code, reason) =
            topics.IsOutbound(received.ApplicationMessage.Topic) ? (MqttPubAckReasonCode.NotAuthorized, "The topic is the daemon's own.")
            : Oversized.Of(received.ApplicationMessage.Payload) is { } large ? (MqttPubAckReasonCode.QuotaExceeded, large.Reason)
            : (default, null);
        if (reason is null)
        {
            return;
        }

        (received.ProcessPublish, received.Response.ReasonCode) = (false, code);
        if (MayLog())
        {
            log.Dropped(Quoted(received.ClientId), Quoted(received.ApplicationMessage.Topic), reason);
        }
    }

    /// <summary>A client that cannot take one of the daemon's messages gets it shortened, where that is allowed.</summary>
    public byte[]? FitForClient(string clientId, MqttPublishPacket message, long mostBytes)
    {
        var payload = topics.MayBeShortened(message.Topic)
            ? Encoding.UTF8.GetBytes(Shortening.Fit(Encoding.UTF8.GetString(message.Payload), mostBytes))
            : null;
        if (payload?.Length <= mostBytes)
        {
            return payload;
        }

        if (MayLog())
        {
            log.TooLargeForClient(message.Payload.Length, Quoted(message.Topic), Quoted(clientId));
        }

        return null;
    }

    public void TurnedAway(EndPoint? peer, string reason)
    {
        if (MayLog())
        {
            log.TurnedAway(peer, reason);
        }
    }

    private static string Quoted(string text) => InputException.Quote(Display.Printable(text));

    // As digests, so that the time it takes tells nothing, not even the length.
    private static bool Matches(byte[]? given, string wanted) =>
        CryptographicOperations.FixedTimeEquals(SHA256.HashData(given ?? []), SHA256.HashData(Encoding.UTF8.GetBytes(wanted)));

    /// <summary>It never quotes the name that was given: people type passwords there.</summary>
    private string? WhyNotAdmitted(ValidatingConnectionEventArgs client)
    {
        try
        {
            return settings.Username is null ? null
                : Matches(client.RawPassword, settings.Password!.Reveal()) & client.UserName == settings.Username ? null
                : string.IsNullOrEmpty(client.UserName) ? "it gave no login"
                : "its user name or password is wrong";
        }
        catch (InputException fault)
        {
            return fault.Message;
        }
    }

    private bool MayLog()
    {
        lock (gate)
        {
            minute = minute.Lines > 0 && Stopwatch.GetElapsedTime(minute.Start).TotalMinutes < 1
                ? (minute.Start, minute.Lines + 1)
                : (Stopwatch.GetTimestamp(), 1);
            return minute.Lines <= LinesAMinute;
        }
    }
}
