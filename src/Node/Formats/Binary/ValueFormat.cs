using System.Runtime.CompilerServices;

namespace Halftick.Node.Formats.Binary;

/// <summary>The engine's values as bytes. Each writer has its reader beneath it.</summary>
internal static class ValueFormat
{
    /// <summary>The name of that feature, for a refusal.</summary>
    public const string OutsideVenue = "OutsideVenue";

    // Where format 1 has an exchange. Its reader refuses this.
    private const int OutsideMark = -1;

    public static ByteWriter Member<T>(this ByteWriter w, T value)
        where T : struct, Enum
    {
        var number = Unsafe.BitCast<T, byte>(value);
        if (number >= Members<T>.InFirstFormat)
            w.Need(FormatVersion.OfMember(typeof(T), number), $"{value}");
        return w.Put((long)number);
    }

    public static ByteWriter OptionalMember<T>(this ByteWriter w, T? value)
        where T : struct, Enum => value is { } member ? w.Put(true).Member(member) : w.Put(false);

    public static ByteWriter Put(this ByteWriter w, Price price) => w.Put(price.Units);

    public static Price Price(this ByteReader r) => new(r.Long());

    public static ByteWriter Put(this ByteWriter w, Quantity quantity) => w.Put(quantity.Shares);

    public static Quantity Quantity(this ByteReader r) => r.Int();

    public static ByteWriter Put(this ByteWriter w, Money money) => w.Put(money.Units);

    public static Money Money(this ByteReader r) => new(r.Long());

    public static ByteWriter Put(this ByteWriter w, OrderId id) => w.Put(id.Value);

    public static OrderId OrderId(this ByteReader r) => new(r.Long());

    public static ByteWriter Put(this ByteWriter w, Exchange exchange) => w.Member(exchange);

    public static Exchange Exchange(this ByteReader r) => r.Member<Exchange>();

    public static ByteWriter Put(this ByteWriter w, Side side) => w.Member(side);

    public static Side Side(this ByteReader r) => r.Member<Side>();

    // 0 for none, 1 and an exchange, or 2 and an outside venue's name.
    public static ByteWriter Put(this ByteWriter w, Venue venue) =>
        !venue.Exists ? w.Put(0) : venue.Exchange is { } exchange ? w.Put(1).Put(exchange) : w.Put(2).Put(venue.ToString());

    public static Venue Venue(this ByteReader r) => r.Long() switch
    {
        0 => default(Venue),
        1 => r.Exchange(),
        _ => Engine.Venue.TryParse(r.Text(), out var venue) ? venue : throw new InvalidDataException("it holds a bad venue name"),
    };

    /// <summary>A venue in the place of what was only an exchange in format 1.</summary>
    public static ByteWriter PutBook(this ByteWriter w, Venue venue) =>
        venue.Exchange is { } exchange ? w.Put(exchange) : w.Need(2, OutsideVenue).Put(OutsideMark).Put(venue);

    public static Venue Book(this ByteReader r) => r.Skip(OutsideMark) ? r.Venue() : r.Exchange();

    /// <summary>Nothing unless there is an outside venue. An exchange must come next.</summary>
    public static ByteWriter PutOutside(this ByteWriter w, Venue outside) =>
        outside.Exists ? w.Need(2, OutsideVenue).Put(OutsideMark).Put(outside) : w;

    public static Venue Outside(this ByteReader r) => r.Skip(OutsideMark) ? r.Venue() : default;

    public static ByteWriter Put(this ByteWriter w, DarkShares shares) => w.Put(shares.Buy).Put(shares.Sell);

    public static DarkShares DarkShares(this ByteReader r) => new(r.Quantity(), r.Quantity());

    public static ByteWriter Put(this ByteWriter w, Symbol symbol) => w.Put(symbol.ToString());

    public static Symbol Symbol(this ByteReader r) =>
        Engine.Symbol.TryParse(r.Text(), out var symbol) ? symbol : throw new InvalidDataException("it holds a bad symbol");

    public static ByteWriter Put(this ByteWriter w, BidOffer prices) => w.Put(prices.Bid).Put(prices.Offer);

    public static BidOffer BidOffer(this ByteReader r) => new(r.Price(), r.Price());

    public static ByteWriter Put(this ByteWriter w, Quote quote) =>
        w.Put(quote.Bid.Price).Put(quote.Bid.Size).Put(quote.Offer.Price).Put(quote.Offer.Size);

    public static Quote Quote(this ByteReader r) => new(new QuoteSide(r.Price(), r.Quantity()), new QuoteSide(r.Price(), r.Quantity()));

    public static ByteWriter Put(this ByteWriter w, Position position) =>
        w.Put(position.Ranked).Put(position.Displayed).Put(position.Anchor);

    public static Position Position(this ByteReader r) => new(r.Price(), r.Price(), r.Price());

    public static ByteWriter Put(this ByteWriter w, in ExchangeProfile p) => w
        .Put(p.RemoveFee).Put(p.AddRebate).Put(p.TopFee).Put(p.TopRebate)
        .Put(p.SubDollarRemoveFeePpm).Put(p.SubDollarAddRebate).Put(p.SubDollarPostOnly).Put(p.Rpi);

    public static ExchangeProfile Profile(this ByteReader r) =>
        new(r.Money(), r.Money(), r.Money(), r.Money(), r.Int(), r.Money(), r.Bool(), r.Bool());

    public static ByteWriter Put(this ByteWriter w, in OrderTerms terms) => TermsFormat.Current.Write(w, terms);

    public static OrderTerms Terms(this ByteReader r) => TermsFormat.Current.Read(r);

    public static ByteWriter Put(this ByteWriter w, in LiveOrder o) => w.Put(o.Id).Put(o.Terms).PutOutside(o.Outside)
        .Put(o.Exchange).Member(o.Status).Put(o.Position).Put(o.Leaves).Put(o.Showing).Put(o.Filled);

    public static LiveOrder LiveOrder(this ByteReader r)
    {
        var (id, terms, outside) = (r.OrderId(), r.Terms(), r.Outside());
        return new(id, terms, r.Exchange(), r.Member<OrderStatus>(), r.Position(), r.Quantity(), r.Quantity(), r.Quantity())
        {
            Outside = outside,
        };
    }

    private static class Members<T>
    {
        public static readonly int InFirstFormat = FormatVersion.MembersInFirst(typeof(T));
    }
}
