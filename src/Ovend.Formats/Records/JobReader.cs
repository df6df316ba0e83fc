using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Formats.Records;

/// <summary>Reads a job, from a message or a file alike.</summary>
internal static class JobReader
{
    public static readonly Field Id =
        new("id", FieldKind.Plain, "jobId", "job", "lot", "lotId", "lotNumber", "lotNo", "jobNumber", "jobNo");
    public static readonly Field Revision = new("revision", FieldKind.Plain, "rev");
    public static readonly Field DurationUnit = new("durationUnit", FieldKind.Plain, "durationUnits", "durationUom");
    public static readonly Field MaxDurationUnit = new("maxDurationUnit", FieldKind.Plain, "maxDurationUnits", "maxDurationUom");
    public static readonly Field AnyUnit = new("unit", FieldKind.Plain, "units", "uom", "timeUnit") { IsLooseUnit = true };
    public static readonly Field Duration = new(
        "duration", FieldKind.Duration, "burnTime", "burnInTime", "burnIn", "burnDuration", "burnInDuration", "bakeTime", "processingTime")
    {
        Units = [DurationUnit, AnyUnit],
    };

    public static readonly Field Due = new("due", FieldKind.Instant, "dueDate", "dueAt", "dueTime", "dueDateTime", "dueBy", "deadline");
    public static readonly Field Release =
        new("release", FieldKind.Instant, "releaseDate", "releaseAt", "releaseTime", "readyAt") { Begins = true };

    public static readonly Field Size = new("size", FieldKind.Plain, "slots", "sizeSlots", "slotsNeeded") { IsAmount = true };
    private static readonly Field Weight = new("weight") { IsAmount = true };
    public static readonly Field Family = new("family", FieldKind.Plain, "recipe", "familyId", "recipeId");
    public static readonly Field MaxDuration =
        new("maxDuration", FieldKind.Duration, "maximumDuration", "maxBurnTime", "maxBurnIn", "maxBurnInTime")
        {
            Units = [MaxDurationUnit, DurationUnit, AnyUnit],
        };

    private static readonly Field Hot = new("hot", FieldKind.Plain, "isHot", "hotLot", "rush");

    public static Vocabulary Vocabulary { get; } =
        new(Id, Duration, Due, Release, Size, Weight, Family, MaxDuration, Hot, Revision, DurationUnit, MaxDurationUnit, AnyUnit);

    /// <summary>Whether the field's text is a name, even where it looks like a number.</summary>
    public static bool IsName(Field field) => ReferenceEquals(field, Id) || ReferenceEquals(field, Family);

    /// <summary>Those that the record gives neither a value nor null.</summary>
    public static Protections LeftOut(FieldSet fields)
    {
        Protections If(Field field, Protections flag) => fields.Find(field) is null && !fields.IsNull(field) ? flag : Protections.None;
        return If(Family, Protections.Family) | If(Size, Protections.Size) | If(MaxDuration, Protections.MaxDuration);
    }

    /// <summary>Senders use a counter or a time stamp.</summary>
    public static long? ReadRevision(FieldSet fields) => fields.Optional<long?>(
        Revision,
        cell => cell.AsNumber(0, long.MaxValue) is var number && decimal.IsInteger(number)
            ? (long)number
            : throw new InputException($"{InputException.Quote(cell.Text)} is not a whole number"),
        null);

    public static Job Read(FieldSet fields, Times times, Objective objective)
    {
        var job = new Job(fields.Required(Id, cell => cell.AsId()), fields.Required(Duration, times.Duration))
        {
            Due = fields.Optional<long?>(Due, cell => times.Instant(cell), null),
            Release = fields.Optional(Release, times.Instant, 0),
            Size = fields.Optional(Size, cell => times.Marks.ApplyStrictly(cell).AsWholeNumber(1, Limits.Slots), 1),
            Weight = fields.Optional(Weight, cell => ReadWeight(times.Marks.Apply(cell)), 1),
            Family = fields.Optional<string?>(Family, cell => cell.AsId(), null),
            MaxDuration = fields.Optional<long?>(MaxDuration, cell => times.Duration(cell), null),
            Hot = fields.Optional(Hot, cell => cell.AsBoolean(), false),
        };
        RefuseUnusedUnit(fields, times);
        return job.Duration == 0 ? throw new InputException("duration is zero; give the time that the job needs in the oven")
            : job.MaxDuration < job.Duration ? throw new InputException("maxDuration is shorter than duration; raise it or leave it out")
            : job.Due is null && objective.UsesDue() ? throw fields.Missing(Due, $", as {objective.Name()} needs it")
            : job;
    }

    /// <summary>The default unit must not win over a column of units under a heading that ovend does not know.</summary>
    private static void RefuseUnusedUnit(FieldSet fields, Times times)
    {
        if (fields.HasHeading is null || times is not CalendarTimes { DurationUnitMs: { } usualMs }
            || fields.Find(Duration) is not { IsBare: true, UnitMs: null })
        {
            return;
        }

        foreach (var other in fields.Unknown.Where(other => !other.Name.Contains("shift", StringComparison.OrdinalIgnoreCase)))
        {
            if (other.ShortText is { } text && text.Count(char.IsLetter) >= 3 && (UnitWords.InCell(text) ?? usualMs) != usualMs)
            {
                throw new InputException(
                    $"{other.Name}: {InputException.Quote(text)} may be the duration's unit; if so, {Columns.Offer(DurationUnit)}, "
                    + "and if not, put the unit in the duration's heading");
            }
        }
    }

    private static decimal ReadWeight(Cell cell) => Numbers.Shortest(decimal.Round(cell.AsNumber(0, Limits.Weight), 6));
}
