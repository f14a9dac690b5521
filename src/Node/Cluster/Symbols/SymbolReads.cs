using Akka.Actor;
using Halftick.Node.Trading;
using Halftick.Node.Trading.MarketData;
using Halftick.Node.Trading.Orders;
using Halftick.Router;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>Answers the messages that only read a symbol, each once all that it shows is durable.</summary>
internal sealed class SymbolReads(Outbox outbox, RecentRows recent, IActorRef self, IActorRef nbbo, int mostWaiting)
{
    private const int MostFeedsToEncode = 64;

    private Task encodingFeeds = Task.CompletedTask;
    private int feedsToEncode;
    private (long AsOf, int Records) waiting;

    public bool IsIdle => feedsToEncode == 0;

    /// <summary>The orders and prices in the answers that wait for a write.</summary>
    public int WaitingRecords => waiting.AsOf > outbox.Durable ? waiting.Records : 0;

    public void Answer(Desk desk, SymbolMessage message, IActorRef reader)
    {
        switch (message)
        {
            case ReadRows read: recent.Read(read, reader); break;
            case var _ when outbox.Count >= mostWaiting:
            case ReadFeed when feedsToEncode >= MostFeedsToEncode:
                reader.Tell(new Declined(SymbolError.Busy), self);
                break;
            case FindOrder find: Reply(new OrderFound(desk.Find(find.Name))); break;
            case ListOrders list:
                var (orders, stoppedAt) = desk.Orders(list.Account, list.Statuses ?? Statuses.Open, list.Before, list.Limit, list.ClOrdId);
                Reply(new OrdersListed(orders) { StoppedAt = stoppedAt });
                break;
            case ReadBook read: Reply(new BookRead(BookImage.Of(desk, read.Venue, read.WithOrders, read.Depth))); break;
            case ReadVenues read: Reply(new VenuesRead(VenuesImage.Of(desk, read.Account))); break;
            case ReadFeed read: EncodeAside(desk.Feed.StartFor(read.After), reader); break;
            case ReadQuotes: outbox.Send(desk.LastNumber, nbbo, new GetDurableQuotes(), from: reader, asker: reader); break;
            case Wake wake: outbox.Send(desk.LastNumber, reader, new Awake(wake.Symbol), from: nbbo); break;
        }

        void Reply(object answer)
        {
            // The count starts again when the first of them has gone, or under a steady load it would never fall.
            var records = answer switch { BookRead read => read.Book.Records, OrdersListed listed => listed.Orders.Count, _ => 0 };
            waiting = (WaitingRecords > 0 ? waiting.AsOf : desk.LastNumber, WaitingRecords + records);
            outbox.Send(desk.LastNumber, reader, answer);
        }
    }

    /// <summary>Call it with each <see cref="FeedRead"/> that the symbol is sent.</summary>
    public void SendFeed(Desk desk, FeedRead encoded, IActorRef reader)
    {
        feedsToEncode--;
        outbox.Send(desk.LastNumber, reader, encoded);
    }

    // A deep book's encoding must hold up neither the symbol nor the link to the subscriber's node, which carries heartbeats too.
    private void EncodeAside(FeedStart start, IActorRef reader)
    {
        feedsToEncode++;
        encodingFeeds = encodingFeeds
            .ContinueWith(_ => start.State.Value, TaskScheduler.Default)
            .PipeTo(self, reader, _ => new FeedRead(start));
    }
}
