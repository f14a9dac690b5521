using Halftick.Node.Gateways.Feeds;
using Halftick.Node.Trading.MarketData;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// One symbol of one request: its quotes as they are now, and as the client last had them. However many updates come between two
/// messages, the second is only the difference. The feed's thread gives it updates, and the session's takes messages.
/// </summary>
internal sealed class TopOfBook(MarketDataRequest request)
{
    /// <summary>Trades cannot be merged, so only the latest wait for a slow client.</summary>
    public const int MostTradesWaiting = 1_000;

    private const int MostTradesInMessage = 100;

    private readonly Lock gate = new();
    private readonly OrderedDictionary<(Venue Venue, Side Side), Line> lines = [];
    private readonly Queue<Print> trades = [];
    private long tradesLeftOut;
    private bool isHalted, wasHalted, hasSent, isDue;

    /// <summary>True if a message has now fallen due. It stays due until <see cref="Take"/> says otherwise.</summary>
    /// <param name="published">The first is the image.</param>
    public bool Follow(Published published)
    {
        lock (gate)
        {
            var update = published.Update;
            Timestamp? time = update is Image ? null : update.Time;
            var hasNews = update is Image or HaltSet;
            isHalted = update switch { Image image => image.Halted, HaltSet halt => halt.Halted, _ => isHalted };
            if (published.Nbbo is { } nbbo)
                hasNews |= Set(default, nbbo, time);
            foreach (var (venue, quote) in published.Quotes)
                hasNews |= Set(venue, quote, time);
            if (request.WantsTrades && (update is Image { Tape: [.., var last] } ? last : update.AsPrint()) is { } trade)
            {
                tradesLeftOut += trades.Count == MostTradesWaiting && trades.TryDequeue(out _) ? 1 : 0;
                trades.Enqueue(trade);
                hasNews = true;
            }

            return hasNews && !isDue && (isDue = true);
        }
    }

    /// <summary>Null if all that changed has changed back.</summary>
    /// <param name="isStillDue">More trades are waiting.</param>
    public Refresh? Take(out bool isStillDue)
    {
        lock (gate)
        {
            var isFull = !hasSent || !request.IsIncremental;
            var (quotes, hasNews) = (new List<(EntryAction, QuoteEntry)>(), !hasSent || trades.Count > 0);
            foreach (var ((venue, side), line) in lines)
            {
                var (exists, existed) = (line.Now.Price.Exists, line.Sent.Price.Exists);
                var isChanged = line.Now != line.Sent || (exists && isHalted != wasHalted);
                if (isFull ? exists : isChanged)
                {
                    var action = !exists ? EntryAction.Delete : existed ? EntryAction.Change : EntryAction.New;
                    quotes.Add((action, new QuoteEntry(venue, side, line.Now, isHalted) { Time = line.Time }));
                }

                (hasNews, line.Sent) = (hasNews || isChanged, line.Now);
            }

            var prints = new Print[Math.Min(trades.Count, MostTradesInMessage)];
            for (var index = 0; index < prints.Length; index++)
                prints[index] = trades.Dequeue();
            var refresh = hasNews ? new Refresh(isFull, quotes, prints, tradesLeftOut) : null;
            (hasSent, wasHalted, tradesLeftOut) = (true, isHalted, 0);
            isStillDue = isDue = trades.Count > 0;
            return refresh;
        }
    }

    private bool Set(Venue venue, Quote quote, Timestamp? time)
    {
        var isChanged = false;
        foreach (var side in request.Sides)
        {
            if (!lines.TryGetValue((venue, side), out var line))
                lines.Add((venue, side), line = new Line());
            if (line.Now != quote[side])
                (line.Now, line.Time, isChanged) = (quote[side], time, true);
        }

        return isChanged;
    }

    private sealed class Line
    {
        public QuoteSide Now { get; set; }

        public QuoteSide Sent { get; set; }

        public Timestamp? Time { get; set; }
    }
}
