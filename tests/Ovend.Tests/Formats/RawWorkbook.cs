using System.IO.Compression;
using System.Text;

namespace Ovend.Tests.Formats;

/// <summary>
/// A workbook around any XML for its rows, for what no library would write. Styles 1 to 3 are a date, a span and a clock.
/// </summary>
internal static class RawWorkbook
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <param name="settings">Elements of the workbook, after its sheets.</param>
    public static byte[] Of(IEnumerable<byte[]> rows, CompressionLevel level = CompressionLevel.NoCompression, string settings = "")
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string start, IEnumerable<byte[]>? blocks = null, string end = "")
            {
                using var part = zip.CreateEntry($"xl/{name}", level).Open();
                foreach (var block in (blocks ?? []).Prepend(Encoding.UTF8.GetBytes(start)).Append(Encoding.UTF8.GetBytes(end)))
                {
                    part.Write(block);
                }
            }

            Add("workbook.xml", $"""
                <workbook xmlns="{Main}" xmlns:r="{Links}"><sheets><sheet name="Jobs" sheetId="1" r:id="a"/></sheets>
                {settings}</workbook>
                """);
            Add("_rels/workbook.xml.rels", $"""
                <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
                <Relationship Id="a" Type="{Links}/worksheet" Target="sheet.xml"/>
                <Relationship Id="b" Type="{Links}/styles" Target="styles.xml"/></Relationships>
                """);
            Add("styles.xml", $"""
                <styleSheet xmlns="{Main}"><cellXfs><xf/><xf numFmtId="22"/><xf numFmtId="46"/><xf numFmtId="20"/></cellXfs></styleSheet>
                """);
            Add("sheet.xml", $"""<worksheet xmlns="{Main}"><sheetData>""", rows, "</sheetData></worksheet>");
        }

        return bytes.ToArray();
    }
}
