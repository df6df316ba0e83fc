using Ovend.Formats.Errors;
using Ovend.Model;

namespace Ovend.Formats.Values;

/// <summary>The most that any input may hold.</summary>
internal static class Limits
{
    public const int MessageBytes = 4 << 20;

    /// <summary>Also the most that a workbook may unpack to.</summary>
    public const int FileBytes = 64 << 20;
    public const int Nesting = 32;
    public const int IdLength = Job.LongestId;
    public const int Jobs = 50_000;
    public const int DurationHours = 10_000;
    public const int Slots = 1_000_000;
    public const int Weight = 1_000_000;
    public const int Ovens = 1000;
    public const int Quantity = 1_000_000_000;

    /// <summary>For a changeover's cost, and for the weight of an objective's term.</summary>
    public const int Cost = 1_000_000_000;
    public const int Boards = 1000;

    /// <summary>For the shifts, the windows and the holidays of a plant's staffing, each.</summary>
    public const int StaffingEntries = 1000;

    /// <summary>Those that changeovers name. The rulebook keeps a table of all their pairs.</summary>
    public const int PairedFamilies = 200;

    /// <summary>Filled cells, or JSON values, in one problem. A file's size alone does not bound the memory that they take.</summary>
    public const int Values = 30 * Jobs;

    /// <summary>A file's text as UTF-8, in which two bytes of Chinese, Japanese or Korean become three.</summary>
    public const int TextBytes = FileBytes / 2 * 3;
    public const int RowLength = 1 << 18;

    /// <summary>Empty ones too. A spreadsheet has no more.</summary>
    public const int Rows = 1 << 20;

    public static InputException TooLargeFile() => new($"is larger than {FileBytes >> 20} MiB; split it");

    public static InputException TooManyJobs() => new($"has more than {Jobs} jobs; split it");

    public static InputException TooMuchText() => new($"has more than {TextBytes >> 20} MiB of text; split it");

    public static InputException TooManyRows() => new($"has more than {Rows} rows; delete the empty ones");

    public static InputException TooManyValues() =>
        new($"has more than {Values} values; keep to {Jobs} jobs, and leave out the fields that ovend does not use");
}
