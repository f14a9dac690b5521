using System.Runtime.CompilerServices;
using Akka.Actor;
using Akka.Serialization;
using Halftick.Node.Cluster.Storage;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// Reads sessions' journals straight from the database, on any node. They share the symbols' table, under ids of their own.
/// </summary>
internal sealed class SessionJournal(Database database)
{
    private const string Prefix = "fix-";
    private const int RowsInPage = 32;

    public static string PersistenceIdOf(SessionName name) => Prefix + name;

    public bool IsTemporary(Exception error) => database.IsTemporary(error);

    /// <summary>Every session that has been used, by name.</summary>
    public async Task<IReadOnlyList<SessionName>> SessionsAsync(CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        var ids = await connection.ListAsync(
            "SELECT persistence_id FROM journal WHERE sequence_number = 1 AND persistence_id > 'fix' AND persistence_id < 'fiy'",
            row => row.GetString(0), cancellation);
        return [.. ids.Order(StringComparer.Ordinal).Select(id => SessionName.Parse(id[Prefix.Length..])).OfType<SessionName>()];
    }

    /// <summary>The rows from one to the end.</summary>
    public async IAsyncEnumerable<SessionRow> RowsAsync(
        SessionName name, long from, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await foreach (var row in database.RowsAsync(PersistenceIdOf(name), from, RowsInPage, cancellation).Select(SessionRow.FromBytes))
            yield return row.Number == from++ ? row : throw new InvalidDataException($"row {from - 1} is missing");
    }

    /// <summary>A row as it is stored. It is the session's to report if it is damaged.</summary>
    internal sealed record StoredRow(byte[] Bytes);

    /// <summary>A snapshot as bytes. The store would otherwise encode it while it holds SQLite's write lock.</summary>
    internal sealed record StoredSnapshot(byte[] Bytes);

    /// <summary>
    /// Its identifier and manifests are written in every row. A damaged snapshot throws here, and recovery goes without it.
    /// </summary>
    internal sealed class Serializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
    {
        private const string Row = "fix-row", Snapshot = "fix-snapshot";

        public override int Identifier => 7310;

        public override string Manifest(object o) => o is StoredRow ? Row : Snapshot;

        public override byte[] ToBinary(object obj) => obj is StoredRow row ? row.Bytes : ((StoredSnapshot)obj).Bytes;

        public override object FromBinary(byte[] bytes, string manifest) =>
            manifest == Row ? new StoredRow(bytes) : Tried(SessionRow.FromBytes(bytes));

        // One that failed half way into the session's own ledger could not be taken out again.
        private static SessionRow Tried(SessionRow snapshot)
        {
            new SessionLedger(default).Restore(snapshot);
            return snapshot;
        }
    }
}
