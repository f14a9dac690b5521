using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Cluster.Storage;

/// <summary>What the cluster's logic reads straight from the database. The simulator has a database of its own.</summary>
internal interface IJournalReader
{
    DatabaseStatus Status { get; }

    /// <summary>Whether a failed read is worth trying again.</summary>
    bool IsTemporary(Exception error);

    /// <summary>
    /// The symbol's rows to the end of its journal, from the one that holds the event after <paramref name="afterEvent"/>, or else the
    /// last.
    /// </summary>
    IAsyncEnumerable<JournalRow> RowsAsync(Symbol symbol, long afterEvent, CancellationToken cancellation);

    /// <summary>Null if the journal has no rows.</summary>
    Task<(long Number, byte[] Bytes)?> LastRowAsync(string persistenceId, CancellationToken cancellation);
}
