namespace Ovend.Control.Records;

/// <summary>Something that needs a person. One code and subject stand at most once.</summary>
internal sealed record Alarm(string Code, string Subject, string Message, long Since)
{
    /// <summary>It tells of something that happened, and stands until it is acknowledged or the jobs that it holds are seen to.</summary>
    public bool IsPast => AlarmCodes.Past.Contains(Code);
}

internal static class AlarmCodes
{
    public const string ShortRun = "short-run";
    public const string NoOutcome = "no-outcome";
    public const string PartialLoad = "partial-load";
    public const string UnexpectedJob = "unexpected-job";
    public const string BatchRejected = "batch-rejected";
    public const string BurnInDoubt = "burn-in-doubt";
    public const string OverBurn = "over-burn";
    public const string OverTemperature = "over-temperature";
    public const string RuleBroken = "rule-broken";
    public const string UpdateRefused = "update-refused";
    public const string WithdrawnBatch = "withdrawn-batch";
    public const string UnknownBatch = "unknown-batch";
    public const string SessionLost = "session-lost";
    public const string ClockJump = "clock-jump";
    public const string Restored = "restored";
    public const string PinChanged = "pin-changed";

    public const string OvenSilent = "oven-silent";
    public const string UnconfirmedCommand = "unconfirmed-command";
    public const string BatchOverdue = "batch-overdue";
    public const string LostTime = "lost-time";
    public const string NotUnloaded = "not-unloaded";
    public const string OvenClock = "oven-clock";
    public const string OvenRemoved = "oven-removed";
    public const string Stranded = "stranded";
    public const string CannotBeOnTime = "cannot-be-on-time";
    public const string PlannerFailed = "planner-failed";
    public const string BrokerRefused = "broker-refused";
    public const string SettingsRefused = "settings-refused";

    public static IReadOnlySet<string> Past { get; } = new HashSet<string>
    {
        ShortRun, NoOutcome, PartialLoad, UnexpectedJob, BatchRejected, BurnInDoubt, OverBurn, UpdateRefused, WithdrawnBatch, UnknownBatch,
        SessionLost, ClockJump, Restored, PinChanged, OverTemperature, RuleBroken,
    };

    public static IReadOnlyList<string> All { get; } =
    [
        .. Past, OvenSilent, UnconfirmedCommand, BatchOverdue, NotUnloaded, OvenClock, OvenRemoved, Stranded, CannotBeOnTime, PlannerFailed,
        BrokerRefused, SettingsRefused, LostTime,
    ];
}
