using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Ovend.Input;

/// <summary>Turns the bytes that controllers and spreadsheets write into text: UTF-8, UTF-16 or Windows-1252.</summary>
internal static class TextDecoder
{
    private static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static string Decode(ReadOnlySpan<byte> bytes) => Encoding.UTF8.GetString(ToUtf8(bytes.ToArray(), out _));

    /// <summary>Valid UTF-8 with no byte-order mark and no padding. Text that is UTF-8 already is not copied.</summary>
    /// <param name="isGuess">Whether it was taken for Windows-1252, which cannot be told from other code pages.</param>
    public static ArraySegment<byte> ToUtf8(ArraySegment<byte> bytes, out bool isGuess)
    {
        // Without a mark, UTF-16 shows by the zero half of its first characters.
        var wide = bytes.AsSpan() switch
        {
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        isGuess = wide is null && !Utf8.IsValid(bytes);
        var text = wide is not null ? Convert(wide, bytes.Count % 2 == 1 && bytes[^1] == 0 ? bytes[..^1] : bytes)
            : !isGuess ? bytes
            : IsMostlyUtf8(bytes) ? MendStrayBytes(bytes)
            : Convert(Windows1252, bytes);

        // PLCs send their whole string buffer, padded with NULs; DOS programs end a file with Ctrl+Z.
        text = text[..(text.AsSpan().LastIndexOfAnyExcept("\0\u001A \r\n"u8) + 1)];
        while (text.AsSpan().StartsWith(Encoding.UTF8.Preamble))
        {
            text = text[Encoding.UTF8.Preamble.Length..];
        }

        return text;
    }

    private static ArraySegment<byte> Convert(Encoding from, ArraySegment<byte> bytes) =>
        Encoding.Convert(from, Encoding.UTF8, bytes.Array!, bytes.Offset, bytes.Count);

    private static bool IsMostlyUtf8(ReadOnlySpan<byte> bytes)
    {
        var (lead, isMarked) = (0, bytes.StartsWith(Encoding.UTF8.Preamble));
        while (bytes.IndexOfAnyExceptInRange((byte)0, (byte)0x7F) is >= 0 and var next)
        {
            lead += Rune.DecodeFromUtf8(bytes[next..], out _, out var length) == OperationStatus.Done ? 1 : -1;
            bytes = bytes[(next + length)..];
        }

        return isMarked || lead > 0;
    }

    /// <summary>For UTF-8 into which an editor or a script has put a few letters of Windows-1252.</summary>
    private static ArraySegment<byte> MendStrayBytes(ReadOnlySpan<byte> bytes)
    {
        var letters = Enumerable.Range(0, 256).Select(code => Convert(Windows1252, new[] { (byte)code })).ToArray();
        using var mended = new MemoryStream(bytes.Length + 1024);
        while (!bytes.IsEmpty)
        {
            var isValid = Rune.DecodeFromUtf8(bytes, out _, out var length) == OperationStatus.Done;
            mended.Write(isValid ? bytes[..length] : letters[bytes[0]]);
            bytes = bytes[(isValid ? length : 1)..];
        }

        return new(mended.GetBuffer(), 0, (int)mended.Length);
    }
}
