using Halftick.Node.Cluster.Symbols;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>What a reader of a symbol's events holds while its client is slow.</summary>
internal static class PageMemory
{
    /// <summary>The rows that are read from the database, or from the symbol, at one time.</summary>
    public const int RowsBytes = 1 << 20;

    public const int EntryBytes = 320;

    /// <summary>Its decoded row, and the rows that wait behind that unless it is the last.</summary>
    public static long HeldBytes(this EntryPage page) => ((page.Entries.Array?.LongLength ?? 0) * EntryBytes)
        + (page.Entries is [.., var last] && last.Number < page.LastDurable ? RowsBytes : 0);
}
