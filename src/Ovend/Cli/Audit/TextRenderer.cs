using Ovend.Formats.Writing;

namespace Ovend.Cli.Audit;

/// <summary>Sentences and tables for a terminal of 80 columns, with a blank line between the parts.</summary>
internal sealed class TextRenderer(TextWriter output)
{
    private const int Width = 80;

    private bool hasText;

    public TextWriter Output => output;

    public void Paragraph(string text)
    {
        Gap();
        Line(text);
    }

    public void Item(string text) => Wrap(text, "- ", "  ");

    public void Labelled(string label, string text) => Wrap(text, label, new(' ', label.Length));

    public void Line(string text) => Wrap(text, "", "");

    /// <summary>Prints nothing if there are no rows.</summary>
    /// <param name="total">How many rows there are, if <paramref name="rows"/> has only some.</param>
    public void Table(string? title, string[] headers, IEnumerable<string[]> rows, int total = 0)
    {
        var (table, count) = (new TextTable(headers), 0);
        foreach (var row in rows)
        {
            table.Add(row);
            count++;
        }

        if (count == 0)
        {
            return;
        }

        Gap();
        if (title is not null)
        {
            Line(title);
        }

        table.WriteTo(output);
        if (total > count)
        {
            More(total - count);
        }
    }

    public void More(int count) => Line($"... and {count} more; see --format json.");

    public void Gap()
    {
        if (hasText)
        {
            output.WriteLine();
        }

        hasText = true;
    }

    private void Wrap(string text, string first, string indent)
    {
        hasText = true;
        var rest = Display.Printable(text).AsSpan();
        for (var lead = first; !rest.IsEmpty; lead = indent)
        {
            var room = Width - lead.Length;
            var length = rest.Length <= room ? rest.Length
                : rest[..(room + 1)].LastIndexOf(' ') is > 0 and var space ? space
                : room - (char.IsHighSurrogate(rest[room - 1]) ? 1 : 0);
            output.WriteLine($"{lead}{rest[..length]}");
            rest = rest[length..].TrimStart(' ');
        }
    }
}
