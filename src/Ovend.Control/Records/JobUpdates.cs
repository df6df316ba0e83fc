using Ovend.Model;

namespace Ovend.Control.Records;

internal static class JobUpdates
{
    private static readonly (string Name, Func<Job, object?> Value)[] Fields =
    [
        ("duration", job => job.Duration), ("due", job => job.Due), ("release", job => job.Release), ("size", job => job.Size),
        ("weight", job => job.Weight), ("family", job => job.Family), ("maxDuration", job => job.MaxDuration), ("hot", job => job.Hot),
        ("board", job => job.Board), ("quantity", job => job.Quantity), ("split", job => job.Split),
        ("temperature", job => job.Temperature), ("ovens", job => job.Ovens),
    ];

    /// <summary>The job with a new version, which keeps the protections that it leaves out.</summary>
    /// <param name="cleared">Those that it gives as null. Such a size or family follows from the other fields, kept ones too.</param>
    public static JobRecord With(this JobRecord known, Job sent, Protections leftOut, Protections cleared, ShopFloor floor)
    {
        var old = known.Spec;
        Job From(Protections field) => leftOut.HasFlag(field) ? old : sent;
        var job = sent with
        {
            MaxDuration = From(Protections.MaxDuration).MaxDuration,
            Board = From(Protections.Board).Board,
            Quantity = From(Protections.Quantity).Quantity,
            Split = From(Protections.Split).Split,
            Temperature = From(Protections.Temperature).Temperature,
            Ovens = From(Protections.Ovens).Ovens,
        };
        return known.With(job with
        {
            Size = leftOut.HasFlag(Protections.Size) ? KeptSize(old, job, floor)
                : cleared.HasFlag(Protections.Size) ? floor.SizeOf(job.Board, job.Quantity) ?? 1
                : sent.Size,
            Family = leftOut.HasFlag(Protections.Family) && old.Family != Job.FamilyOf(old.Temperature) ? old.Family
                : (leftOut | cleared).HasFlag(Protections.Family) ? Job.FamilyOf(job.Temperature)
                : sent.Family,
        });
    }

    /// <summary>Credit counts only at its own recipe.</summary>
    public static JobRecord With(this JobRecord known, Job spec) =>
        known with { Spec = spec, CreditedMs = spec.HasRecipeOf(known.Spec) ? known.CreditedMs : 0 };

    public static bool HasRecipeOf(this Job job, Job other) => (job.Family, job.Temperature) == (other.Family, other.Temperature);

    /// <summary>The public names of the fields that differ.</summary>
    public static string[] Differences(Job old, Job job) =>
        [.. Fields.Where(field => !Equals(field.Value(old), field.Value(job))).Select(field => field.Name)];

    /// <summary>A size that came from the quantity follows it. One that was given only grows, if the parts no longer fit.</summary>
    private static int KeptSize(Job old, Job job, ShopFloor floor) =>
        (job.Board, job.Quantity) == (old.Board, old.Quantity) || floor.SizeOf(job.Board, job.Quantity) is not { } size ? old.Size
        : old.Size == floor.SizeOf(old.Board, old.Quantity) ? size
        : Math.Max(old.Size, size);
}
