using Ovend.Formats.Errors;

namespace Ovend.Formats.Tables;

/// <summary>The rows that a warning is about: the first few by name, and the rest as a count.</summary>
internal sealed class RowList
{
    private const int MostNamed = 10;

    private readonly List<string> named = [];
    private int count;

    public void Add(TableRow row, bool when = true)
    {
        if (when && ++count <= MostNamed)
        {
            named.Add($"row {row.Number} {InputException.Quote(row.Cells[0].AsName)}");
        }
    }

    /// <summary>Says nothing if there are none.</summary>
    public void Warn(Action<string> warn, string what)
    {
        if (count > 0)
        {
            warn($"{what}: {string.Join(", ", named)}{(count > MostNamed ? $" and {count - MostNamed} more" : "")}");
        }
    }
}
