using System.Buffers.Binary;
using System.Security.Cryptography;
using Halftick.Node.Formats.Binary;

namespace Halftick.Node.Trading.Requests;

/// <summary>64 bits of SHA-256: the same on every node and in every release, with nothing to store.</summary>
internal static class Fingerprint
{
    /// <summary>Users are named within an account, so two accounts never prevent each other's trades.</summary>
    public static UserId OfUser(string account, string? user) => new(Of(new ByteWriter().Put(account).PutOptional(user)));

    /// <summary>It leaves out every detail that format 1 lacks, so a retry is recognised on both sides of an upgrade.</summary>
    public static long OfRequests(IReadOnlyList<Request> requests) => Of(new ByteWriter().PutList(requests, RequestFormat.Requests.Write));

    private static long Of(ByteWriter writer) => BinaryPrimitives.ReadInt64LittleEndian(SHA256.HashData(writer.Written));
}
