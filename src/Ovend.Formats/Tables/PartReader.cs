using System.Text;
using System.Xml;
using Ovend.Formats.Values;

namespace Ovend.Formats.Tables;

/// <summary>Walks the XML of a workbook's part in bounded memory, by local names, so that any namespace will do.</summary>
internal sealed class PartReader : IDisposable
{
    private const int LongestNode = 1 << 20;
    private const int MostNames = 10_000;

    private readonly XmlReader xml;
    private int readInNode;

    /// <param name="count">Told of the bytes that are unpacked.</param>
    public PartReader(Stream part, Action<int> count)
    {
        var counted = new CountedStream(part, bytes =>
        {
            count(bytes);
            if ((readInNode += bytes) > LongestNode)
            {
                throw Package.TooLarge("has a text or a tag of more than 1 MiB");
            }
        });
        xml = XmlReader.Create(counted, new() { CloseInput = true, NameTable = new FewNames() });
        while (Read() && xml.NodeType != XmlNodeType.Element)
        {
        }
    }

    /// <summary>An attribute of the present element.</summary>
    public string? this[string name] => xml.GetAttribute(name);

    /// <summary>The <c>r:id</c> of the present element.</summary>
    public string? LinkId => xml.GetAttribute("id", "http://schemas.openxmlformats.org/officeDocument/2006/relationships")
        ?? xml.GetAttribute("id", "http://purl.oclc.org/ooxml/officeDocument/relationships");

    public bool IsSet(string name) => this[name] is "1" or "true";

    public int? Number(string name) => this[name] is { Length: > 0 } text ? XmlConvert.ToInt32(text) : null;

    /// <summary>Stands on each child of the present element in turn, and gives its name.</summary>
    public IEnumerable<string> Children()
    {
        var (depth, isEmpty) = (xml.Depth, xml.IsEmptyElement);
        while (!isEmpty && Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element && xml.Depth == depth + 1)
            {
                yield return xml.LocalName;
            }
        }
    }

    public IEnumerable<string> Children(string name) => Children().Where(child => child == name);

    /// <summary>The text in the present element, through its runs but without the readings that Japanese names carry.</summary>
    public string Text()
    {
        var (depth, isEmpty, holdsText) = (xml.Depth, xml.IsEmptyElement, xml.LocalName is "v" or "f");
        var (text, isReading) = (new StringBuilder(), false);
        while (!isEmpty && Read() && xml.Depth > depth)
        {
            if (xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                var opens = xml.NodeType == XmlNodeType.Element && !xml.IsEmptyElement;
                (isReading, holdsText) = (xml.LocalName == "rPh" ? opens : isReading, opens && xml.LocalName == "t");
            }
            else if (holdsText && !isReading && xml.NodeType != XmlNodeType.Comment && text.Append(xml.Value).Length > LongestNode)
            {
                throw Package.TooLarge("has a text or a tag of more than 1 MiB");
            }
        }

        // What XML cannot hold is written like _x000D_, and may be half a character.
        var whole = text.ToString();
        var decoded = XmlConvert.DecodeName(whole);
        return (decoded == whole ? whole : Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(decoded))).Trim('\0').Trim();
    }

    public void Dispose() => xml.Dispose();

    private bool Read()
    {
        readInNode = 0;
        return xml.Read() && (xml.Depth <= Limits.Nesting ? true : throw new XmlException("nested too deep"));
    }

    /// <summary>The reader keeps every name that it meets.</summary>
    private sealed class FewNames : NameTable
    {
        private int count;

        public override string Add(char[] key, int start, int len) =>
            Get(key, start, len) ?? (++count <= MostNames ? base.Add(key, start, len) : throw new XmlException("too many names"));

        public override string Add(string key) =>
            Get(key) ?? (++count <= MostNames ? base.Add(key) : throw new XmlException("too many names"));
    }

    private sealed class CountedStream(Stream inner, Action<int> counted) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

        public override int Read(byte[] buffer, int offset, int count)
        {
            var read = inner.Read(buffer, offset, count);
            counted(read);
            return read;
        }

        public override void Flush() => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
