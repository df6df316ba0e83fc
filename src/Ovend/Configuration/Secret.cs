using Ovend.Formats.Errors;

namespace Ovend.Configuration;

/// <summary>
/// A password, given in a setting or in a file that a setting names. It never prints itself. The file is read on each use, so that
/// a new password needs no restart, and a command that has no use for it needs no right to it.
/// </summary>
internal sealed class Secret
{
    private const int MostBytes = 4096;

    private readonly string? value;
    private readonly NamedFile? file;

    private Secret(string? value, NamedFile? file) => (this.value, this.file) = (value, file);

    /// <summary>From the setting <paramref name="name"/>, or the one that ends in File. Null if neither is given.</summary>
    public static Secret? Read(Section section, string name, string home) =>
        (section.Raw(name), NamedFile.Read(section, name + "File", home)) switch
        {
            (null or "", null) => null,
            (null or "", var file) => new(null, file),
            (var value, null) => new(value, null),
            _ => throw section.Fault(name, $"is given beside {name}File; keep one of the two"),
        };

    /// <exception cref="InputException">Its file cannot be used.</exception>
    public string Reveal() => file is null ? value! : Decode(file.ReadBytes(MostBytes)).TrimEnd('\r', '\n') switch
    {
        "" => throw file.Fault("is empty; write the password in it"),
        var text when text.Contains('\n') => throw file.Fault("has several lines; it must hold the password alone"),
        var text => text,
    };

    public override string ToString() => "(secret)";

    // By its byte-order mark, as Windows PowerShell writes UTF-16. Spaces are part of a password.
    private static string Decode(byte[] bytes)
    {
        using var reader = new StreamReader(new MemoryStream(bytes));
        return reader.ReadToEnd();
    }
}
