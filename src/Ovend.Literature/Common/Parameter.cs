using System.Globalization;

namespace Ovend.Literature.Common;

/// <summary>A choice that a paper leaves open, or of which it tries several.</summary>
/// <param name="Values">What it may be, in words.</param>
/// <param name="Default">A value; or, in words, a rule that the method applies to the problem.</param>
internal sealed record Parameter(string Name, string Values, string Default, string Meaning, Func<string, bool> Accepts)
{
    /// <summary>The first option is the default.</summary>
    public static Parameter Choice(string name, string meaning, params string[] options) =>
        new(name, string.Join('|', options), options[0], meaning, text => options.Contains(text, StringComparer.OrdinalIgnoreCase));

    public static Parameter Whole(string name, string meaning, string byDefault, int least = 1, int most = 1_000_000) =>
        new(name, $"{least} to {most}", byDefault, meaning, text =>
            int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most);

    public static Parameter Real(string name, string meaning, string byDefault, double least = 0, double most = 1) =>
        new(name, $"{least:0.0} to {most:0.0}", byDefault, meaning, text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most);
}
