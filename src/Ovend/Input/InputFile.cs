namespace Ovend.Input;

/// <summary>A file named on the command line, or standard input for <c>-</c>, read within the size limit.</summary>
internal sealed record InputFile(string Path)
{
    /// <summary>What to call it in a message.</summary>
    public string Label => Path == "-" ? "standard input" : Path;

    public string Stem => Path == "-" ? "problem" : System.IO.Path.GetFileNameWithoutExtension(Path);

    public byte[] ReadBytes()
    {
        try
        {
            using var stream = Path == "-" ? Console.OpenStandardInput() : File.OpenRead(Path);
            using var bytes = new MemoryStream();
            var block = new byte[1 << 16];
            while (stream.Read(block) is > 0 and var count)
            {
                if (bytes.Length + count > Limits.FileBytes || (stream.CanSeek && stream.Length > Limits.FileBytes))
                {
                    throw new InputException($"is larger than {Limits.FileBytes >> 20} MiB; split it");
                }

                bytes.Write(block, 0, count);
            }

            return bytes.ToArray();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                Directory.Exists(Path) ? "is a folder; name a file in it"
                : !File.Exists(Path) ? "no such file; check the path"
                : $"cannot be read: {fault.Message}");
        }
    }
}
