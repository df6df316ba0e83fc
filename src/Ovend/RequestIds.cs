using System.Security.Cryptography;

namespace Ovend;

internal static class RequestIds
{
    /// <summary>Without letters that look alike, since someone may have to type it to repeat the request.</summary>
    public static string New() => RandomNumberGenerator.GetString("23456789abcdefghjkmnpqrstuvwxyz", 16);
}
