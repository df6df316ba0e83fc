using System.Text;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;

namespace Ovend.Formats.Records;

/// <summary>A file that was uploaded or named on the command line, or standard input for <c>-</c>, within the size limit.</summary>
internal sealed record InputFile(string Path)
{
    /// <summary>If it is given, <see cref="Path"/> is only a name, and is never opened.</summary>
    public ArraySegment<byte>? Content { get; init; }

    /// <summary>Is told the columns of a table's header, or of the row that comes closest to one, with their fields.</summary>
    public Action<IEnumerable<(string Heading, Field? Field)>>? OnHeader { get; init; }

    /// <summary>The sheet to read, if it is a workbook.</summary>
    public string? Sheet { get; init; }

    public Columns Columns { get; init; } = Columns.None;

    /// <summary>Null to tell it from the bytes.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>What to call it in a message.</summary>
    public string Label => Path == "-" ? "standard input" : Path;

    public string Stem => Path == "-" ? "problem" : System.IO.Path.GetFileNameWithoutExtension(Path);

    public string Extension => System.IO.Path.GetExtension(Path).ToLowerInvariant();

    public ArraySegment<byte> ReadBytes() => Content ?? Load();

    private ArraySegment<byte> Load()
    {
        try
        {
            // A spreadsheet program keeps the file that it shows open for writing.
            using var stream =
                Path == "-" ? Console.OpenStandardInput() : File.Open(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return ReadWithinLimit(stream);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                Directory.Exists(Path) ? "is a folder; name a file in it"
                : !File.Exists(Path) ? "no such file; check the path"
                : $"cannot be read: {fault.Message}");
        }
    }

    private static ArraySegment<byte> ReadWithinLimit(Stream stream)
    {
        // A pipe has no length. The system gives memory only to the part of the array that is written.
        var length = stream.CanSeek && stream.Length > 0 ? stream.Length : Limits.FileBytes;
        var bytes = GC.AllocateUninitializedArray<byte>(length <= Limits.FileBytes ? (int)length + 1 : throw Limits.TooLargeFile());
        var count = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return count <= length ? new(bytes, 0, count)
            : count > Limits.FileBytes ? throw Limits.TooLargeFile()
            : throw new InputException("is still being written; try again when it is whole");
    }
}
