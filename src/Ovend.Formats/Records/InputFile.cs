using System.Text;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;

namespace Ovend.Formats.Records;

/// <summary>A file named on the command line, or standard input for <c>-</c>, read within the size limit.</summary>
internal sealed record InputFile(string Path)
{
    /// <summary>The sheet to read, if it is a workbook.</summary>
    public string? Sheet { get; init; }

    public Columns Columns { get; init; } = Columns.None;

    /// <summary>Null to tell it from the bytes.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>What to call it in a message.</summary>
    public string Label => Path == "-" ? "standard input" : Path;

    public string Stem => Path == "-" ? "problem" : System.IO.Path.GetFileNameWithoutExtension(Path);

    public string Extension => System.IO.Path.GetExtension(Path).ToLowerInvariant();

    public ArraySegment<byte> ReadBytes()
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
        static InputException TooLarge() => new($"is larger than {Limits.FileBytes >> 20} MiB; split it");

        // A pipe has no length. The system gives memory only to the part of the array that is written.
        var length = stream.CanSeek && stream.Length > 0 ? stream.Length : Limits.FileBytes;
        var bytes = GC.AllocateUninitializedArray<byte>(length <= Limits.FileBytes ? (int)length + 1 : throw TooLarge());
        var count = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return count <= length ? new(bytes, 0, count)
            : count > Limits.FileBytes ? throw TooLarge()
            : throw new InputException("is still being written; try again when it is whole");
    }
}
