using System.Collections;
using Halftick.Engine.Books;

namespace Halftick.Engine;

/// <summary>
/// The fewest facts that rebuild a market. Taking it only copies, so that trading barely pauses; the orders are sorted when it is read.
/// </summary>
internal sealed class MarketSnapshot : IReadOnlyCollection<IMarketEvent>
{
    private readonly List<IMarketEvent> settings;
    private readonly OrderCopies orders;
    private readonly List<IMarketEvent> routing = [];

    public MarketSnapshot(MarketState market, OrderCopies orders)
    {
        (settings, this.orders) = (SettingsOf(market), orders);
        var routed = orders.Finish();
        routed.Sort(Order.ById);
        routed.ForEach(AddFailuresAndCancels);
        foreach (var child in market.Routes.InFlight)
            routing.Add(child);
        routing.Add(new CountersRestored(market.LastOrder, market.LastEntry, market.Routes.LastHandoff, market.Routes.LastChild));
        Count = settings.Count + market.Orders.Count + routing.Count;
    }

    public int Count { get; }

    public IEnumerator<IMarketEvent> GetEnumerator()
    {
        foreach (var fact in settings)
            yield return fact;
        foreach (var fact in orders.OldestFirst())
            yield return fact;
        foreach (var fact in routing)
            yield return fact;
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static List<IMarketEvent> SettingsOf(MarketState market)
    {
        List<IMarketEvent> facts =
            [new ListingChanged(market.Listing), new HaltChanged(market.Halted), new HoldChanged(market.Routes.Held)];
        foreach (var book in market.Books)
        {
            facts.Add(new ProfileChanged(book.Exchange, book.Profile));
            facts.Add(new OutageChanged(book.Exchange, book.InOutage));
            facts.Add(new RetailLiquidityChanged(book.Exchange, book.RetailLiquidity));
            if (book.IsRejecting)
                facts.Add(new RejectingChanged(book.Exchange, true));
        }

        foreach (var venue in market.Outside.All)
            AddSettings(facts, venue);
        foreach (var (venue, conduct) in market.Routes.Conduct)
            facts.Add(new ConductChanged(venue, conduct));
        return facts;
    }

    // Each venue has at least one, which keeps them in their order.
    private static void AddSettings(List<IMarketEvent> facts, OutsideVenue venue)
    {
        if (venue.HasQuoted)
            facts.Add(new QuoteChanged(venue.Name, venue.Quote));
        if (!venue.HasQuoted || venue.Dark != default)
            facts.Add(new DarkChanged(venue.Name, venue.Dark));
        if (venue.HasBook && venue.Book.Profile != ExchangeProfile.OfOutsideVenue)
            facts.Add(new ProfileChanged(default, venue.Book.Profile) { Outside = venue.Name });
        if (venue.InOutage)
            facts.Add(new OutageChanged(default, true) { Outside = venue.Name });
        if (venue.IsRejecting)
            facts.Add(new RejectingChanged(venue.Name, true));
    }

    private void AddFailuresAndCancels(Order order)
    {
        foreach (var venue in order.Route!.FailedVenues)
            routing.Add(new FailureRestored(order.Id, venue));
        foreach (var venue in order.Route.ProbedVenues)
            routing.Add(new ProbeRestored(order.Id, venue));
        if (order.Route.DeferredCancel is { } cause)
            routing.Add(new CancelDeferred(order.Id, order.Exchange, cause));
        if (order.Route.Expired)
            routing.Add(new CancelDeferred(order.Id, order.Exchange, CancelCause.Expired));
    }
}
