namespace Ovend.Input;

/// <summary>A file named on the command line, or standard input for <c>-</c>, read within the size limit.</summary>
internal sealed record InputFile(string Path)
{
    /// <summary>The sheet to read, if it is a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>What to call it in a message.</summary>
    public string Label => Path == "-" ? "standard input" : Path;

    public string Stem => Path == "-" ? "problem" : System.IO.Path.GetFileNameWithoutExtension(Path);

    public string Extension => System.IO.Path.GetExtension(Path).ToLowerInvariant();

    public byte[] ReadBytes()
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

    private static byte[] ReadWithinLimit(Stream stream)
    {
        static InputException TooLarge() => new($"is larger than {Limits.FileBytes >> 20} MiB; split it");

        var length = stream.CanSeek ? stream.Length : 0;
        using var bytes = new MemoryStream(length <= Limits.FileBytes ? (int)length : throw TooLarge());
        var block = new byte[1 << 16];
        while (stream.Read(block) is > 0 and var count)
        {
            bytes.Write(block, 0, bytes.Length + count <= Limits.FileBytes ? count : throw TooLarge());
        }

        return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
    }
}
