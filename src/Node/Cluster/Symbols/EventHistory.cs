using System.Runtime.CompilerServices;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>Some consecutive entries, perhaps none, and the number of the symbol's latest durable event.</summary>
internal readonly record struct EntryPage(ArraySegment<JournalEntry> Entries, long LastDurable);

/// <summary>
/// A symbol's durable events by number, with no gap and no repeat: recent ones from its actor, older ones from the database.
/// </summary>
internal sealed class EventHistory(Gateway gateway, IJournalReader journal)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    /// <summary>What follows an event, up to the latest at the time of asking. There is at least one page.</summary>
    public async IAsyncEnumerable<EntryPage> ReadAsync(
        Symbol symbol, long after, bool wait, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var (durable, recent) = await gateway.ReadRowsAsync(symbol, after, wait, cancellation);
        if (after >= durable)
        {
            yield return new EntryPage(ArraySegment<JournalEntry>.Empty, durable);
            yield break;
        }

        await foreach (var row in recent.Count > 0 ? recent.ToAsyncEnumerable() : journal.RowsAsync(symbol, after, cancellation))
        {
            var entries = row.Entries();
            var skipped = after + 1 - entries[0].Number;
            if (skipped < 0 || skipped >= entries.Length)
                break;
            yield return new EntryPage(new ArraySegment<JournalEntry>(entries)[(int)skipped..], durable);
            if ((after = entries[^1].Number) >= durable)
                yield break;
        }

        throw new InvalidDataException($"event {after + 1} is missing");
    }

    /// <summary>The entries from <paramref name="first"/> to <paramref name="last"/>, which must be durable.</summary>
    public IAsyncEnumerable<JournalEntry> RangeAsync(Symbol symbol, long first, long last, CancellationToken cancellation) =>
        ReadAsync(symbol, first - 1, wait: false, cancellation).SelectMany(page => page.Entries)
            .Take((int)Math.Min(int.MaxValue, last - first + 1));

    /// <summary>What follows an event, for ever. It waits for a symbol that does not exist yet, and carries on across a failover.</summary>
    public async IAsyncEnumerable<EntryPage> FollowAsync(Symbol symbol, long after, [EnumeratorCancellation] CancellationToken cancellation)
    {
        while (true)
        {
            await using var pages = ReadAsync(symbol, after, wait: true, cancellation).GetAsyncEnumerator(cancellation);
            while (await TryMoveAsync(pages, cancellation))
            {
                after += pages.Current.Entries.Count;
                yield return pages.Current;
            }
        }
    }

    private async Task<bool> TryMoveAsync(IAsyncEnumerator<EntryPage> pages, CancellationToken cancellation)
    {
        try
        {
            return await pages.MoveNextAsync();
        }
        catch (Exception error) when (error is SymbolException { Declined.Error: not SymbolError.Damaged } || journal.IsTemporary(error))
        {
            await Task.Delay(Pause, gateway.Clock, cancellation);
            return false;
        }
    }
}
