using Ovend.Control.Records;
using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Configuration;

/// <summary>Reads the settings that describe the plant and how it is run: its ovens and floor, Planning and Dispatch.</summary>
internal static class PlantSettings
{
    private static readonly Field CompleteOnIdle = new("completeOnIdle");
    private static readonly Field TrustRetainedStatus = new("trustRetainedStatus");
    private static readonly Field Manual = new("manual");
    private static readonly Field Advise = new("advise");
    private static readonly Field ReadingGap = new("readingGap");
    private static readonly Field MinTemperature = new("minTemperature");
    private static readonly Field MaxTemperature = new("maxTemperature");
    private static readonly Vocabulary FamilyVocabulary = new([.. OvenReader.FamilyVocabulary.Fields, MinTemperature, MaxTemperature]);

    private static readonly Vocabulary OvenVocabulary = new(
    [
        .. OvenReader.OvenVocabulary.Fields, CompleteOnIdle, TrustRetainedStatus, Manual, Advise, ReadingGap,
        new("tags"), new("writes"), new("sparkplug"),
    ]);

    public static PlantOptions ReadPlant(Section root, CalendarTimes times)
    {
        var ovens = root.Records("Ovens", OvenVocabulary, fields => ReadOven(fields, times)) ?? [new(new("oven-1", 4))];
        RefuseRepeats(root, "Ovens", ovens.Select(oven => oven.Spec.Id));
        var families = root.Records("Families", FamilyVocabulary, fields => ReadFamily(fields, times)) ?? [];
        RefuseRepeats(root, "Families", families.Select(family => family.Id));
        return ovens.Count > 0
            ? new(ovens)
            {
                Floor = ReadFloor(root, times) with { Setups = families.ToDictionary(family => family.Id, family => family.Setup) },
                Bands = families.Where(family => family.Band is not null).ToDictionary(family => family.Id, family => family.Band!),
            }
            : throw root.Fault("Ovens", "is empty; add an oven, like {\"Id\": \"oven-1\", \"Capacity\": 4}");
    }

    public static PlantOptions ReadPlanning(Section section, PlantOptions options) => options with
    {
        Objective = section.Nested("Objective", cell => cell.AsObjective(), options.Objective),
        TimeLimitMs = section.Value("TimeLimit", Positive, options.TimeLimitMs),
        LookAhead = section.Value("LookAhead", cell => cell.AsBoolean(), options.LookAhead),
    };

    public static PlantOptions ReadDispatch(Section section, PlantOptions options)
    {
        var resendMs = section.Value("ResendEvery", Positive, options.ResendEveryMs);
        var graceMs = section.Value("OutcomeGrace", Delay, options.OutcomeGraceMs);
        return options with
        {
            SettleMs = section.Value("Settle", Delay, options.SettleMs),
            ResendEveryMs = resendMs,
            OutcomeGraceMs = graceMs,
            OnShortRun = section.Value("OnShortRun", cell => cell.AsChoice<ShortRunPolicy>(), options.OnShortRun),
            AllowanceMs = section.Value("Allowance", Positive, Math.Max(options.AllowanceMs, 2 * resendMs)),
            SilentAfterMs = section.Value("SilentAfter", Delay, 30 * resendMs),
            UnconfirmedAfterMs = section.Value("UnconfirmedAfter", Positive, 6 * resendMs),
            OverdueAfterMs = section.Value("OverdueAfter", Delay, options.OverdueAfterMs),
            UnloadWithinMs = section.Value("UnloadWithin", Delay, options.UnloadWithinMs),
            StrandedAfterMs = section.Value("StrandedAfter", Delay, graceMs),
        };
    }

    private static ShopFloor ReadFloor(Section root, CalendarTimes times)
    {
        var boards = root.Records("Boards", FloorReader.BoardVocabulary, FloorReader.ReadBoard) ?? [];
        var pairs = root.Records("Changeovers", FloorReader.ChangeoverVocabulary, fields => FloorReader.ReadChangeover(fields, times));
        RefuseRepeats(root, "Boards", boards.Select(board => board.Id));
        var forShifts = times with
        {
            Zone = () => InputException.OrDefault(times, given => given.Zone())
                ?? throw new InputException("shifts go by the plant's clocks; set Input:TimeZone, like Europe/Berlin"),
        };
        return new()
        {
            Staffing = root.Nested<Staffing?>("Staffing", cell => StaffingReader.Read(cell, forShifts), null),
            Boards = boards.Count <= Limits.Boards ? boards : throw root.Fault("Boards", $"list at most {Limits.Boards} kinds"),
            Changeovers = InputException.At("Changeovers", () => FloorReader.Checked(pairs ?? [])),
        };
    }

    private static (string Id, long Setup, Band? Band) ReadFamily(FieldSet fields, Times times)
    {
        decimal? Limit(Field field) => fields.Optional<decimal?>(field, cell => Temperatures.Read(cell, []), null);
        var ((id, setup), min, max) = (OvenReader.ReadFamily(fields, times), Limit(MinTemperature), Limit(MaxTemperature));
        return min > max
            ? throw new InputException("MaxTemperature is below MinTemperature; swap or correct them")
            : (id, setup, Band.Of(min, max));
    }

    // Not by Input:DurationUnit: that is the unit of burn times, and 2 hours of settling is never meant.
    private static long Delay(Cell cell) => cell.TryNumber() switch
    {
        0 => 0,
        null => Durations.ParseMs(cell.Text),
        _ => throw new InputException($"{InputException.Quote(cell.Text)} has no unit; write it like \"{cell.Text}s\""),
    };

    private static long Positive(Cell cell) => Delay(cell) is > 0 and var ms ? ms : throw new InputException("must be more than zero");

    private static OvenOptions ReadOven(FieldSet fields, CalendarTimes times)
    {
        var oven = OvenReader.ReadOven(fields, times);
        return oven.Id.AsSpan().IndexOfAny("/+#") >= 0
            ? throw new InputException($"Id: {InputException.Quote(oven.Id)} is part of the oven's topics, so it must hold no /, + or #")
            : new(oven)
            {
                CompleteOnIdle = fields.Optional(CompleteOnIdle, cell => cell.AsBoolean(), false),
                TrustRetainedStatus = fields.Optional(TrustRetainedStatus, cell => cell.AsBoolean(), false),
                IsManual = fields.Optional(Manual, cell => cell.AsBoolean(), false),
                IsAdvised = fields.Optional(Advise, cell => cell.AsBoolean(), false),
                ReadingGapMs = fields.Optional<long?>(ReadingGap, cell => Positive(cell), null),
            };
    }

    private static void RefuseRepeats(Section root, string name, IEnumerable<string> ids)
    {
        if (ids.CountBy(id => id).FirstOrDefault(count => count.Value > 1).Key is { } repeated)
        {
            throw root.Fault(name, $"the Id {InputException.Quote(repeated)} comes twice; ids must differ");
        }
    }
}
