using System.Text;
using Spectre.Console;

namespace Ovend.Formats.Writing;

/// <summary>
/// A table that fits the terminal's width, or 80 columns in a file. Cells are plain text, and none is ever cut: a table that cannot fit
/// grows wider. Spectre's own table drops all its content in that case, so only its measure of wide letters is used.
/// </summary>
internal sealed class TextTable
{
    private const int Gap = 2;
    private const int NarrowestLastColumn = 20;

    private readonly bool[] alignsRight;
    private readonly List<string[]> rows = [];

    /// <param name="headers">A header that ends in <c>&gt;</c> aligns its column to the right. Only the last column wraps.</param>
    public TextTable(params string[] headers)
    {
        alignsRight = Array.ConvertAll(headers, header => header.EndsWith('>'));
        rows.Add(Array.ConvertAll(headers, header => header.TrimEnd('>')));
    }

    public void Add(params string[] cells)
    {
        var row = new string[alignsRight.Length];
        for (var column = 0; column < row.Length; column++)
        {
            row[column] = column < cells.Length ? Display.Printable(cells[column]) : "";
        }

        rows.Add(row);
    }

    public void WriteTo(TextWriter output)
    {
        var widths = new int[alignsRight.Length];
        foreach (var row in rows)
        {
            for (var column = 0; column < widths.Length; column++)
            {
                widths[column] = Math.Max(widths[column], Width(row[column]));
            }
        }

        var onTerminal = output == Console.Out && !Console.IsOutputRedirected && Console.WindowWidth >= 40;
        var indent = widths[..^1].Sum() + (Gap * (widths.Length - 1));
        widths[^1] = Math.Min(widths[^1], Math.Max(NarrowestLastColumn, (onTerminal ? Console.WindowWidth : 80) - indent));
        var text = new StringBuilder();
        foreach (var row in rows)
        {
            var start = string.Concat(row[..^1].Select((cell, column) => Pad(cell, column, widths) + new string(' ', Gap)));
            foreach (var line in Wrap(row[^1], widths[^1]))
            {
                text.AppendLine((start + Pad(line, widths.Length - 1, widths)).TrimEnd());
                start = new(' ', indent);
            }
        }

        output.Write(text.ToString());
    }

    private static int Width(string text) => Ascii.IsValid(text) ? text.Length : WideWidth(text);

    // A method of its own, so that plain text does not pay for loading the library.
    private static int WideWidth(string text) => text.GetCellWidth();

    /// <summary>Breaks only at spaces, so that an id can still be searched for and copied.</summary>
    private static List<string> Wrap(string text, int width)
    {
        if (Width(text) <= width)
        {
            return [text];
        }

        var lines = new List<string>();
        foreach (var word in text.Split(' '))
        {
            if (lines.Count > 0 && Width(lines[^1]) + 1 + Width(word) <= width)
            {
                lines[^1] += $" {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }

    private string Pad(string cell, int column, int[] widths)
    {
        var padding = new string(' ', Math.Max(0, widths[column] - Width(cell)));
        return alignsRight[column] ? padding + cell : cell + padding;
    }
}
