using System.Globalization;
using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Control.Records;
using Ovend.Formats.Writing;
using Ovend.Model.Text;

namespace Ovend.Audit.Certificates;

/// <param name="Headers">As for <see cref="TextTable"/>: one that ends in <c>&gt;</c> is aligned to the right.</param>
internal sealed record CertificateTable(string[] Headers, IReadOnlyList<string[]> Rows);

/// <summary>One part of a certificate. What it has is shown in the order of these members.</summary>
internal sealed record CertificateSection(string Title)
{
    public string? Warning { get; init; }

    public IReadOnlyList<(string Name, string Value)> Facts { get; init; } = [];

    /// <summary>Two of them fit on a line of a page.</summary>
    public bool HasShortFacts { get; init; }

    public CurveView? Curve { get; init; }

    public IReadOnlyList<string> Paragraphs { get; init; } = [];

    public CertificateTable? Table { get; init; }
}

/// <summary>A certificate's words, which are the same on a terminal and on paper.</summary>
internal sealed class CertificateText(CertificateView lot, TimeZoneInfo zone)
{
    public string Title => lot.Altered is null && lot.State == JobState.Completed.Name()
        ? $"Burn-in certificate of {lot.Id}"
        : $"Not a certificate: the records of {lot.Id}";

    public IEnumerable<CertificateSection> Sections()
    {
        CertificateSection?[] sections =
        [
            Summary(),
            Seal(),
            Listing("Parts", ["Quantity>", "Required>", "Counted>", "Evidence", "State", "Part"], lot.Parts, part =>
                [$"{part.Quantity}", Length(part.RequiredSeconds), Length(part.CountedSeconds), part.Evidence ?? "", part.State, part.Id]),
            Listing("Holds", ["Time", "Each hold, and what ended it"], [.. lot.Holds.SelectMany(Rows)], (string[] row) => row),
            Listing("Alarms, updates and requests", ["Time", "What happened"], lot.Events, one =>
                [Time(one.At), $"{SignedIn(one)}{one.Subject}: {Told(one)}"]),
            .. lot.Burns.Select(Stay),
        ];
        return sections.OfType<CertificateSection>();
    }

    /// <summary>In hours, as recipes are, and never rounded up.</summary>
    private static string Length(decimal seconds) => seconds < 60
        ? string.Create(CultureInfo.InvariantCulture, $"{seconds:0.###}s")
        : (seconds < 3600 ? $"{(long)seconds / 60}m" : $"{(long)seconds / 3600}h {(long)seconds / 60 % 60:00}m")
            + $" {(long)seconds % 60:00}s";

    private static string? Length(decimal? seconds) => seconds is { } known ? Length(known) : null;

    private static string? Recipe(string? family, decimal? temperature) =>
        temperature is null ? family : $"{family}, set to {AuditFormatter.Degrees(temperature)}";

    private static string Meaning(string? evidence) => evidence switch
    {
        "measured" => "measured: the time between readings inside the band",
        "reported" => "reported: the controller's own count of the burn",
        "timed" => "timed: the time for which the oven was said to be running",
        "declared" => "declared: a person's or a controller's word, which the counts do not prove",
        _ => "none",
    };

    private static List<(string, string)> Given(params (string Name, string? Value)[] facts) =>
        [.. facts.Where(fact => !string.IsNullOrEmpty(fact.Value)).Select(fact => (fact.Name, fact.Value!))];

    private static CertificateSection? Listing<T>(string title, string[] headers, IReadOnlyList<T> items, Func<T, string[]> row) =>
        items.Count == 0 ? null : new(title) { Table = new(headers, [.. items.Select(row)]) };

    private static string SignedIn(LotEvent one) => one.SignedInAs is { } name ? $"{AuditFormatter.SignedIn(name)} " : "";

    private static string Told(LotEvent one) =>
        (one.Alarm is { } code ? $"alarm {code} " : "") + one.Event + (one.Detail is { } detail ? $" ({detail})" : "") + Asked(one);

    private static string Asked(LotEvent one) =>
        (one.By is { } by && by != one.SignedInAs ? $", by {by}" : "") + (string.IsNullOrEmpty(one.Reason) ? "" : $": {one.Reason}");

    private static string Readings(CurveView curve) => curve.Readings.Count == 0
        ? "none"
        : $"lowest {AuditFormatter.Degrees(curve.Readings.Min(one => one.Temperature))}, "
            + $"highest {AuditFormatter.Degrees(curve.Readings.Max(one => one.Temperature))}";

    private string Time(DateTime? at) => at is { } known ? Display.Local(known.ToEpochMs(), zone, "yyyy-MM-dd HH:mm:ss") : "";

    private CertificateSection Summary() => new(Title)
    {
        Warning = lot.Altered is { } altered ? $"These records were altered outside ovend, so nothing below is proved. {altered}"
            : lot.State != JobState.Completed.Name() ? $"{lot.Id} is not completed: it is {lot.State}."
            : null,
        Facts = Given(
            ("Lot", lot.Id),
            ("Part of", lot.Lot),
            ("Revision", $"{lot.Revision}"),
            ("Quantity", $"{lot.Quantity}"),
            ("Board", lot.Board),
            ("Recipe", Recipe(lot.Family, lot.Temperature)),
            ("Required", Length(lot.RequiredSeconds) + (Length(lot.MaxDurationSeconds) is { } most ? $", and at most {most}" : "")),
            ("Counted", Length(lot.CountedSeconds) + (lot.Parts.Count > 0 ? $", the least of its {lot.Parts.Count} parts" : "")),
            ("Evidence", Meaning(lot.Evidence)),
            ("Received", Time(lot.ReceivedAt)),
            ("Completed", Time(lot.CompletedAt)),
            ("On record", OnRecord()),
            ("Alarms", string.Join(", ", lot.Events.Select(one => one.Alarm).OfType<string>().Distinct()))),
        Paragraphs =
        [
            .. lot is { CompletedAt: not null, Evidence: not "declared" } && lot.RequiredSeconds - lot.CountedSeconds is > 0 and var lack
                ? [$"The count lacks {Length(lack)}, which was allowed for the delay of messages and the spacing of readings."]
                : Array.Empty<string>(),
            .. lot.MissingArchives.Select(path => $"Its earlier history is not shown. It is in the archive {path}, which was not found."),
        ],
    };

    private string OnRecord()
    {
        var curves = lot.Burns.DistinctBy(burn => burn.BatchId).Select(burn => burn.Curve).ToList();
        var excursions = curves.SelectMany(curve => curve.Excursions).ToLookup(excursion => excursion.Kind);
        (int Count, string Noun, string After)[] counts =
        [
            (excursions["above"].Count(), "excursion", " above the band"),
            (excursions["below"].Count(), "excursion", " below the band"),
            (curves.Sum(curve => curve.Gaps.Count), "gap", " in the readings"),
            (lot.Burns.Sum(burn => burn.Interruptions.Count), "interruption", ""),
            (lot.Holds.Count, "hold", ""),
        ];
        return $"{Display.Count(lot.Burns.Count, "stay")} in an oven"
            + string.Concat(counts.Where(one => one.Count > 0).Select(one => $", {Display.Count(one.Count, one.Noun)}{one.After}"));
    }

    private string[][] Rows(HoldView hold) =>
    [
        [Time(hold.Began.At), $"{SignedIn(hold.Began)}{hold.Began.Subject}: held ({hold.Cause}){Asked(hold.Began)}"],
        [Time(hold.Ended?.At), hold.Ended is { } ended ? $"{SignedIn(ended)}{ended.Subject}: {Told(ended)}" : "It is still held."],
    ];

    private CertificateSection Stay(BurnView burn, int index)
    {
        var curve = burn.Curve;
        List<(DateTime From, DateTime To, string What)> incidents =
        [
            .. burn.Interruptions.Select(one => (one.From, one.To, "interrupted")),
            .. curve.Gaps.Select(one => (one.From, one.To, one.Kind == "no-value" ? "the sensor gave no temperature" : "no readings")),
            .. curve.Excursions.Select(one => (one.From, one.To, AuditFormatter.Degrees(one.Extreme) is var degrees && one.Kind == "ramp"
                ? $"heating up, from {degrees}"
                : $"{one.Kind} the band, to {degrees}")),
        ];
        var band = Band.Of(curve.MinTemperature, curve.MaxTemperature);
        var rows = incidents.OrderBy(one => one.From)
            .Select(one => new[] { Time(one.From), Length((one.To.ToEpochMs() - one.From.ToEpochMs()).ToSeconds()), one.What });
        return new($"Stay {index + 1}: {burn.JobId} in {burn.Oven}")
        {
            Facts = Given(
                ("Batch", $"{burn.BatchId}, {burn.Outcome}"),
                ("Recipe", Recipe(burn.Family, burn.Temperature)),
                ("Started", Time(burn.StartedAt)),
                ("Ended", Time(burn.EndedAt)),
                ("Band", band?.ToString()),
                ("Gap allowed", band is null ? null : Length(curve.ReadingGapSeconds)),
                ("Readings", Readings(curve)),
                ("Needed", Length(burn.RequiredSeconds)),
                ("Timed", Length(burn.TimedSeconds)),
                ("Measured", Length(burn.MeasuredSeconds)),
                ("Reported", Length(burn.ReportedSeconds)),
                ("In the total", burn.NotInTotal is { } why ? $"nothing, as {why}" : Length(burn.InTotalSeconds)),
                ("Evidence", burn.Evidence)),
            HasShortFacts = true,
            Curve = curve.Readings.Count > 0 ? curve : null,
            Table = incidents is [] ? null : new(["From", "Length>", "Excursions, gaps and interruptions"], [.. rows]),
        };
    }

    private CertificateSection Seal() => new("Seal")
    {
        Facts = Given(("Seal", lot.Seal), ("Of entry", $"{lot.SealedEntry}"), ("Issued", $"{Time(lot.IssuedAt)}; all times in {zone.Id}")),
        Paragraphs =
        [
            lot.Seal is null ? "These records are from before ovend sealed its history, so a change to them might not show."
                : "'ovend replay --seal SEAL' checks that the plant's history still leads through this seal."
                    + (lot.SealedLaterAt is { } at ? $" The first entries were sealed only at {Time(at)}, by an upgrade." : ""),
            "This states what ovend recorded of the ovens' messages and of people's requests. It claims conformity to no standard.",
        ],
    };
}
