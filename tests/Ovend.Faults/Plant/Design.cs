using System.Text.Json;
using static Ovend.Faults.Timeline;

namespace Ovend.Faults.Plant;

internal enum DateForm
{
    Iso,
    Seconds,
    Nanoseconds,
}

/// <summary>An oven, and the dialect of its controller.</summary>
internal sealed record OvenDesign(string Id, int Capacity, string[]? Families)
{
    /// <summary>It knows only idle and running, and has <c>CompleteOnIdle</c>.</summary>
    public bool IsSimple { get; init; }

    public bool IsTrusted { get; init; }

    public bool IsManual { get; init; }

    public bool IsAdvised { get; init; }

    /// <summary>Null unless it is behind one.</summary>
    public GatewayDesign? Gateway { get; init; }

    public long HandlingMs { get; init; }

    /// <summary>Each status is one word.</summary>
    public bool IsBareWord { get; init; }

    /// <summary>Otherwise it says running while it heats up.</summary>
    public bool SaysLoading { get; init; }

    /// <summary>Its timer does not stop while the oven is down or has no power, so it then says done too soon.</summary>
    public bool TimerRunsOn { get; init; }

    public bool NamesBatches { get; init; }

    public bool DatesStatuses { get; init; }

    public DateForm DateForm { get; init; }

    public long DateStepMs => DateForm == DateForm.Seconds ? Second : 1;

    /// <summary>It has a scanner.</summary>
    public bool ListsJobs { get; init; }

    /// <summary>Its list is empty once it says done.</summary>
    public bool ClearsJobs { get; init; }

    /// <summary>It sends unset dates, empty slots and nan.</summary>
    public bool PadsFields { get; init; }

    public bool GivesEnd { get; init; }

    public bool GivesCredit { get; init; }

    /// <summary>Of burnSeconds. If its timer runs on, that is always what the timer was set to.</summary>
    public bool GivesCount { get; init; }

    /// <summary>Null if it has no sensor.</summary>
    public ThermalDesign? Thermal { get; init; }

    public bool Retains { get; init; }

    public bool Heartbeats { get; init; }

    /// <summary>Of offline, dated when it connects.</summary>
    public bool HasWill { get; init; }

    /// <summary>While it has no link, to send them later.</summary>
    public bool KeepsStatuses { get; init; }

    public bool Resends { get; init; }

    /// <summary>How long it has to confirm a batch.</summary>
    public long ConfirmMs => Design.UnconfirmedMs + (IsManual ? HandlingMs : 0);

    public bool Takes(int size, string? family) => size <= Capacity && (Families is null || Families.Contains(family));
}

/// <summary>The plant of one seed. Lots take minutes, so that the daemon's delays matter beside them.</summary>
internal sealed record Design(IReadOnlyList<OvenDesign> Ovens, string Objective, FloorDesign Floor)
{
    public const long SettleMs = 2 * Second;
    public const long ResendMs = 10 * Second;
    public const long GraceMs = 30 * Second;
    public const long SilentMs = 3 * Minute;
    public const long UnconfirmedMs = Minute;
    public const long AllowanceMs = Minute;
    public const long SetupMs = 5 * Second;

    public bool HasBand => Ovens.Any(oven => oven.Thermal is not null);

    /// <param name="isMixed">Most ovens are manual, advised or behind a gateway.</param>
    public static Design Draw(Timeline time, bool isMixed)
    {
        var (floor, sensorChance) = (FloorDesign.Draw(time), time.Pick(0, 0, 0.9));
        OvenDesign Equipped(OvenDesign oven) => isMixed && time.Chance(0.8) ? OfAnotherKind(time, oven)
            : time.Chance(sensorChance) ? oven with { Thermal = ThermalDesign.Draw(time, oven) }
            : oven;
        return new(
            [.. Enumerable.Range(1, (int)time.Between(1, 3)).Select(number => Equipped(DrawOven(time, number, floor)))],
            time.Pick(
                "max-lateness", "max-lateness", "late-jobs", "weighted-tardiness", "weighted-completion", "earliness-tardiness",
                "makespan"),
            floor);
    }

    public OvenDesign Oven(string id) => Ovens.First(oven => oven.Id == id);

    public string Settings(string databasePath) => $$"""
        {"Storage": {"Path": {{JsonSerializer.Serialize(databasePath)}}},
         "Input": {"TimeZone": "UTC"},
         "Planning": {"Objective": "{{Objective}}"},
         "Dispatch": {"Settle": "{{SettleMs / Second}}s", "ResendEvery": "{{ResendMs / Second}}s", "OutcomeGrace": "{{GraceMs / Second}}s",
                      "SilentAfter": "{{SilentMs / Second}}s", "UnconfirmedAfter": "{{UnconfirmedMs / Second}}s",
                      "OverdueAfter": "60s", "UnloadWithin": "60s"},
         "Families": [{"Id": "hot", "Setup": "{{SetupMs / Second}}s"
                       {{(HasBand ? $", \"MinTemperature\": {Heater.Min}, \"MaxTemperature\": {Heater.Max}" : "")}}}],
         "Ovens": [{{string.Join(", ", Ovens.Select(Settings))}}]}
        """;

    private static string Settings(OvenDesign oven) => $$"""
        {"Id": "{{oven.Id}}", "Capacity": {{oven.Capacity}}, "Handling": "{{oven.HandlingMs / Second}}s",
         {{(oven.Families is [var only] ? $"\"Families\": [\"{only}\"]," : "")}}
         {{(oven.Thermal is { } thermal ? $"\"ReadingGap\": \"{thermal.GapMs / Second}s\"," : "")}}
         {{oven.Gateway?.Settings(oven)}} "Manual": {{(oven.IsManual ? 1 : 0)}}, "Advise": {{(oven.IsAdvised ? 1 : 0)}},
         "CompleteOnIdle": {{(oven.IsSimple ? 1 : 0)}}, "TrustRetainedStatus": {{(oven.IsTrusted ? 1 : 0)}}}
        """;

    private static OvenDesign OfAnotherKind(Timeline time, OvenDesign oven)
    {
        var kind = time.Pick("advised", "manual", "manual", "gateway", "gateway", "gateway");
        var isAdvised = kind == "advised" || time.Chance(0.25);
        oven = oven with { IsAdvised = isAdvised, IsBareWord = false, ListsJobs = oven.ListsJobs || isAdvised };
        var unlinked = oven with { Heartbeats = true, HasWill = false, GivesEnd = false, DateForm = DateForm.Iso, PadsFields = false };
        return kind switch
        {
            "manual" => unlinked with { IsManual = true, IsSimple = false, DatesStatuses = false, GivesCount = false },
            "gateway" => unlinked with { Gateway = GatewayDesign.Draw(time, isAdvised) },
            _ => oven,
        };
    }

    /// <summary>The first oven takes every lot. One that cannot say done is unloaded at once, which needs someone to be there.</summary>
    private static OvenDesign DrawOven(Timeline time, int number, FloorDesign floor)
    {
        var (isSimple, isBareWord) = (floor.Breaks.Count == 0 && time.Chance(0.15), time.Chance(0.2));
        bool Tells(double chance) => !isBareWord && time.Chance(chance);
        return new($"oven-{number}", (int)time.Between(2, 4), number > 1 && time.Chance(0.3) ? ["hot"] : null)
        {
            IsSimple = isSimple,
            IsTrusted = time.Chance(0.2),
            HandlingMs = time.Pick(0, 5, 20, 60) * Second,
            IsBareWord = isBareWord,
            SaysLoading = !isSimple && time.Chance(0.7),
            TimerRunsOn = time.Chance(0.5),
            NamesBatches = Tells(0.9),
            DatesStatuses = Tells(0.7),
            DateForm = time.Pick(Enum.GetValues<DateForm>()),
            ListsJobs = Tells(0.6),
            ClearsJobs = Tells(0.3),
            PadsFields = Tells(0.3),
            GivesEnd = Tells(0.5),
            GivesCredit = Tells(0.5),
            GivesCount = Tells(0.3),
            Retains = time.Chance(0.5),
            Heartbeats = time.Chance(0.3),
            HasWill = time.Chance(0.7),
            KeepsStatuses = time.Chance(0.5),
            Resends = time.Chance(0.6),
        };
    }
}
