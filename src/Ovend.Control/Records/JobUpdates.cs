using Ovend.Model;

namespace Ovend.Control.Records;

internal static class JobUpdates
{
    /// <summary>The job with a new version, which keeps the protections that it leaves out. Credit counts only at its own recipe.</summary>
    public static JobRecord With(this JobRecord known, Job sent, Protections leftOut)
    {
        Job From(Protections field) => leftOut.HasFlag(field) ? known.Spec : sent;
        var spec = sent with
        {
            Family = From(Protections.Family).Family,
            Size = From(Protections.Size).Size,
            MaxDuration = From(Protections.MaxDuration).MaxDuration,
        };
        return known with { Spec = spec, CreditedMs = spec.Family == known.Spec.Family ? known.CreditedMs : 0 };
    }
}
