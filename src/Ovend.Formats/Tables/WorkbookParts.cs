namespace Ovend.Formats.Tables;

internal sealed record Sheet(string Name, string Path, bool IsHidden);

internal readonly record struct CellStyle(CellFormat Format, bool IsStruckThrough);

/// <summary>What the sheets of a workbook share: their list, the texts, the styles and the date system.</summary>
internal sealed class WorkbookParts
{
    private const int MostSheets = 100;

    // A spreadsheet takes a few hundred.
    private const int MostFormats = 10_000;

    private readonly List<CellStyle> styles = [];

    public WorkbookParts(Package package)
    {
        Package = package;
        var path = package.LinksOf("").Find(link => link.Type == "officeDocument").Path ?? "xl/workbook.xml";
        var links = package.LinksOf(path).FindAll(link => package.Has(link.Path));
        using (var xml = package.Open(path))
        {
            foreach (var name in xml.Children())
            {
                DayZero = name == "workbookPr" && xml.IsSet("date1904") ? new(1904, 1, 1) : DayZero;
                AwaitsCalculation |= name == "calcPr" && xml.IsSet("fullCalcOnLoad");
                foreach (var _ in name == "sheets" ? xml.Children("sheet") : [])
                {
                    var id = xml.LinkId;
                    Sheets.Add(Sheets.Count < MostSheets
                        ? new(xml["name"] ?? "", links.First(link => link.Id == id).Path, xml["state"] is "hidden" or "veryHidden")
                        : throw Package.TooLarge($"has more than {MostSheets} sheets"));
                }
            }
        }

        if (Sheets.Count == 0 || Sheets.DistinctBy(sheet => sheet.Path, StringComparer.OrdinalIgnoreCase).Count() < Sheets.Count)
        {
            throw new InvalidDataException("each sheet needs a part of its own");
        }

        string? PartOf(string type) =>
            links.Find(link => link.Type == type).Path ?? (package.Has($"xl/{type}.xml") ? $"xl/{type}.xml" : null);
        if (PartOf("sharedStrings") is { } texts)
        {
            using var xml = package.Open(texts);
            Texts.AddRange(xml.Children("si").Select(_ => package.Keep(xml.Text())));
        }

        if (PartOf("styles") is { } part)
        {
            using var xml = package.Open(part);
            ReadStyles(xml);
        }
    }

    public Package Package { get; }

    public List<Sheet> Sheets { get; } = [];

    public List<string> Texts { get; } = [];

    public DateTime DayZero { get; } = new(1899, 12, 30);

    /// <summary>Whether a library wrote it and left its formulas to the spreadsheet that opens it.</summary>
    public bool AwaitsCalculation { get; }

    public CellStyle Style(int index) => index >= 0 && index < styles.Count ? styles[index] : new(CellFormat.General, false);

    private void ReadStyles(PartReader xml)
    {
        var (codes, struck, uses) = (new Dictionary<int, string>(), new List<bool>(), new List<(int Format, int Font)>());
        foreach (var list in xml.Children())
        {
            foreach (var _ in xml.Children())
            {
                switch (list)
                {
                    case "numFmts":
                        codes[xml.Number("numFmtId") ?? 0] = codes.Count < MostFormats
                            ? xml["formatCode"] ?? ""
                            : throw Package.TooLarge($"has more than {MostFormats} number formats");
                        break;
                    case "fonts":
                        struck.Add(Package.Keep(xml.Children("strike").Any(_ => xml["val"] is not ("0" or "false"))));
                        break;
                    case "cellXfs":
                        uses.Add(Package.Keep((xml.Number("numFmtId") ?? 0, xml.Number("fontId") ?? 0)));
                        break;
                }
            }
        }

        var formats = new Dictionary<string, CellFormat>();
        foreach (var (id, font) in uses)
        {
            var code = codes.GetValueOrDefault(id) ?? CellFormat.BuiltIn(id);
            styles.Add(new(formats.GetValueOrDefault(code) ?? (formats[code] = new(code)), struck.ElementAtOrDefault(font)));
        }
    }
}
