using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Gateways.Feeds;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.MarketData;

namespace Halftick.Node.Tests.Trading.MarketData;

/// <summary>A subscriber with no node: it starts where a desk says, and is handed the journal.</summary>
internal sealed class Listener
{
    private readonly Publisher publisher;
    private readonly PublicMarket market;
    private readonly Dictionary<PitchFeed, PitchBooks> pitch = Venue.Exchanges.ToDictionary(
        exchange => new PitchFeed(exchange), exchange => new PitchBooks(exchange.Name()));

    public Listener(FeedStart start)
    {
        publisher = new Publisher(PublisherState.FromBytes(start.State.Value), Hear);
        market = new PublicMarket(publisher.State.ToImage());
        Books.Apply(JsonElement.Parse(new SharedImage(publisher.State.ToImage()).Snapshot(Sample.Abc, withOrders: true)));
        SendPitch(publisher.State.ToImage());
    }

    public JsonBooks Books { get; } = new();

    public IEnumerable<PitchBooks> Pitch => pitch.Values;

    /// <summary>The protected quotes that are not empty.</summary>
    public IEnumerable<VenueQuote> Quotes => market.Quotes.Venues.Where(venue => venue.Quote != default);

    public List<Update> Updates { get; } = [];

    public List<JsonElement> Messages { get; } = [];

    public void Follow(IEnumerable<JournalEntry> journal)
    {
        foreach (var entry in journal.Where(entry => entry.Number > publisher.State.LastEntry))
            publisher.Follow(entry);
    }

    /// <summary>What it has made of the updates is what the other has made of a snapshot.</summary>
    public void AssertAgreesWith(Listener joiner)
    {
        Assert.Equal((Books.Number, Books.Nbbo, Books.Depth), (joiner.Books.Number, joiner.Books.Nbbo, joiner.Books.Depth));
        Assert.Equal(Books.Orders, joiner.Books.Orders);
        Assert.Equal(Books.Tape.TakeLast(Publisher.TapeLength), joiner.Books.Tape);
        Assert.Equal(
            ShownOrder.Depth(Pitch.SelectMany(books => books.Orders("ABC"))),
            ShownOrder.Depth(joiner.Pitch.SelectMany(books => books.Orders("ABC"))));
        Assert.Equal(Quotes.ToHashSet(), joiner.Quotes.ToHashSet());

        var arrivals = Updates.Where(update => update is Added or Modified).Select(update => ((OrderUpdate)update).Order.Id).ToList();
        foreach (var book in joiner.publisher.State.ToImage().Orders.GroupBy(order => order.Venue, order => order.Id))
            Assert.Equal(book.OrderBy(id => arrivals.LastIndexOf(id)), book);
    }

    private void Hear(Update update)
    {
        Updates.Add(update);
        Messages.Add(JsonElement.Parse(Published.In(market, update).Json));
        Books.Apply(Messages[^1]);
        SendPitch(update);
    }

    private void SendPitch(Update update)
    {
        foreach (var (feed, books) in pitch)
        {
            feed.Add(Sample.Abc, update);
            while (feed.HasMore)
                feed.AddMore();
            books.Apply(feed.Units.Take());
        }
    }
}
