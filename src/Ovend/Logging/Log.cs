using Microsoft.Extensions.Logging;

namespace Ovend.Logging;

/// <summary>Every event of the daemon's log.</summary>
internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "ovend {Version} starts with {Source}; the database is {Database}")]
    public static partial void Starting(this ILogger log, string version, string source, string database);

    [LoggerMessage(LogLevel.Information, "Stopped")]
    public static partial void Stopped(this ILogger log);

    [LoggerMessage(LogLevel.Critical, "Stopping: {Reason}")]
    public static partial void Failed(this ILogger log, string reason, Exception? fault);

    [LoggerMessage(LogLevel.Information, "The embedded broker listens on {Address}{Protection}")]
    public static partial void Listening(this ILogger log, string address, string protection);

    [LoggerMessage(LogLevel.Information, "The page is at {Url}")]
    public static partial void Serving(this ILogger log, Uri url);

    [LoggerMessage(LogLevel.Error, "{Fault}.")]
    public static partial void CertificateFault(this ILogger log, string fault);

    [LoggerMessage(LogLevel.Information, "Online at {Broker}")]
    public static partial void Online(this ILogger log, string broker);

    [LoggerMessage(LogLevel.Warning, "No link to the broker at {Broker}: {Reason} Trying again until there is one.")]
    public static partial void LinkDown(this ILogger log, string broker, string reason);

    [LoggerMessage(LogLevel.Warning, "No echo on {Topic}, so silence marks the end of the backlog. Let the daemon read and write it.")]
    public static partial void NoEcho(this ILogger log, string topic);

    [LoggerMessage(LogLevel.Warning, "The broker keeps the session only {Time} without a link, and then loses its queue. Raise that.")]
    public static partial void ShortSession(this ILogger log, string time);

    [LoggerMessage(LogLevel.Warning, "Messages on {Topic} are shortened to the size limit of {Bytes} bytes")]
    public static partial void Shortened(this ILogger log, string topic, long bytes);

    [LoggerMessage(LogLevel.Warning, "{Bytes} bytes on {Topic} were not sent to client {Client}. Raise that client's Maximum Packet Size.")]
    public static partial void TooLargeForClient(this ILogger log, long bytes, string topic, string client);

    [LoggerMessage(LogLevel.Warning, "A message from client {Client} on {Topic} was not passed on. {Reason}")]
    public static partial void Dropped(this ILogger log, string client, string topic, string reason);

    [LoggerMessage(LogLevel.Warning, "Client {Client} may not subscribe to {Filter}. An oven's login reads its topics and availability.")]
    public static partial void NotSubscribed(this ILogger log, string client, string filter);

    [LoggerMessage(LogLevel.Warning, "The client at {Peer} was turned away: {Reason}")]
    public static partial void TurnedAway(this ILogger log, System.Net.EndPoint? peer, string reason);

    [LoggerMessage(LogLevel.Warning, "The MQTT password crosses the network in the clear. Set Mqtt:Tls to hide it.")]
    public static partial void PasswordExposed(this ILogger log);

    [LoggerMessage(LogLevel.Error, "systemd cannot be notified at NOTIFY_SOCKET: {Reason}")]
    public static partial void NoSystemd(this ILogger log, string reason);

    [LoggerMessage(LogLevel.Error, "A message on {Topic} could not be taken in, and was not acknowledged")]
    public static partial void NotTakenIn(this ILogger log, string topic, Exception fault);

    [LoggerMessage(LogLevel.Warning, "Rejected on {Topic}: {Reason}")]
    public static partial void Rejected(this ILogger log, string topic, string reason);

    [LoggerMessage(LogLevel.Information, "Job {Job} {Cause}")]
    public static partial void JobChanged(this ILogger log, string job, string cause);

    [LoggerMessage(LogLevel.Information, "Jobs: {Summary}")]
    public static partial void JobsChanged(this ILogger log, string summary);

    [LoggerMessage(LogLevel.Information, "Batch {Batch} commanded to {Oven} for {Burn}: {Jobs}")]
    public static partial void BatchCommanded(this ILogger log, string batch, string oven, string burn, string jobs);

    [LoggerMessage(LogLevel.Information, "Batch {Batch} in {Oven}: {Cause}")]
    public static partial void BatchChanged(this ILogger log, string batch, string oven, string cause);

    [LoggerMessage(LogLevel.Information, "Oven {Oven}: {Cause}")]
    public static partial void OvenChanged(this ILogger log, string oven, string cause);

    [LoggerMessage(LogLevel.Information, "Boards {Board}: {Cause}, to {Count}")]
    public static partial void StockChanged(this ILogger log, string board, string cause, int count);

    [LoggerMessage("The plant's settings were read again. {Remark}")]
    public static partial void Reloaded(this ILogger log, LogLevel level, string remark);

    [LoggerMessage(LogLevel.Warning, "The broker does not take {Topic}, so no other system can keep the seals. {Cause}")]
    public static partial void SealRefused(this ILogger log, string topic, string cause);

    [LoggerMessage(LogLevel.Warning, "Alarm {Code}: {Text}")]
    public static partial void AlarmRaised(this ILogger log, string code, string text);

    [LoggerMessage(LogLevel.Information, "Alarm {Code} on {Subject} {Cause}")]
    public static partial void AlarmEnded(this ILogger log, string code, string subject, string cause);

    [LoggerMessage(LogLevel.Information, "Plan {Plan} ({Cause}): {Summary}")]
    public static partial void PlanAdopted(this ILogger log, long plan, string cause, string summary);

    [LoggerMessage(LogLevel.Error, "The search failed")]
    public static partial void SearchFailed(this ILogger log, Exception fault);
}
