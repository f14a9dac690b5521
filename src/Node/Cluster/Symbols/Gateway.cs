using System.Diagnostics;
using Halftick.Node.Cluster.Metrics;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.MarketData;
using Halftick.Node.Trading.Orders;
using Halftick.Node.Trading.Requests;
using Halftick.Router;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>A symbol could not answer.</summary>
internal sealed class SymbolException(Symbol symbol, Declined declined) : Exception($"{symbol}: {declined.Error}. {declined.Detail}")
{
    public Symbol Symbol => symbol;

    public Declined Declined => declined;
}

/// <summary>
/// The way from any node to any symbol. While a symbol is moving, it sends again whatever is safe to repeat, for a bounded time.
/// </summary>
internal sealed class Gateway(ISymbolTransport transport, ClusterFormat format, MarketMetrics metrics)
{
    /// <summary>Keeps a message, and its answer with every order's fills, well inside remoting's frame.</summary>
    public const int MostRequestsInMessage = 500;

    private const int MostRenewals = 3;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(25);
    private static readonly (TimeSpan Deadline, TimeSpan SendAgainAfter) Usual = (TimeSpan.FromSeconds(10), TimeSpan.FromSeconds(2));

    // Silence is expected here, and every copy sent waits in the symbol's backlog.
    private static readonly (TimeSpan Deadline, TimeSpan SendAgainAfter) ForDelays =
        (Usual.Deadline + TimeSpan.FromMilliseconds(VenueConduct.LongestDelayMs), Usual.Deadline);

    private readonly LatestEvents latestEvents = new();

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>
    /// The outcomes, once they are durable and their venues' latency has passed. One is still in flight only if its venue is held.
    /// </summary>
    public async Task<IReadOnlyList<Outcome>> SubmitAsync(Symbol symbol, Submission submission, CancellationToken cancellation)
    {
        var outcomes = await DeliverAsync(symbol, submission, cancellation);
        if (outcomes.Exists(outcome => outcome.IsInFlight || outcome.ReportMs > 0))
        {
            await new LatencyWait(symbol, submission, outcomes, Clock)
                .WaitAsync(message => AskAsync<Submitted>(message, mayRepeat: true, cancellation), cancellation);
        }

        return outcomes;
    }

    /// <summary>The outcomes so far, once they are durable. A long submission goes in parts, one after another.</summary>
    public async Task<List<Outcome>> DeliverAsync(Symbol symbol, Submission submission, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var outcomes = new List<Outcome>(submission.Requests.Count);
        if (submission is { RequestId: not null, Requests.Count: > MostRequestsInMessage })
            submission = submission with { PartOf = Fingerprint.OfRequests(submission.Requests) };
        foreach (var requests in submission.Requests.Chunk(MostRequestsInMessage))
        {
            // A sender's own request id cannot hold a line break, so these are never one of theirs.
            var id = submission.RequestId is { } whole && outcomes.Count > 0 ? $"{whole}\n{outcomes.Count}" : submission.RequestId;
            var partOf = submission.PartOf ?? (outcomes.Count > 0 ? 0 : null);
            var part = new Submit(symbol, submission with { Requests = requests, RequestId = id, PartOf = partOf });
            try
            {
                part = format.IsCurrent ? part : await InStoredFormatAsync(part);
                outcomes.AddRange(await SubmitPartAsync(part, cancellation));
            }
            catch (SymbolException error) when (outcomes.Count > 0 && error.Declined.Error is SymbolError.Busy or SymbolError.NotReady)
            {
                throw new SymbolException(
                    symbol, new Declined(SymbolError.Interrupted, $"Its first {outcomes.Count} commands were carried out"));
            }
        }

        // A wait that the caller asked for is no latency of ours.
        if (!submission.WaitForDelays)
            metrics.Acknowledgements.RecordSince(started);
        return outcomes;
    }

    /// <inheritdoc cref="ClusterFormat.RefusalOf"/>
    public string? RefusalOf(Request request) => format.RefusalOf(request);

    public async Task<OrderRecord?> FindOrderAsync(Symbol symbol, OrderName name, CancellationToken cancellation) =>
        (await AskAsync<OrderFound>(new FindOrder(symbol, name), mayRepeat: true, cancellation)).Order;

    public Task<OrdersListed> ListOrdersAsync(ListOrders which, CancellationToken cancellation) =>
        AskAsync<OrdersListed>(which, mayRepeat: true, cancellation);

    public async Task<BookImage> ReadBookAsync(
        Symbol symbol, Venue venue, bool withOrders, int depth, CancellationToken cancellation) =>
        (await AskAsync<BookRead>(new ReadBook(symbol, venue, withOrders, depth), mayRepeat: true, cancellation)).Book;

    public async Task<VenuesImage> ReadVenuesAsync(Symbol symbol, string? account, CancellationToken cancellation) =>
        (await AskAsync<VenuesRead>(new ReadVenues(symbol, account), mayRepeat: true, cancellation)).Image;

    public async Task<ConsolidatedQuotes> ReadQuotesAsync(Symbol symbol, CancellationToken cancellation) =>
        (await AskAsync<QuotesAsOf>(new ReadQuotes(symbol), mayRepeat: true, cancellation)).Quotes;

    public Task<RowsRead> ReadRowsAsync(Symbol symbol, long after, bool wait, CancellationToken cancellation) =>
        AskAsync<RowsRead>(new ReadRows(symbol, after, wait), mayRepeat: true, cancellation);

    /// <summary>Zero for a symbol that does not exist.</summary>
    public async Task<long> LastDurableAsync(Symbol symbol, CancellationToken cancellation)
    {
        try
        {
            return (await ReadRowsAsync(symbol, long.MaxValue - 1, wait: false, cancellation)).LastDurable;
        }
        catch (SymbolException error) when (error.Declined.Error == SymbolError.UnknownSymbol)
        {
            return 0;
        }
    }

    public async Task<FeedStart> ReadFeedAsync(Symbol symbol, long? after, CancellationToken cancellation) =>
        (await AskAsync<FeedRead>(new ReadFeed(symbol, after), mayRepeat: true, cancellation)).Start;

    // A message to a symbol on this node is never encoded, so what the other nodes could not be told is taken out of it here.
    private async Task<Submit> InStoredFormatAsync(Submit submit)
    {
        var writer = new ByteWriter { Limit = format.Allowed };
        WireSerializer.Messages.Write(writer, submit);
        if (!await format.TryRaiseAsync(writer.Format))
            throw new SymbolException(submit.Symbol, new Declined(SymbolError.NotReady));
        return writer.IsAbridged ? (Submit)WireSerializer.Messages.Read(new ByteReader(writer.Written.ToArray())) : submit;
    }

    // A caller that names its own event has sent copies before, and so must be the one to name a newer.
    private async Task<IReadOnlyList<Outcome>> SubmitPartAsync(Submit part, CancellationToken cancellation)
    {
        var (symbol, submission) = part;
        if (!submission.IsSafeToRepeat || submission.Since is not null)
            return (await AskAsync<Submitted>(part, submission.IsSafeToRepeat, cancellation)).Outcomes;

        var epoch = transport.Database.Epoch;
        var since = latestEvents.Of(symbol, epoch, Clock) ?? await LastDurableAsync(symbol, cancellation);
        for (var renewals = 0; ; renewals++)
        {
            try
            {
                var copy = new Submit(symbol, submission with { Since = since });
                var outcomes = (await AskAsync<Submitted>(copy, mayRepeat: true, cancellation)).Outcomes;
                latestEvents.Note(symbol, epoch, Math.Max(since, outcomes.Max(outcome => outcome.LastEvent)), Clock);
                return outcomes;
            }
            catch (SymbolException error) when (error.Declined.RenewFrom is { } newer)
            {
                // A lower number means that the database has lost events, and the copies already sent would become good again.
                latestEvents.Note(symbol, epoch, newer, Clock);
                if (newer < since || renewals == MostRenewals)
                    throw;
                since = newer;
            }
        }
    }

    private async Task<TAnswer> AskAsync<TAnswer>(SymbolMessage message, bool mayRepeat, CancellationToken cancellation)
    {
        if (!transport.IsMember)
            throw new SymbolException(message.Symbol, new Declined(SymbolError.NotReady));

        var attempts = new Attempts(message, mayRepeat);
        var (deadline, sendAgainAfter) = message is Submit { Submission.WaitForDelays: true } ? ForDelays : Usual;
        for (var started = Clock.GetTimestamp(); deadline - Clock.GetElapsedTime(started) is { Ticks: > 0 } left;)
        {
            var change = transport.NextChange;
            if (attempts.MaySend)
                attempts.Add(transport.AskAsync(message, left, cancellation));
            Task wait = attempts.MaySend
                ? Task.WhenAny([change, .. attempts.Unanswered]).WaitAsync(sendAgainAfter, Clock, cancellation)
                : Task.WhenAny(attempts.Unanswered);
            await wait.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            cancellation.ThrowIfCancellationRequested();
            if (attempts.TakeAnswer() is TAnswer answer)
                return answer;
            if (!transport.IsMember || attempts is { MaySend: false, Unanswered: [] })
                break;
            await Task.Delay(Pause, Clock, cancellation);
        }

        throw attempts.Unknown(otherwise: transport.Database.Trouble);
    }
}
