using Halftick.Node.Tests.Properties.Reference;
using Halftick.Router;

namespace Halftick.Node.Tests.Properties;

public sealed class ReferenceTests
{
    public const int Commands = 40_000;

    [Fact]
    public void The_reference_market_gives_the_same_events_queues_and_quotes() => Trial.Holds(Agrees, Commands);

    private static void Agrees(Story story)
    {
        var (market, reference) = (new Market(), new ReferenceMarket());
        var (expected, actual) = (new Facts(), new Facts());
        foreach (var (command, now) in story.Commands(market))
        {
            Trial.Same(expected.Of(reference.Execute(command, now)), actual.Of(market.ExecuteAndRoute(command, now)), "The events");
            Trial.Same(reference.ProtectedQuotes(), market.ProtectedQuotes(), "The protected quotes");
            Assert.Equal(reference.NextLanding, market.NextLanding);
            Assert.Equal(reference.Venues.Where(venue => venue.Exchange is null), market.OutsideVenues());
            foreach (var (venue, side) in reference.Venues.SelectMany(venue => new[] { (venue, Side.Buy), (venue, Side.Sell) }))
            {
                var book = market.BookAt(venue);
                Assert.Equal(reference.OwnTraders(venue), (book.OwnQuote, book.Dark));
                Trial.Same(
                    reference.Orders(venue, side).Select(o => (o.Id, o.Ranked, o.Displayed, o.Leaves, o.Showing, o.Filled)),
                    book.Orders(side).Select(o => (o.Id, o.Position.Ranked, o.Position.Displayed, o.Leaves, o.Showing, o.Filled)),
                    "The queues");
            }
        }
    }

    /// <summary>
    /// Leaves out what the rulebook does not speak of: explanations, anchors, and a repricing that changes only an anchor.
    /// </summary>
    private sealed class Facts
    {
        private readonly Dictionary<OrderId, Position> positions = [];

        public List<IMarketEvent> Of(IEnumerable<IMarketEvent> events) => [.. events.Select(Plain).OfType<IMarketEvent>()];

        private IMarketEvent? Plain(IMarketEvent fact) => fact switch
        {
            TakeDeclined => null,
            OrderPlaced placed => placed with { Position = Keep(placed.Order, placed.Position) },
            OrderRepriced moved when positions[moved.Order] == moved.Position with { Anchor = default } => null,
            OrderRepriced moved => moved with { Position = Keep(moved.Order, moved.Position) },
            _ => fact,
        };

        private Position Keep(OrderId order, Position position) => positions[order] = position with { Anchor = default };
    }
}
