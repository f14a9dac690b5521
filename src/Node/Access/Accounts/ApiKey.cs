using System.Buffers;
using System.Security.Cryptography;
using System.Text;

namespace Halftick.Node.Access.Accounts;

/// <summary>Keys are long and random, so a plain SHA-256 protects one as well as a slow password hash would.</summary>
internal static class ApiKey
{
    private const string Scheme = "sha256:";

    /// <summary>256 random bits, in characters that a header, a subprotocol and a shell all take as they are.</summary>
    public static string New() => "htk_" + RandomNumberGenerator.GetHexString(64, lowercase: true);

    public static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    /// <summary>The hash as the accounts file has it.</summary>
    public static string HashText(string key) => Scheme + Convert.ToHexStringLower(Hash(key));

    /// <summary>Null unless it is <c>sha256:</c> and 64 hexadecimal digits.</summary>
    public static byte[]? ParseHash(string text)
    {
        var hash = new byte[SHA256.HashSizeInBytes];
        return text.StartsWith(Scheme, StringComparison.Ordinal)
            && Convert.FromHexString(text.AsSpan(Scheme.Length), hash, out _, out var length) == OperationStatus.Done
            && length == hash.Length ? hash : null;
    }
}
