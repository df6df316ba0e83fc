using System.Diagnostics;
using System.Net;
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
internal sealed class BrokerGuard(MqttSettings settings, Credentials credentials, BrokerRights rights, Topics topics, ILogger log)
{
    /// <summary>A client that tries again in a loop must not push the daemon's own history out of the log.</summary>
    private const int LinesAMinute = 10;

    private readonly Lock gate = new();
    private (long Start, int Lines) minute;

    public Task AdmitAsync(ValidatingConnectionEventArgs client)
    {
        var oven = credentials.HasLogin(client.UserName) ? client.UserName : null;
        string Filed(string id) => oven is null ? id : BrokerRights.FiledUnder(oven, id);
        if (WhyNotAdmitted(client, oven) is { } reason)
        {
            client.ReasonCode = MqttConnectReasonCode.BadUserNameOrPassword;
            TurnedAway(client.RemoteEndPoint, reason);
        }
        else if (string.IsNullOrEmpty(client.ClientId))
        {
            client.AssignedClientIdentifier = Filed(ClientAdapter.NewId());
        }
        else if (BrokerRights.OvenOf(Filed(client.ClientId)) != oven)
        {
            client.ReasonCode = MqttConnectReasonCode.ClientIdentifierNotValid;
            TurnedAway(client.RemoteEndPoint, "its client id is of the form that is kept for the ovens' logins");
        }
        else
        {
            ((ClientAdapter)client.ChannelAdapter).Rename(Filed(client.ClientId));
        }

        return Task.CompletedTask;
    }

    /// <summary>Stops a message that no subscriber may get, before it can be retained. Wills come this way too.</summary>
    /// <returns>Whether the daemon may hear it, as it does one that is only too large.</returns>
    public bool Screen(InterceptingPublishEventArgs received)
    {
        var (topic, payload) = (received.ApplicationMessage.Topic, received.ApplicationMessage.Payload);
        var forbidden = rights.IsDaemons(topic) ? "The topic is the daemon's own."
            : rights.MayUse(received.ClientId, topic, toPublish: true) ? null
            : "An oven's login publishes on that oven's topics only, and no other login does.";
        if ((forbidden ?? Oversized.Of(payload)?.Reason) is { } reason)
        {
            received.ProcessPublish = false;
            received.Response.ReasonCode = forbidden is null ? MqttPubAckReasonCode.QuotaExceeded : MqttPubAckReasonCode.NotAuthorized;
            if (MayLog())
            {
                log.Dropped(Quoted(received.ClientId), Quoted(topic), reason);
            }
        }

        return forbidden is null;
    }

    public Task ScreenAsync(InterceptingSubscriptionEventArgs asked)
    {
        if (!rights.MayUse(asked.ClientId, asked.TopicFilter.Topic, toPublish: false))
        {
            (asked.ProcessSubscription, asked.Response.ReasonCode) = (false, MqttSubscribeReasonCode.NotAuthorized);
            if (MayLog())
            {
                log.NotSubscribed(Quoted(asked.ClientId), Quoted(asked.TopicFilter.Topic));
            }
        }

        return Task.CompletedTask;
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

    /// <summary>It never quotes the name that was given: people type passwords there.</summary>
    private string? WhyNotAdmitted(ValidatingConnectionEventArgs client, string? oven)
    {
        try
        {
            var hash = Credential.HashOf(client.RawPassword);
            var isRight = oven is not null ? credentials.Logins.Any(login => login.Name == oven && Credential.AreSame(hash, login.Hash))
                : settings.Username is null
                    || (Credential.AreSame(hash, Credential.HashOf(settings.Password!.Reveal())) & client.UserName == settings.Username);
            return isRight ? null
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
