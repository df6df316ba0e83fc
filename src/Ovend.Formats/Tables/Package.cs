using System.IO.Compression;
using System.Text;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;

namespace Ovend.Formats.Tables;

/// <summary>The parts of an XLSX file, unpacked as they are read and within the limits, whatever sizes the archive declares.</summary>
internal sealed class Package : IDisposable
{
    private const int MostParts = 10_000;

    private readonly ZipArchive archive;
    private readonly Dictionary<string, ZipArchiveEntry> parts = new(StringComparer.OrdinalIgnoreCase);

    // What a part has cost so far. Reading it again is free.
    private readonly Dictionary<string, long> unpacked = new(StringComparer.OrdinalIgnoreCase);
    private long total;
    private int kept;

    public Package(ArraySegment<byte> bytes)
    {
        if (bytes.AsSpan().Count("PK\u0001\u0002"u8) > MostParts)
        {
            throw TooLarge($"has more than {MostParts} parts");
        }

        // A part may declare any encoding.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        archive = new(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count));
        foreach (var entry in archive.Entries)
        {
            parts.TryAdd(entry.FullName.Replace('\\', '/').TrimStart('/'), entry);
        }
    }

    public static InputException TooLarge(string cause) => new($"{cause}; save the job list as a workbook of its own, or as CSV");

    public bool Has(string path) => parts.ContainsKey(path);

    /// <summary>Standing on the part's root element.</summary>
    public PartReader Open(string path)
    {
        long position = 0;
        return new(parts[path].Open(), count =>
        {
            var fresh = Math.Max(0, (position += count) - unpacked.GetValueOrDefault(path));
            unpacked[path] = unpacked.GetValueOrDefault(path) + fresh;
            if ((total += fresh) > Limits.FileBytes)
            {
                throw TooLarge($"unpacks to more than {Limits.FileBytes >> 20} MiB");
            }
        });
    }

    /// <summary>Counts something that stays in memory.</summary>
    public T Keep<T>(T item) => ++kept <= Limits.Values ? item : throw TooLarge($"has more than {Limits.Values} texts and formats");

    /// <summary>The parts that a part refers to; for an empty path, those of the package.</summary>
    /// <returns>Each with the last word of its type, like <c>worksheet</c>.</returns>
    public List<(string Id, string Type, string Path)> LinksOf(string path)
    {
        var folder = path[..(path.LastIndexOf('/') + 1)];
        var (list, links) = ($"{folder}_rels/{path[folder.Length..]}.rels", new List<(string, string, string)>());
        using var xml = Has(list) ? Open(list) : null;
        foreach (var _ in xml?.Children().Take(MostParts) ?? [])
        {
            var target = new Uri(new Uri($"http://package/{folder}"), (xml!["Target"] ?? "").Replace('\\', '/'));
            links.Add((xml["Id"] ?? "", (xml["Type"] ?? "").Split('/')[^1], Uri.UnescapeDataString(target.AbsolutePath).TrimStart('/')));
        }

        return links;
    }

    public void Dispose() => archive.Dispose();
}
