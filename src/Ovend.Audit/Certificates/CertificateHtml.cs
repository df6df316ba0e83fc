using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using Ovend.Audit.Views;
using Ovend.Formats.Writing;

namespace Ovend.Audit.Certificates;

/// <summary>A certificate as one file to print. It is built as XML, so users' text stays text.</summary>
internal static class CertificateHtml
{
    private const int CurveWidth = 720;

    // The sheet is laid out as a table because only a table's head is repeated on every page.
    private static readonly string Style = """
        @page { margin: 14mm 16mm 16mm; @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt sans-serif; } }
        html { color: #111; background: #fff; font: 9.5pt/1.35 system-ui, "Segoe UI", "Liberation Sans", sans-serif; }
        body { display: table; table-layout: fixed; width: 100%; margin: 0 auto; font-variant-numeric: tabular-nums; }
        header { display: table-header-group; break-inside: avoid; }
        header p { display: none; margin: 0 0 3mm; color: #555; font-size: 8pt; }
        h1 { margin: 0 0 4mm; font-size: 17pt; }
        h2 { margin: 6mm 0 2mm; padding-bottom: 1mm; border-bottom: 0.5pt solid #111; font-size: 11.5pt; break-after: avoid; }
        h1, h2, p, dd, td:last-child { overflow-wrap: anywhere; }
        p { margin: 2mm 0; }
        dl { display: grid; grid-template-columns: 22mm 1fr; gap: 0.6mm 3mm; margin: 0 0 2mm; }
        dl.wide { grid-template-columns: 22mm 1fr 22mm 1fr; }
        dt, th, figcaption { color: #555; font-weight: normal; }
        dd { margin: 0; }
        figure { margin: 2mm 0; }
        figcaption { font-size: 8pt; }
        svg[role] { display: block; width: 100%; }
        table { width: 100%; border-collapse: collapse; font-size: 8.5pt; }
        th, td { padding: 0.4mm 5mm 0.4mm 0; border-bottom: 0.25pt solid #ccc; text-align: left; vertical-align: top; }
        :is(th, td):not(:last-child) { width: 1%; white-space: nowrap; }
        tr, .together { break-inside: avoid; }
        .number { text-align: right; }
        .warning { margin-bottom: 4mm; padding: 3mm; border: 2pt solid #b01515; color: #b01515; font-size: 11pt; font-weight: bold; }
        @media screen { html { padding: 6mm; font-size: 10.5pt; } body { max-width: 190mm; } }
        @media screen and (max-width: 600px) { dl.wide { grid-template-columns: 22mm 1fr; } }
        @media print { header p { display: block; } }
        """.ReplaceLineEndings("\n");

    /// <summary>What a content security policy must allow for its styles.</summary>
    public static string StyleSource { get; } = $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Style)))}'";

    public static string Write(CertificateView lot, TimeZoneInfo zone)
    {
        var text = new CertificateText(lot, zone);
        var body = Tag(
            "body",
            Tag("header", Tag("p", text.Title + (lot.Seal is { } seal ? $", seal {seal[..Math.Min(16, seal.Length)]}" : ""))),
            Tag("main", text.Sections().Select((section, index) => Section(section, index == 0 ? "h1" : "h2", zone))));
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src {StyleSource}">
            {Tag("title", text.Title)}
            <style>{Style}</style>
            </head>
            {body.ToString(SaveOptions.DisableFormatting)}
            </html>

            """;
    }

    /// <summary>It always has an end tag, as HTML knows no <c>&lt;td /&gt;</c>.</summary>
    private static XElement Tag(string name, params object?[] content) =>
        new(name, "", content.Select(item => item is string text ? Display.Printable(text) : item));

    private static XAttribute? Class(string name, bool applies = true) => applies ? new("class", name) : null;

    private static XElement Section(CertificateSection section, string heading, TimeZoneInfo zone) => Tag(
        "section",
        Tag(
            "div",
            Class("together"),
            Tag(heading, section.Title),
            section.Warning is { } warning ? Tag("p", Class("warning"), warning) : null,
            section.Facts is [] ? null : Tag(
                "dl",
                Class("wide", section.HasShortFacts),
                section.Facts.Select(fact => new[] { Tag("dt", fact.Name), Tag("dd", fact.Value) })),
            section.Curve is { } curve ? Figure(curve, zone) : null,
            section.Paragraphs.Select(paragraph => Tag("p", paragraph))),
        section.Table is { } table ? Table(table) : null);

    private static XElement Figure(CurveView curve, TimeZoneInfo zone) => Tag(
        "figure",
        new CurveSvg(curve, zone, CurveWidth).Draw(),
        Tag("figcaption", "The band is green. Red marks along the top are excursions, and grey columns are gaps."));

    private static XElement Table(CertificateTable table)
    {
        XElement Row(string cell, IEnumerable<string> texts) =>
            Tag("tr", texts.Zip(table.Headers, (text, header) => Tag(cell, Class("number", header.EndsWith('>')), text)));
        return Tag(
            "table",
            Tag("thead", Row("th", table.Headers.Select(header => header.TrimEnd('>')))),
            Tag("tbody", table.Rows.Select(row => Row("td", row))));
    }
}
