using Halftick.Node.Formats.Binary;

namespace Halftick.Node.Trading.MarketData;

/// <summary>The updates that can be delayed, as they are stored while they wait.</summary>
internal static class UpdateFormat
{
    public static TaggedFormat<Update> Updates { get; } = new TaggedFormat<Update>()
        .Add<Added>(1, (w, u) => Put(w, u.Order), r => new(Order(r)), since: 2)
        .Add<Modified>(2, (w, u) => Put(w, u.Order).Put(u.Price), r => new(Order(r), r.Price()), since: 2)
        .Add<Reduced>(3, (w, u) => Put(w, u.Order).Put(u.By), r => new(Order(r), r.Quantity()), since: 2)
        .Add<Deleted>(4, (w, u) => Put(w, u.Order), r => new(Order(r)), since: 2)
        .Add<Executed>(
            5, (w, u) => Put(w, u.Order).Put(u.Price).Put(u.Quantity).Put(u.TradeId).Put(u.Home),
            r => new(Order(r), r.Price(), r.Quantity(), r.Long()) { Home = r.Venue() }, since: 2)
        .Add<HiddenTrade>(
            6, (w, u) => w.Put(u.Venue).Put(u.Price).Put(u.Quantity).Put(u.TradeId).Put(u.Home),
            r => new(r.Venue(), r.Price(), r.Quantity(), r.Long()) { Home = r.Venue() }, since: 2)
        .Add<QuoteTrade>(
            7, (w, u) => w.Put(u.Home).Put(u.Venue).Put(u.Price).Put(u.Quantity).Put(u.Quote).Put(u.TradeId),
            r => new(r.Venue(), r.Venue(), r.Price(), r.Quantity(), r.Quote(), r.Long()), since: 2)
        .Add<Quoted>(8, (w, u) => w.Put(u.Venue).Put(u.Quote), r => new(r.Venue(), r.Quote()), since: 2)
        .Add<OutageSet>(9, (w, u) => w.Put(u.Venue).Put(u.Outage), r => new(r.Venue(), r.Bool()), since: 2)
        .Add<RliSet>(10, (w, u) => w.Put(u.Exchange).Member(u.Sides), r => new(r.Exchange(), r.Member<RetailLiquidity>()), since: 2);

    private static ByteWriter Put(ByteWriter w, Displayed order) =>
        w.Put(order.Id).Put(order.Venue).Put(order.Side).Put(order.Price).Put(order.Quantity).Put(order.Marks.Stored);

    private static Displayed Order(ByteReader r) => new(r.Long(), r.Venue(), r.Side(), r.Price(), r.Quantity(), Marks.FromStored(r.Long()));
}
