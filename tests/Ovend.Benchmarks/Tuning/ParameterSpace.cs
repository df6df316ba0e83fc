using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;

namespace Ovend.Benchmarks.Tuning;

/// <summary>
/// The variants of a parameter record, as points. A coordinate is the logarithm of a factor on one <c>double</c> or <c>float</c>
/// property, so the origin is the record itself, signs are kept and zero stays zero. A <see cref="RangeAttribute"/> bounds a property.
/// </summary>
internal sealed class ParameterSpace(object origin)
{
    private static readonly MethodInfo Clone =
        typeof(object).GetMethod(nameof(MemberwiseClone), BindingFlags.Instance | BindingFlags.NonPublic)!;

    private readonly PropertyInfo[] properties =
    [
        .. origin.GetType().GetProperties(BindingFlags.Instance | BindingFlags.Public)
            .Where(property => property.CanWrite && (property.PropertyType == typeof(double) || property.PropertyType == typeof(float)))
            .OrderBy(property => property.MetadataToken),
    ];

    public int Dimensions => properties.Length;

    /// <summary>The record at a point, rounded to three digits so that what is printed is what was measured.</summary>
    public object At(double[] point)
    {
        var record = Clone.Invoke(origin, null)!;
        foreach (var (property, coordinate) in properties.Zip(point))
        {
            var value = Number(property.GetValue(origin)) * Math.Exp(coordinate);
            if (property.GetCustomAttribute<RangeAttribute>() is { } range)
            {
                value = Math.Clamp(value, Number(range.Minimum), Number(range.Maximum));
            }

            property.SetValue(record, Convert.ChangeType($"{value:G3}", property.PropertyType, CultureInfo.InvariantCulture));
        }

        return record;
    }

    private static double Number(object? value) => Convert.ToDouble(value, CultureInfo.InvariantCulture);
}
