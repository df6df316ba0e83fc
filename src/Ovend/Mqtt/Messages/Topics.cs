namespace Ovend.Mqtt.Messages;

/// <summary>Every topic, under one prefix.</summary>
internal sealed class Topics(string prefix)
{
    public string Jobs { get; } = $"{prefix}/jobs";

    public string Receipts { get; } = $"{prefix}/receipts";

    public string Events { get; } = $"{prefix}/events";

    public string Plan { get; } = $"{prefix}/plan";

    public string Alarms { get; } = $"{prefix}/alarms";

    public string Seal { get; } = $"{prefix}/seal";

    public string Availability { get; } = $"{prefix}/availability";

    /// <summary>The daemon sends itself a token here. When that comes back, the broker's backlog has all come before it.</summary>
    public string Sync { get; } = $"{prefix}/sync";

    /// <summary>The filters of all that the daemon receives from others.</summary>
    public IReadOnlyList<string> Inbound => [Jobs, Status("+"), Reading("+"), Request("+")];

    public string Status(string oven) => $"{prefix}/ovens/{oven}/status";

    public string Reading(string oven) => $"{prefix}/ovens/{oven}/reading";

    public string Command(string oven) => $"{prefix}/ovens/{oven}/command";

    public string Poll(string oven) => $"{prefix}/ovens/{oven}/poll";

    public string Next(string oven) => $"{prefix}/ovens/{oven}/next";

    public string Request(string action) => $"{prefix}/request/{action}";

    /// <summary>A topic's levels below the prefix; none if it is not below it.</summary>
    public string[] Levels(string topic) =>
        topic.StartsWith(prefix, StringComparison.Ordinal) && topic.AsSpan(prefix.Length) is ['/', .. var rest]
            ? rest.ToString().Split('/')
            : [];

    /// <summary>Never a command: a load that left out a job would have it counted as burnt.</summary>
    public bool MayBeShortened(string topic) => Levels(topic) is ["receipts" or "events" or "plan" or "alarms"] or ["ovens", _, "next"];

    /// <summary>Whether only the daemon may publish on it.</summary>
    public bool IsOutbound(string topic) => Levels(topic)
        is ["receipts" or "events" or "plan" or "alarms" or "seal" or "availability" or "sync"]
            or ["ovens", _, "command" or "poll" or "next"];
}
