using System.Globalization;
using Ovend.Model;

namespace Ovend.Formats.Problems;

/// <summary>A job's fields as text, to show how it was read.</summary>
internal static class JobCells
{
    /// <summary>By their public names, in the order of a table. One that the job does not have is empty.</summary>
    public static (string Name, string Text)[] Of(Job job, Func<long, string> duration, Func<long, string> instant) =>
    [
        ("duration", duration(job.Duration)),
        ("due", job.Due is { } due ? instant(due) : ""),
        ("release", job.Release == 0 ? "" : instant(job.Release)),
        ("size", job.Size.ToString(CultureInfo.InvariantCulture)),
        ("family", job.Family ?? ""),
        ("maxDuration", job.MaxDuration is { } most ? duration(most) : ""),
        ("weight", job.Weight == 1 ? "" : job.Weight.ToString(CultureInfo.InvariantCulture)),
        ("hot", job.Hot ? "yes" : ""),
        ("board", job.Board ?? ""),
        ("quantity", $"{job.Quantity}"),
        ("split", job.Split ? "yes" : "no"),
        ("temperature", $"{job.Temperature}"),
        ("ovens", $"{job.Ovens}"),
    ];
}
