namespace Ovend.Sparkplug;

/// <summary>The metric that stands for one field.</summary>
/// <param name="Values">What each of the metric's values means.</param>
internal sealed record FieldMetric(string Field, string Name, IReadOnlyDictionary<string, string> Values);

/// <summary>An oven as a Sparkplug device.</summary>
/// <param name="Read">The fields of its statuses and readings.</param>
/// <param name="Written">The fields of its commands, in the order in which they are written.</param>
internal sealed record OvenDevice(string Oven, Address Address, IReadOnlyList<FieldMetric> Read, IReadOnlyList<FieldMetric> Written)
{
    public const string Action = "action";
}
