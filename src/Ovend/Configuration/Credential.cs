using System.Security.Cryptography;
using System.Text;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;

namespace Ovend.Configuration;

/// <summary>What a token allows. Each level includes those before it.</summary>
internal enum AccessLevel
{
    Read,
    Operate,
    Overrule,
}

/// <summary>A named token or a controller's login, as the settings have it. The secret itself is kept nowhere.</summary>
/// <param name="Name">For a login, the oven's id.</param>
internal sealed record Credential(string Name, string Hash, AccessLevel Level = AccessLevel.Operate)
{
    private const string Scheme = "sha256:";

    /// <summary>128 bits, in characters that are not mistaken for each other. They cannot be guessed, so a fast hash is enough.</summary>
    public static string NewSecret() => RandomNumberGenerator.GetString("23456789abcdefghjkmnpqrstuvwxyz", 26);

    public static string HashOf(ReadOnlySpan<byte> secret) => Scheme + Convert.ToHexStringLower(SHA256.HashData(secret));

    public static string HashOf(string secret) => HashOf(Encoding.UTF8.GetBytes(secret));

    /// <summary>Hashes are of one length, so the time that this takes tells nothing about the secret.</summary>
    public static bool AreSame(string hash, string? other) =>
        CryptographicOperations.FixedTimeEquals(Encoding.ASCII.GetBytes(hash), Encoding.ASCII.GetBytes(other ?? ""));

    /// <summary>It never quotes the value, which may be the secret itself.</summary>
    public static string ReadHash(Cell cell) =>
        cell.Text.ToLowerInvariant() is var hash && hash.StartsWith(Scheme, StringComparison.Ordinal)
        && hash[Scheme.Length..] is { Length: 2 * SHA256.HashSizeInBytes } digits && digits.All(char.IsAsciiHexDigit)
            ? hash
            : throw new InputException($"is not {Scheme} and 64 hex digits; paste the entry that 'ovend token' or 'ovend login' prints");

    public static string ReadOven(Cell cell) => cell.AsId() is var oven && !oven.AsSpan().ContainsAny("/+#")
        ? oven
        : throw new InputException("must be an oven's id, which holds no /, + or #");
}
