using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Ovend.Formats.Errors;

namespace Ovend.Formats.Values;

/// <summary>Turns the bytes that controllers and spreadsheets write into text: Unicode, Windows-1252, or what the user names.</summary>
internal static partial class TextDecoder
{
    public const string Offer = "name its encoding with --encoding, like shift_jis, gbk, big5 or euc-kr, or save it as UTF-8";

    private static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static string Decode(ReadOnlySpan<byte> bytes) => Encoding.UTF8.GetString(ToUtf8(bytes.ToArray(), out _));

    /// <summary>By its name or its code page. It refuses bytes that it has no character for.</summary>
    public static Encoding ReadEncoding(Cell cell)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var name = Vocabulary.Normalize(cell.Text) switch
        {
            "sjis" or "shiftjis" => "932",
            "utf8" or "utf8sig" or "utf8bom" => "utf-8",
            "latin1" or "ansi" => "1252",

            // As Windows writes it, with all the syllables.
            "euckr" or "uhc" => "949",
            var plain => CodePage().Match(plain) is { Success: true } page ? page.Groups["page"].Value : cell.Text,
        };
        try
        {
            return int.TryParse(name, out var page)
                ? Encoding.GetEncoding(page, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                : Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"{InputException.Quote(cell.Text)} is not an encoding; use a name like shift_jis, gbk, big5, euc-kr or windows-1250");
        }
    }

    /// <summary>Valid UTF-8 with no byte-order mark and no padding. Text that is UTF-8 already is not copied.</summary>
    /// <param name="isGuess">Whether it was taken for Windows-1252, which cannot be told from other code pages.</param>
    /// <param name="given">For text without a byte-order mark.</param>
    public static ArraySegment<byte> ToUtf8(ArraySegment<byte> bytes, out bool isGuess, Encoding? given = null)
    {
        // Without a mark, UTF-16 shows by the zero half of its first characters.
        var known = bytes.AsSpan() switch
        {
            [0xFF, 0xFE, 0, 0, not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => null,
            _ when given is not null => given,
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        isGuess = known is null && !Utf8.IsValid(bytes);
        var text = known is not null ? Convert(known, bytes.Count % 2 == 1 && bytes[^1] == 0 ? bytes[..^1] : bytes)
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

    /// <summary>Whether a name that was read as Windows-1252 is unlike any Western one, and so was written in another code page.</summary>
    public static bool IsGarbled(string name) => name.Length <= 2 * Limits.IdLength && !Ascii.IsValid(name) && Garbled().IsMatch(name);

    /// <summary>With room for the longest result. The system gives memory only to the part that is written.</summary>
    private static byte[] RoomFor(int count) => GC.AllocateUninitializedArray<byte>((int)Math.Min(Limits.TextBytes, 3L * count) + 8);

    private static ArraySegment<byte> Convert(Encoding from, ArraySegment<byte> bytes)
    {
        var room = RoomFor(bytes.Count);
        try
        {
            using var text =
                Encoding.CreateTranscodingStream(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), from, Encoding.UTF8);
            var count = text.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
            return count < room.Length ? new(room, 0, count) : throw Limits.TooMuchText();
        }
        catch (DecoderFallbackException)
        {
            throw new InputException($"is not written in {from.WebName}; give another --encoding, or none for UTF-8");
        }
    }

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
        var letters = Enumerable.Range(0, 256).Select(code => Encoding.Convert(Windows1252, Encoding.UTF8, [(byte)code])).ToArray();
        var (room, count) = (RoomFor(bytes.Length), 0);
        while (!bytes.IsEmpty)
        {
            var isValid = Rune.DecodeFromUtf8(bytes, out _, out var length) == OperationStatus.Done;
            var letter = isValid ? bytes[..length] : letters[bytes[0]];
            count += letter.TryCopyTo(room.AsSpan(count)) ? letter.Length : throw Limits.TooMuchText();
            bytes = bytes[(isValid ? length : 1)..];
        }

        return new(room, 0, count);
    }

    [GeneratedRegex(@"^(cp|ms|windows|win)?(?<page>[0-9]{3,5})\z")]
    private static partial Regex CodePage();

    // A sign that names do not use, three accented letters in a row, or two signs or letters that touch no plain letter.
    [GeneratedRegex(@"[\u0080-\u009F¡¢¤¥¦¨ª«¬¯´¶¸¹»¼¾¿÷ƒˆ˜†‡‰‹›‚…]|[À-ÿ]{3}|(?<![a-zA-Z])[^\0-\u007F\u00A0]{2,}(?![a-zA-Z\u0080-\uFFFF])")]
    private static partial Regex Garbled();
}
