using System.Text.Json;
using static Ovend.Faults.Timeline;

namespace Ovend.Faults.Plant;

/// <summary>An oven, and the dialect of its controller.</summary>
internal sealed record OvenDesign(string Id, int Capacity, string[]? Families)
{
    /// <summary>It knows only idle and running, and has <c>CompleteOnIdle</c>.</summary>
    public bool IsSimple { get; init; }

    public bool IsTrusted { get; init; }

    public long HandlingMs { get; init; }

    public bool NamesBatches { get; init; }

    public bool DatesStatuses { get; init; }

    public bool ListsJobs { get; init; }

    public bool GivesEnd { get; init; }

    public bool GivesCredit { get; init; }

    public bool Retains { get; init; }

    public bool Heartbeats { get; init; }

    public bool Takes(int size, string? family) => size <= Capacity && (Families is null || Families.Contains(family));
}

/// <summary>The plant of one seed. Lots take minutes, so that the delays of the floor matter beside them.</summary>
internal sealed record Design(IReadOnlyList<OvenDesign> Ovens, string Objective)
{
    public const long SettleMs = 2 * Second;
    public const long ResendMs = 10 * Second;
    public const long GraceMs = 30 * Second;
    public const long SilentMs = 3 * Minute;
    public const long UnconfirmedMs = Minute;

    public static Design Draw(Timeline time) => new(
        [.. Enumerable.Range(1, (int)time.Between(1, 3)).Select(number => DrawOven(time, number))],
        time.Pick(
            "max-lateness", "max-lateness", "late-jobs", "weighted-tardiness", "weighted-completion", "earliness-tardiness", "makespan"));

    public OvenDesign Oven(string id) => Ovens.First(oven => oven.Id == id);

    public string Settings(string databasePath) => $$"""
        {"Storage": {"Path": {{JsonSerializer.Serialize(databasePath)}}},
         "Planning": {"Objective": "{{Objective}}"},
         "Dispatch": {"Settle": "{{SettleMs / Second}}s", "ResendEvery": "{{ResendMs / Second}}s", "OutcomeGrace": "{{GraceMs / Second}}s",
                      "SilentAfter": "{{SilentMs / Second}}s", "UnconfirmedAfter": "{{UnconfirmedMs / Second}}s",
                      "OverdueAfter": "60s", "UnloadWithin": "60s"},
         "Families": [{"Id": "hot", "Setup": "5s"}],
         "Ovens": [{{string.Join(", ", Ovens.Select(Settings))}}]}
        """;

    private static string Settings(OvenDesign oven) => $$"""
        {"Id": "{{oven.Id}}", "Capacity": {{oven.Capacity}}, "Handling": "{{oven.HandlingMs / Second}}s",
         {{(oven.Families is [var only] ? $"\"Families\": [\"{only}\"]," : "")}}
         "CompleteOnIdle": {{(oven.IsSimple ? 1 : 0)}}, "TrustRetainedStatus": {{(oven.IsTrusted ? 1 : 0)}}}
        """;

    /// <summary>The first oven takes every lot.</summary>
    private static OvenDesign DrawOven(Timeline time, int number)
    {
        var isSimple = time.Chance(0.15);
        return new($"oven-{number}", (int)time.Between(2, 4), number > 1 && time.Chance(0.3) ? ["hot"] : null)
        {
            IsSimple = isSimple,
            IsTrusted = time.Chance(0.2),
            HandlingMs = isSimple ? 0 : time.Pick(0, 5, 20) * Second,
            NamesBatches = time.Chance(0.8),
            DatesStatuses = time.Chance(0.6),
            ListsJobs = time.Chance(0.5),
            GivesEnd = time.Chance(0.5),
            GivesCredit = time.Chance(0.5),
            Retains = time.Chance(0.5),
            Heartbeats = time.Chance(0.3),
        };
    }
}
