using System.Globalization;
using Akka.Cluster;
using Halftick.Node.Formats.Binary;

namespace Halftick.Node.Cluster.Membership;

/// <summary>A member announces the latest format that it reads as a cluster role, which the others know as soon as it joins.</summary>
internal static class FormatRole
{
    private const string Prefix = "format-";

    public static string Own => $"{Prefix}{FormatVersion.Newest}";

    /// <summary>The first release announces none.</summary>
    public static int Format(this Member member) => member.Roles
        .Where(role => role.StartsWith(Prefix, StringComparison.Ordinal))
        .Select(role => int.TryParse(role.AsSpan(Prefix.Length), CultureInfo.InvariantCulture, out var format) ? format : 0)
        .Append(FormatVersion.First).Max();
}
