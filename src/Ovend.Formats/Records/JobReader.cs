using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Model;
using Ovend.Scheduling.Rules;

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

    public static readonly Field Board = new("board") { MayBeSendersOwn = true };
    public static readonly Field Quantity = new("quantity") { MayBeSendersOwn = true };
    public static readonly Field Split = new("split") { MayBeSendersOwn = true };
    public static readonly Field Temperature = new("temperature", FieldKind.Plain, "temperatureC") { MayBeSendersOwn = true };
    public static readonly Field Ovens = new("ovens") { MayBeSendersOwn = true };

    private static readonly (Field Field, Protections Flag)[] Protecting =
    [
        (Family, Protections.Family), (Size, Protections.Size), (MaxDuration, Protections.MaxDuration), (Board, Protections.Board),
        (Quantity, Protections.Quantity), (Split, Protections.Split), (Temperature, Protections.Temperature), (Ovens, Protections.Ovens),
    ];

    public static Vocabulary Vocabulary { get; } = new(
        Id, Duration, Due, Release, Size, Weight, Family, MaxDuration, Hot, Board, Quantity, Split, Temperature, Ovens, Revision,
        DurationUnit, MaxDurationUnit, AnyUnit);

    /// <summary>Whether the field's text is a name, even where it looks like a number.</summary>
    public static bool IsName(Field field) =>
        ReferenceEquals(field, Id) || ReferenceEquals(field, Family) || ReferenceEquals(field, Board) || ReferenceEquals(field, Ovens);

    /// <summary>Those that the record gives neither a value nor null, though another field may imply one. Ask after it is read.</summary>
    public static Protections LeftOut(FieldSet fields) => Protecting
        .Where(one => fields.Find(one.Field) is null && !fields.IsNull(one.Field))
        .Aggregate(Protections.None, (all, one) => all | one.Flag);

    /// <summary>Those that the record gives as null.</summary>
    public static Protections Cleared(FieldSet fields) =>
        Protecting.Where(one => fields.IsNull(one.Field)).Aggregate(Protections.None, (all, one) => all | one.Flag);

    /// <summary>Senders use a counter or a time stamp.</summary>
    public static long? ReadRevision(FieldSet fields) => fields.Optional<long?>(
        Revision,
        cell => cell.AsNumber(0, long.MaxValue) is var number && decimal.IsInteger(number)
            ? (long)number
            : throw new InputException($"{InputException.Quote(cell.Text)} is not a whole number"),
        null);

    /// <param name="plant">Its jobs are not read. With no ovens, a job may name any.</param>
    public static Job Read(FieldSet fields, Times times, Problem plant)
    {
        // In a plant that lists no boards, a sender may still mean something else by these names.
        T? Recent<T>(Field field, Func<Cell, T?> read) =>
            plant.Floor.Boards.Count == 0 ? fields.UnlessUnusable(field, read) : fields.Optional(field, read, default);

        var objective = plant.Objective;
        var job = new Job(fields.Required(Id, cell => cell.AsId()), fields.Required(Duration, times.Duration))
        {
            Due = fields.Optional<long?>(Due, cell => times.Instant(cell), null),
            Release = fields.Optional(Release, times.Instant, 0),
            Size = fields.Optional(Size, cell => times.Marks.ApplyStrictly(cell).AsWholeNumber(1, Limits.Slots), 1),
            Weight = fields.Optional(Weight, cell => times.Marks.Apply(cell).AsAmount(Limits.Weight), 1),
            Family = fields.Optional<string?>(Family, cell => cell.AsId(), null),
            MaxDuration = fields.Optional<long?>(MaxDuration, cell => times.Duration(cell), null),
            Hot = fields.Optional(Hot, cell => cell.AsBoolean(), false),
            Board = Recent(Board, cell => PlantNames.ReadBoard(cell, plant.Floor)),
            Quantity = Recent<int?>(Quantity, cell => times.Marks.ApplyStrictly(cell).AsWholeNumber(1, Limits.Quantity)),
            Split = Recent(Split, cell => cell.AsBoolean()),
            Temperature = Recent<decimal?>(Temperature, cell => Temperatures.Read(cell, fields.Unknown)),
            Ovens = Recent(Ovens, cell => PlantNames.ReadOvens(cell, plant)),
        };
        job = job with
        {
            Size = fields.Find(Size) is null ? plant.Floor.SizeOf(job.Board, job.Quantity) ?? 1 : job.Size,
            Family = job.Family ?? Job.FamilyOf(job.Temperature),
        };
        RefuseUnusedUnit(fields, times);
        return job.Duration == 0 ? throw new InputException("duration is zero; give the time that the job needs in the oven")
            : job.MaxDuration < job.Duration ? throw new InputException("maxDuration is shorter than duration; raise it or leave it out")
            : job.Due is null && objective.UsesDue() ? throw fields.Missing(Due, $", as {objective.Name()} needs it")
            : job.Size > Limits.Slots ? throw new InputException($"quantity takes more than {Limits.Slots} boards; correct it")
            : job.Ovens is not null && plant.Ovens.Count > BatchRules.MostOvens ? throw new InputException(
                $"ovens cannot be used in a plant of more than {BatchRules.MostOvens} ovens; list each oven's families instead")
            : job;
    }

    /// <summary>Null if it has none that can be read.</summary>
    public static decimal? TemperatureOrNull(FieldSet fields) =>
        fields.UnlessUnusable<decimal?>(Temperature, cell => Temperatures.Read(cell, fields.Unknown));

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
}
