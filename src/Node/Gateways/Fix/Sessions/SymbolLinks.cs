using Akka.Actor;
using Akka.Event;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// Carries a session's batches to their symbols, and their events back. A batch goes only once it is durable, always under the same
/// request id, and only after the one before it is answered or in flight. After a recovery or a symbol's error the events are read
/// first, so a batch that did arrive is not sent again, however long ago that was.
/// </summary>
internal sealed class SymbolLinks(
    SessionLedger ledger, Reporting reporting, SessionServices services, IActorRef session, ILoggingAdapter log) : IDisposable
{
    private const int MostEntries = 2_000;

    // Bounds what a recovery reads again of a symbol in which the session's orders are quiet.
    private const int EventsBetweenNotes = 50_000;

    // An actor has no context, so in a node these tasks go on in the thread pool. The simulator has one, and so orders them itself.
    private const ConfigureAwaitOptions InContext = ConfigureAwaitOptions.ContinueOnCapturedContext;
    private const ConfigureAwaitOptions Quietly = ConfigureAwaitOptions.SuppressThrowing | InContext;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private readonly CancellationTokenSource ended = CancellationTokenSource.CreateLinkedTokenSource(services.Stopping);
    private readonly Dictionary<Symbol, Link> links = [];

    /// <summary>The last row of the session's journal that is durable.</summary>
    public long Durable { get; set; }

    /// <summary>Starts whatever read or submission the symbol is due.</summary>
    public void Drive(SymbolQueue queue)
    {
        if (!links.TryGetValue(queue.Symbol, out var link))
            links[queue.Symbol] = link = new Link(queue) { After = queue.Through };
        if (!link.IsReading && !link.IsAbsent)
        {
            link.IsReading = true;
            Start(ReadAsync(link, link.After, link.IsCurrent, ended.Token), link, batch: null);
        }

        if (link.IsCurrent && queue.Head is { } head && head.Row <= Durable && link.Submitted != head)
            Start(SubmitAsync(link, link.Submitted = head, ended.Token), link, head);
    }

    public void Receive(SymbolReply reply)
    {
        var link = reply.Link;
        if (links.GetValueOrDefault(link.Queue.Symbol) != link)
            return;

        // A symbol's error passes, or the symbol logs it.
        if (reply is Failed { Error: not (null or SymbolException) and var error } && !link.HasWarned)
        {
            link.HasWarned = true;
            log.Warning("FIX {0} cannot follow {1}, and keeps trying: {2}", ledger.Name, link.Queue.Symbol, error.Message);
        }

        switch (reply)
        {
            case Page page:
                Follow(link, page);
                break;
            case Delivered:
                link.IsAbsent = false;
                break;
            case Failed { Batch: null } failed:
                (link.IsReading, link.IsCurrent) = (false, false);
                if (failed.Error is SymbolException { Declined: { Error: SymbolError.Damaged } damaged } && link.Queue.Through is null)
                    reporting.RejectWaiting(link.Queue, new Reason('Y', damaged.Detail), count: int.MaxValue);
                break;
            case Failed { Error: SymbolException { Declined.Error: SymbolError.RequestIdReused }, Batch: var batch }
                when batch == link.Queue.Head:
                reporting.RejectWaiting(link.Queue, Reason.IdTaken, batch.Requests.Length - link.Queue.Answered);
                break;
            case Failed failed when failed.Batch == link.Submitted:
                (link.Submitted, link.IsCurrent, link.IsAbsent) = (null, false, false);
                break;
        }

        Drive(link.Queue);
    }

    /// <summary>Stops following the symbols in which the session has had no business since the last call.</summary>
    public void Sweep()
    {
        foreach (var (symbol, link) in links)
        {
            if (link.WasIdle && link.Queue.IsIdle && links.Remove(symbol))
                ledger.Record(new Followed(symbol, Through: null));
            link.WasIdle = link.Queue.IsIdle;
        }
    }

    public void Dispose()
    {
        ended.Cancel();
        ended.Dispose();
    }

    private void Follow(Link link, Page page)
    {
        var (symbol, facts) = (link.Queue.Symbol, ledger.UnwrittenCount);
        (link.IsReading, link.After, link.IsCurrent, link.IsAbsent) = (false, page.Through, page.IsCurrent, page.IsAbsent);
        link.WasIdle &= page.Entries.Count == 0;
        reporting.Follow(symbol, page.Entries);
        if (ledger.UnwrittenCount > facts || link.Queue.Through is not { } noted || page.Through - noted >= EventsBetweenNotes)
            ledger.Record(new Followed(symbol, page.Through));
    }

    private async Task<SymbolReply> ReadAsync(Link link, long? after, bool wait, CancellationToken cancellation)
    {
        // The symbol's other events are decoded and dropped off the session's thread.
        await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding | InContext);
        var (entries, through, durable) = (new List<JournalEntry>(), after, 0L);
        try
        {
            await foreach (var page in services.History.ReadAsync(link.Queue.Symbol, after ?? long.MaxValue - 1, wait, cancellation))
            {
                (through, durable) = ((through + page.Entries.Count) ?? page.LastDurable, page.LastDurable);
                entries.AddRange(page.Entries.Where(reporting.Concerns));
                if (entries.Count >= MostEntries)
                    break;
            }
        }
        catch (SymbolException error) when (error.Declined.Error == SymbolError.UnknownSymbol)
        {
            return new Page(link, [], after ?? 0, IsCurrent: true, IsAbsent: true);
        }

        return new Page(link, entries, through!.Value, IsCurrent: through >= durable, IsAbsent: false);
    }

    private async Task<SymbolReply> SubmitAsync(Link link, Batch batch, CancellationToken cancellation)
    {
        // An account that has been removed since must still be able to cancel.
        var account = ledger.Port.Account;
        var caller = services.Accounts.ByName(account)?.Caller ?? new Caller(account, IsOperator: false, IsRetailMember: false);
        var submission = new Submission(caller with { Account = account }, [.. batch.Requests.Select(pending => pending.Request)])
        {
            RequestId = ledger.RequestIdOf(batch),
            NewOrdersOnly = true,

            // The events read so far hold the answers to the first requests, and to none of the rest.
            Since = link.After,
            Done = link.Queue.Answered,
        };
        await services.Gateway.DeliverAsync(link.Queue.Symbol, submission, cancellation);
        return new Delivered(link);
    }

    private void Start(Task<SymbolReply> work, Link link, Batch? batch) => _ = TellAsync(work, link, batch, ended.Token);

    private async Task TellAsync(Task<SymbolReply> work, Link link, Batch? batch, CancellationToken cancellation)
    {
        await ((Task)work).ConfigureAwait(Quietly);
        if (!work.IsCompletedSuccessfully)
            await Task.Delay(Pause, services.Gateway.Clock, cancellation).ConfigureAwait(Quietly);
        if (!cancellation.IsCancellationRequested)
            session.Tell(work.IsCompletedSuccessfully ? await work : new Failed(link, batch, work.Exception?.InnerException), null);
    }

    internal sealed class Link(SymbolQueue queue)
    {
        public SymbolQueue Queue => queue;

        /// <summary>The last event read. It can be ahead of the ledger's, over events that made no report.</summary>
        public long? After { get; set; }

        public bool IsReading { get; set; }

        /// <summary>The last read reached the end of the symbol's events.</summary>
        public bool IsCurrent { get; set; }

        /// <summary>The symbol does not exist, so there is nothing to read until a batch has made it.</summary>
        public bool IsAbsent { get; set; }

        public Batch? Submitted { get; set; }

        public bool WasIdle { get; set; }

        public bool HasWarned { get; set; }
    }

    internal abstract record SymbolReply(Link Link) : INoSerializationVerificationNeeded;

    private sealed record Page(Link Link, IReadOnlyList<JournalEntry> Entries, long Through, bool IsCurrent, bool IsAbsent)
        : SymbolReply(Link);

    private sealed record Delivered(Link Link) : SymbolReply(Link);

    /// <param name="Batch">Null for a read.</param>
    private sealed record Failed(Link Link, Batch? Batch, Exception? Error) : SymbolReply(Link);
}
