using System.Globalization;
using System.Text.RegularExpressions;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Formats.Records;

/// <summary>
/// Reads the staffed hours: shifts beside calendar times, and windows beside bare numbers. An unknown name is refused, since a misspelt
/// <c>holidays</c> would have batches start in an empty plant.
/// </summary>
internal static partial class StaffingReader
{
    private static readonly Field Shifts = new("shifts");
    private static readonly Field Holidays = new("holidays");
    private static readonly Field Every = new("every", FieldKind.Duration);
    private static readonly Field Windows = new("windows");
    private static readonly Field Days = new("days");
    private static readonly Field From = new("from", FieldKind.Plain, "start");
    private static readonly Field To = new("to", FieldKind.Plain, "until", "end");
    private static readonly Field Name = new("name", FieldKind.Plain, "id");
    private static readonly Vocabulary Vocabulary = new(Shifts, Holidays, Every, Windows);
    private static readonly Vocabulary ShiftVocabulary = new(Days, From, To, Name);
    private static readonly Vocabulary WindowVocabulary = new(From, To, Name);

    public static bool HasShifts(Cell? cell) => cell is not null && FieldSet.OrFaulty(cell.Json, Vocabulary).Find(Shifts) is not null;

    public static Staffing Read(Cell cell, Times times)
    {
        var fields = Known(cell, Vocabulary);
        if (times is not CalendarTimes calendar)
        {
            return fields.Find(Holidays) is null
                ? ReadPeriodic(fields, times)
                : throw new InputException("holidays need shifts; give those, or enter the holidays as the ovens' downtime");
        }

        return (fields.Find(Every) ?? fields.Find(Windows)) is not null
            ? throw new InputException("every and windows are for bare numbers; beside dates and units, give shifts with days, from and to")
            : new ShiftCalendar(
                fields.Required(Shifts, list => ReadList(list, "shift", ReadShift)),
                fields.Optional<DateOnly[]>(Holidays, list => [.. list.AsEntries(Limits.StaffingEntries).Select(ReadDate)], []),
                calendar.Zone());
    }

    private static FieldSet Known(Cell cell, Vocabulary vocabulary) => FieldSet.From(cell.Json, vocabulary) switch
    {
        { Ignored: [var unknown, ..] } => throw new InputException(
            $"{InputException.Quote(unknown)} is unknown; use {string.Join(", ", vocabulary.Fields.Select(field => field.Name))}"),
        var fields => fields,
    };

    private static List<T> ReadList<T>(Cell list, string noun, Func<Cell, T> read) =>
        list.AsList(Limits.StaffingEntries) is { Count: > 0 } items
            ? [.. items.Select((item, index) => InputException.At($"{noun} {index + 1}", () => read(list.Item(item))))]
            : throw new InputException($"is empty; add a {noun}, or leave the staffing out if someone is always there");

    private static PeriodicStaffing ReadPeriodic(FieldSet fields, Times times)
    {
        var every = fields.Required(Every, cell => times.Duration(cell) is > 0 and var period
            ? period
            : throw new InputException("is zero; give the time after which the windows repeat"));
        return new(every, fields.Required(Windows, list => ReadList(list, "window", window => ReadWindow(window, every, times))));
    }

    private static Window ReadWindow(Cell cell, long every, Times times)
    {
        var fields = Known(cell, WindowVocabulary);
        var (from, to) = (fields.Required(From, times.Duration), fields.Required(To, times.Duration));
        return to <= from ? throw new InputException("to is not after from; correct it, and count past every to end in the next period")
            : from >= every ? throw new InputException("from is not less than every; give its time within the first period")
            : to - from > every ? throw new InputException("is longer than every; shorten it, or leave the staffing out")
            : new(from, to);
    }

    private static Shift ReadShift(Cell cell)
    {
        var fields = Known(cell, ShiftVocabulary);
        var shift = new Shift(fields.Required(Days, ReadDays), fields.Required(From, ReadClock), fields.Required(To, ReadClock));
        return shift.From == shift.To ? throw new InputException("has no length; correct it, or write 00:00 to 24:00 for a whole day")
            : shift.From.Days > 0 ? throw new InputException("from is 24:00; write 00:00, and name the following days")
            : shift;
    }

    private static DayOfWeek[] ReadDays(Cell cell) =>
        cell.AsEntries(Limits.StaffingEntries).SelectMany(ReadRange).Distinct().ToArray() is { Length: > 0 } days
            ? days
            : throw new InputException("is empty; list the days on which the shift begins, like [\"Mon\", \"Tue\"]");

    private static IEnumerable<DayOfWeek> ReadRange(Cell cell)
    {
        var ends = cell.Folded.Split('-', 2, StringSplitOptions.TrimEntries);
        var (first, last) = (ReadDay(ends[0]), ReadDay(ends[^1]));
        return Enumerable.Range(first, ((last - first + 7) % 7) + 1).Select(day => (DayOfWeek)(day % 7));
    }

    private static int ReadDay(string text) =>
        Array.FindIndex(Enum.GetNames<DayOfWeek>(), day => day.StartsWith(text, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
        && text.Length >= 3
            ? index
            : throw new InputException($"{InputException.Quote(text)} is not a day; use Mon, Tue, Wed, Thu, Fri, Sat or Sun");

    private static TimeSpan ReadClock(Cell cell)
    {
        var clock = Clock().Match(cell.Folded);
        int Part(string name) => int.Parse($"0{clock.Groups[name].Value}", CultureInfo.InvariantCulture);
        return clock.Success && new TimeSpan(Part("h"), Part("m"), Part("s")) is { TotalHours: <= 24 } time
            ? time
            : throw new InputException($"{InputException.Quote(cell.Text)} is not a time of day; write it like 06:00 or 22:30");
    }

    private static DateOnly ReadDate(Cell cell) => DateOnly.TryParseExact(cell.Folded, "yyyy-MM-dd", out var date)
        ? date
        : throw new InputException($"{InputException.Quote(cell.Text)} is not a date; write it like 2027-12-24");

    [GeneratedRegex(@"^(?<h>[0-9]{1,2}):(?<m>[0-5][0-9])(:(?<s>[0-5][0-9]))?\z")]
    private static partial Regex Clock();
}
