using System.Xml.Linq;
using Ovend.Formats.Writing;

namespace Ovend.Formats.Gantt;

/// <summary>The elements of a drawing. They are built as XML, so users' text stays text.</summary>
internal static class Svg
{
    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    public static XElement Element(string name, params (string Name, object Value)[] attributes) => new(
        Namespace + name,
        attributes.Select(pair => new XAttribute(pair.Name, pair.Value is double number ? Math.Round(number, 1) : pair.Value)));

    public static XElement Holding(this XElement parent, params object?[] content)
    {
        parent.Add(content);
        return parent;
    }

    public static XElement Group(params object?[] content) => Element("g").Holding(content);

    public static XElement Text(double x, double y, string text, string? style = null, string? anchor = null) =>
        Element("text", ("x", x), ("y", y)).Holding(
            style is null ? null : new XAttribute("class", style),
            anchor is null ? null : new XAttribute("text-anchor", anchor),
            Display.Printable(text));

    public static XElement Box(double x, double y, double width, double height, string fill, string? stroke = null) =>
        Element("rect", ("x", x), ("y", y), ("width", width), ("height", height), ("fill", fill))
            .Holding(stroke is null ? null : new XAttribute("stroke", stroke));

    public static XElement Tooltip(string text) => Element("title").Holding(string.Join('\n', text.Split('\n').Select(Display.Printable)));

    /// <summary>Shortens in the middle, because ids that share a prefix differ at their ends.</summary>
    public static string Truncate(string text, int letters)
    {
        if (text.Length <= letters)
        {
            return text;
        }

        var head = (letters - 1) / 3;
        var tail = text.Length - (letters - 1 - head);
        head -= char.IsLowSurrogate(text[head]) && head > 0 ? 1 : 0;
        tail += tail < text.Length && char.IsLowSurrogate(text[tail]) ? 1 : 0;
        return $"{text[..head]}\u2026{text[tail..]}";
    }
}
