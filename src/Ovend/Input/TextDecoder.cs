using System.Text;
using System.Text.Unicode;

namespace Ovend.Input;

/// <summary>Turns the bytes that controllers and spreadsheets write into text: UTF-8, UTF-16 or Windows-1252.</summary>
internal static class TextDecoder
{
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var text = bytes switch
        {
            [0xEF, 0xBB, 0xBF, .. var rest] => Encoding.UTF8.GetString(rest),
            [0xFF, 0xFE, .. var rest] => Encoding.Unicode.GetString(WholeUnits(rest)),
            [0xFE, 0xFF, .. var rest] => Encoding.BigEndianUnicode.GetString(WholeUnits(rest)),

            // Without a mark, UTF-16 shows by the zero half of its first characters.
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode.GetString(WholeUnits(bytes)),
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode.GetString(WholeUnits(bytes)),
            _ when Utf8.IsValid(bytes) => Encoding.UTF8.GetString(bytes),
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes),
        };

        // PLCs send their whole string buffer, padded with NULs.
        return text.TrimEnd('\0');
    }

    private static ReadOnlySpan<byte> WholeUnits(ReadOnlySpan<byte> bytes) => bytes.Length % 2 == 1 && bytes[^1] == 0 ? bytes[..^1] : bytes;
}
