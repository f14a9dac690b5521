using System.Runtime.CompilerServices;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>Some consecutive entries, perhaps none, and the number of the symbol's latest durable event.</summary>
internal readonly record struct EntryPage(ArraySegment<JournalEntry> Entries, long LastDurable);

/// <summary>The database no longer has events that a follower was given, so what comes next would not follow from them.</summary>
internal sealed class EventsLostException(Symbol symbol)
    : Exception($"the database has lost events of {symbol} that were sent. Start again without them.")
{
    /// <summary>The word that clients are given.</summary>
    public const string Reason = "events-lost";
}

/// <summary>
/// A symbol's durable events by number, with no gap and no repeat: recent ones from its actor, older ones from the database.
/// </summary>
internal sealed class EventHistory(Gateway gateway, IJournalReader journal)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private readonly RowCheck check = new(journal);

    /// <summary>What follows an event, up to the latest at the time of asking. There is at least one page.</summary>
    public IAsyncEnumerable<EntryPage> ReadAsync(Symbol symbol, long after, bool wait, CancellationToken cancellation) =>
        ReadAsync(symbol, new Place { After = after }, wait, cancellation);

    /// <summary>The entries from <paramref name="first"/> to <paramref name="last"/>, which must be durable.</summary>
    public IAsyncEnumerable<JournalEntry> RangeAsync(Symbol symbol, long first, long last, CancellationToken cancellation) =>
        ReadAsync(symbol, first - 1, wait: false, cancellation).SelectMany(page => page.Entries)
            .Take((int)Math.Min(int.MaxValue, last - first + 1));

    /// <summary>What follows an event, for ever. It waits for a symbol that does not exist yet, and carries on across a failover.</summary>
    /// <exception cref="EventsLostException">The database has failed over to a copy that lacks some of what was given.</exception>
    public async IAsyncEnumerable<EntryPage> FollowAsync(Symbol symbol, long after, [EnumeratorCancellation] CancellationToken cancellation)
    {
        for (var place = new Place { After = after }; ;)
        {
            await using var pages = ReadAsync(symbol, place, wait: true, cancellation).GetAsyncEnumerator(cancellation);
            while (await TryMoveAsync(symbol, place, pages, cancellation))
                yield return pages.Current;
        }
    }

    private async IAsyncEnumerable<EntryPage> ReadAsync(
        Symbol symbol, Place place, bool wait, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var epoch = journal.Status.Epoch;
        var read = await gateway.ReadRowsAsync(symbol, place.After, wait, cancellation);
        var (durable, recent) = read;
        await check.ConfirmAsync(symbol, read, epoch, cancellation);

        // One copy of a symbol has one history. Another copy's, or the database's, may have parted from what was given.
        var isFromDatabase = place.After < durable && recent.Count == 0;
        if (place.Last is { } given && (isFromDatabase || place.Copy != read.Copy) && !await check.HasAsync(symbol, given, cancellation))
            throw new EventsLostException(symbol);

        // A copy that is behind vouches for nothing: a lagging database can make it the writer again.
        place.Copy = durable < place.After ? null : read.Copy;
        if (place.After >= durable)
        {
            place.Last ??= place.After == durable ? read.Last : null;
            yield return new EntryPage(ArraySegment<JournalEntry>.Empty, durable);
            yield break;
        }

        await foreach (var row in isFromDatabase ? journal.RowsAsync(symbol, place.After, cancellation) : recent.ToAsyncEnumerable())
        {
            var entries = row.Entries();
            var skipped = place.After + 1 - entries[0].Number;
            if (skipped < 0 || skipped >= entries.Length || journal.Status.Epoch != epoch)
                break;

            // The copy that answered has not vouched for a row from the database, so the next read checks it.
            (place.After, place.Last) = (entries[^1].Number, RowMark.Of(entries[^1].Number, row.Bytes));
            place.Copy = isFromDatabase && place.Last != read.Last ? null : read.Copy;
            yield return new EntryPage(new ArraySegment<JournalEntry>(entries)[(int)skipped..], durable);
            if (place.After >= durable)
                yield break;
        }

        throw journal.Status.Epoch == epoch ? new InvalidDataException($"event {place.After + 1} is missing") : RowCheck.InDoubt(symbol);
    }

    private async Task<bool> TryMoveAsync(Symbol symbol, Place place, IAsyncEnumerator<EntryPage> pages, CancellationToken cancellation)
    {
        try
        {
            return await pages.MoveNextAsync();
        }
        catch (SymbolException error) when (error.Declined.Error is SymbolError.UnknownSymbol && place.Last is not null)
        {
            throw new EventsLostException(symbol);
        }
        catch (Exception error) when (error is SymbolException { Declined.Error: not SymbolError.Damaged } || journal.IsTemporary(error))
        {
            await Task.Delay(Pause, gateway.Clock, cancellation);
            return false;
        }
    }

    private sealed class Place
    {
        public long After { get; set; }

        /// <summary>The row that ends at that event, once it is known.</summary>
        public RowMark? Last { get; set; }

        /// <summary>The copy of the symbol whose history is known to hold that row.</summary>
        public uint? Copy { get; set; }
    }
}
