using Spectre.Console;

namespace Ovend.Output;

/// <summary>A table for the terminal that fits its width, or 80 columns in a file. Cells are plain text, never markup.</summary>
internal sealed class TextTable
{
    private readonly Table table = new() { Border = TableBorder.None };

    /// <param name="headers">A header that ends in <c>&gt;</c> aligns its column to the right. Only the last column wraps.</param>
    public TextTable(params string[] headers)
    {
        foreach (var header in headers)
        {
            table.AddColumn(new TableColumn(new Text(header.TrimEnd('>'), new Style(decoration: Decoration.Bold)))
            {
                Alignment = header.EndsWith('>') ? Justify.Right : Justify.Left,
                NoWrap = table.Columns.Count < headers.Length - 1,
                Padding = new Padding(0, 0, 2, 0),
            });
        }
    }

    public void Add(params string[] cells) => table.AddRow(cells.Select(cell => new Text(Display.Printable(cell))));

    public void WriteTo(TextWriter output)
    {
        var onTerminal = output == Console.Out && !Console.IsOutputRedirected;
        using var rendered = new StringWriter();
        var console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(rendered),
            Ansi = onTerminal ? AnsiSupport.Detect : AnsiSupport.No,
            Interactive = InteractionSupport.No,
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        console.Profile.Width = onTerminal && Console.WindowWidth >= 40 ? Console.WindowWidth : 80;
        console.Write(table);
        foreach (var line in rendered.ToString().AsSpan().TrimEnd().EnumerateLines())
        {
            output.WriteLine(line.TrimEnd());
        }
    }
}
