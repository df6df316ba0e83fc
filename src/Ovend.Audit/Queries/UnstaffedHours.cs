using Ovend.Audit.Views;
using Ovend.Formats.Values;
using Ovend.Formats.Writing;
using Ovend.Model;

namespace Ovend.Audit.Queries;

/// <summary>The gaps between the shifts, in epoch milliseconds.</summary>
internal static class UnstaffedHours
{
    private const long YearMs = 366 * 24 * Durations.HourMs;

    /// <summary>In order, those that begin in the span, or in its first year if it is longer. The first is cut to its start.</summary>
    public static IEnumerable<Window> Within(Staffing? staffing, long from, long to)
    {
        var (staffedUntil, last) = (from, Math.Min(to, from + YearMs));
        foreach (var shift in staffing?.WindowsFrom(from).TakeWhile(_ => staffedUntil < last) ?? [])
        {
            if (shift.From > staffedUntil)
            {
                yield return new(staffedUntil, shift.From);
            }

            staffedUntil = Math.Max(staffedUntil, shift.To);
        }
    }

    public static StaffingView? At(Staffing? staffing, long now) =>
        staffing is null ? null
        : Within(staffing, now, long.MaxValue).Take(1).ToList() is not [var gap] ? new(true, null)
        : gap.From > now ? new(true, gap.From.ToInstant())
        : new(false, gap.To.ToInstant());
}
