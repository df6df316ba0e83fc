using System.Text;
using System.Text.RegularExpressions;
using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;

namespace Ovend.Formats.Tables;

/// <summary>Turns a job's row into its record.</summary>
/// <param name="mark">What to go by if no number in the table gives its decimal mark away.</param>
internal sealed partial class JobRows(DecimalMark mark) : IDisposable
{
    private readonly MemoryStream buffer = new();
    private int narrowest = int.MaxValue;

    /// <summary>The texts that were taken for empty cells.</summary>
    public HashSet<string> Markers { get; } = [];

    public FieldSet Read(TableRow row, TableHeader header)
    {
        var fields = new FieldSet(JobReader.Vocabulary) { HasHeading = header.Has };
        narrowest = Math.Min(narrowest, row.Width);
        if (FaultOf(row, header) is { } fault)
        {
            fields.Refuse(new(fault));
        }

        var unknown = new List<TableCell>();
        var timesOfDay = new List<Cell>();
        foreach (var cell in row.Cells)
        {
            var (name, field, unitMs) = header[cell.Column];
            if (field is null || !field.Takes(cell.Text))
            {
                unknown.Add(cell);
            }
            else if (FaultOf(cell, field) is { } cause)
            {
                if (field.MayBeSendersOwn)
                {
                    fields.Add(new Cell(field, name, unitMs, cell.Text is "" ? "?" : cell.Text) { Fault = cause });
                }
                else
                {
                    fields.Refuse(new($"{name}: {cause}"));
                }
            }
            else if (IsTimeOfDay(cell, row, header))
            {
                timesOfDay.Add(new(field, name, unitMs, cell.Text));
            }
            else if (cell.Text == "0" && field == JobReader.Release)
            {
                // Unset beside dates, and the present among bare numbers: the same either way.
                continue;
            }
            else if (EmptyMarkers.IsOne(cell.Text, field))
            {
                Markers.Add(cell.Text);
            }
            else
            {
                var text = JobReader.IsName(field) ? cell.AsName
                    : field.Kind == FieldKind.Duration && cell.Format?.Unit is { } unit ? $"{cell.Text} {unit}"
                    : field == JobReader.Temperature && cell.Format is { IsFahrenheit: true } ? $"{cell.Text} °F"
                    : cell.Text;
                fields.Add(new Cell(field, name, unitMs, text) { Mark = cell.Format is null ? mark : DecimalMark.Point });
            }
        }

        timesOfDay.ForEach(time => Join(fields, time));
        fields.ApplyUnits();
        if (unknown.Count > 0)
        {
            var packed = Pack(unknown);
            fields.ReadUnknown = () => Unpack(packed, header);
        }

        return fields;
    }

    public void Dispose() => buffer.Dispose();

    private string? FaultOf(TableRow row, TableHeader header)
    {
        // An unquoted 2,880 or 1,5 moves the cells after it, which shows only in their count if the last is empty.
        // Some exports end every row with a separator, so one cell more proves nothing if the next is a known field.
        var isSplit = mark == DecimalMark.Unknown && row.Width > header.Row.Width
            && row.At(header.DurationColumn) is { Length: <= 3 } whole && whole.All(char.IsAsciiDigit)
            && row.At(header.DurationColumn + 1) is { Length: <= 3 } rest && rest.All(char.IsAsciiDigit)
            && (row.Width > narrowest || header[header.DurationColumn + 1].Field is null);
        return row.Cells[^1].Column >= header.Row.Width || isSplit
            ? $"has {(isSplit ? row.Width : row.Cells[^1].Column + 1)} cells, and the header only {header.Row.Width}; "
                + "put quotes around a value that holds the separator, or name the column"
            : Remarks.IsCalledTotal(row, header) ? "looks like a row of totals; delete it, or give the job another id"
            : null;
    }

    private static string? FaultOf(TableCell cell, Field field) => cell.Fault
        ?? (JobReader.IsName(field) && cell.Format is { IsTime: true }
            ? $"{InputException.Quote(cell.Text)} is stored as a date or a time; format the column as text, and type it again"
            : cell.Text is ['=', _, ..] ? $"{InputException.Quote(cell.Text)} is a formula without its result; save the values"
            : field != JobReader.Id && Ditto().IsMatch(cell.Text) ? $"{InputException.Quote(cell.Text)} repeats the row above; write it out"
            : null);

    /// <summary>Whether it is the <c>Due time</c> beside a <c>Due date</c>.</summary>
    private static bool IsTimeOfDay(TableCell cell, TableRow row, TableHeader header) =>
        header[cell.Column].Field is { Kind: FieldKind.Instant } field
            && TimeOfDay().Match(Characters.Fold(cell.Text)) is { Success: true } time
        && (!time.Groups["digits"].Success || row.Cells.Exists(other =>
            other != cell && header[other.Column].Field == field && WrittenDate.Within(Characters.Fold(other.Text)) is not null));

    private static void Join(FieldSet fields, Cell time)
    {
        if (fields.Find(time.Field) is { } date)
        {
            // A workbook drops the first zero of 0800 and 080000.
            var digits = time.Text.All(char.IsAsciiDigit) ? time.Text.PadLeft(time.Text.Length > 4 ? 6 : 4, '0') : time.Text;
            fields.Replace(date, date with { Scalar = $"{Midnight().Replace(date.Text, "")} {digits}" });
        }
        else if (time.Text.AsSpan().ContainsAnyExcept('0', ':'))
        {
            fields.Add(time);
        }
    }

    /// <summary>As objects, the cells that ovend does not use would take five times the memory of their file.</summary>
    private byte[] Pack(List<TableCell> cells)
    {
        buffer.SetLength(0);
        using var writer = new BinaryWriter(buffer, Encoding.UTF8, leaveOpen: true);
        foreach (var cell in cells)
        {
            writer.Write7BitEncodedInt(cell.Column);
            writer.Write(cell.AsName);
        }

        return buffer.ToArray();
    }

    private static IEnumerable<UnknownField> Unpack(byte[] bytes, TableHeader header)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes), Encoding.UTF8);
        while (reader.BaseStream.Position < bytes.Length)
        {
            yield return new(header[reader.Read7BitEncodedInt()].Name, reader.ReadString());
        }
    }

    [GeneratedRegex(
        @"^((上午|下午|午前|午後|오전|오후)\s?)?[0-9]{1,2}([:h][0-9]{2}|[時时시]|\s?[aApP]\.?[mM])(?!.*[0-9][-/.][0-9]+[-/.])|^(?<digits>[0-9]{3,6})\z")]
    private static partial Regex TimeOfDay();

    [GeneratedRegex(
        """^(-?(["”“〃″↑^]+|'')-?|ditt?o|dto\.?|idem|s\.\s?o\.|same( as above)?|as above|同上|仝|상동)\z""", RegexOptions.IgnoreCase)]
    private static partial Regex Ditto();

    [GeneratedRegex(@"[T\s]0?0:00(:00(\.0+)?)?\z")]
    private static partial Regex Midnight();
}
