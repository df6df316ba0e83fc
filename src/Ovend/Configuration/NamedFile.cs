using Ovend.Formats.Errors;

namespace Ovend.Configuration;

/// <summary>A small file that a setting names. Every complaint about it gives both.</summary>
/// <param name="Setting">Its full name.</param>
/// <param name="Path">A full path.</param>
internal sealed record NamedFile(string Setting, string Path)
{
    /// <param name="home">The folder that a relative path starts from.</param>
    public static NamedFile? Read(Section section, string name, string home) => section.Value<NamedFile?>(
        name,
        cell => cell.Text.AsSpan().ContainsAny('\0', '\n')
            ? throw new InputException("is not a path; save the text in a file, and name that")
            : new(section.FullName(name), System.IO.Path.GetFullPath(cell.Text, home)),
        null);

    public byte[] ReadBytes(int most)
    {
        try
        {
            using var file = File.OpenRead(Path);
            var bytes = new byte[most + 1];
            var length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return length <= most ? bytes[..length] : throw Fault($"has more than {most} bytes; check the path");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw Fault(fault is FileNotFoundException or DirectoryNotFoundException
                ? "does not exist; check the path"
                : $"cannot be read; check that it is a file which {Environment.UserName} may read");
        }
    }

    public InputException Fault(string message) => new($"{Setting}: {Path} {message}");
}
