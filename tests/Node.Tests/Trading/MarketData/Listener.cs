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

    public List<Update> Updates { get; } = [];

    public List<JsonElement> Messages { get; } = [];

    public void Follow(IEnumerable<JournalEntry> journal)
    {
        foreach (var entry in journal.Where(entry => entry.Number > publisher.State.LastEntry))
            publisher.Follow(entry);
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
