using CsCheck;
using Halftick.Node.Tests.Properties.Reference;

namespace Halftick.Node.Tests.Properties;

/// <summary>
/// Makes stories. Each has a character of its own: a few neighbouring prices, some of the exchanges, and instructions that are common, rare
/// or absent. An even mix of everything would seldom bring together the four or five orders that a corner needs.
/// </summary>
internal sealed class StoryGenerator
{
    // The bits that have traits written for them below. Any other gets a plain one.
    private const Instructions Tailored = Instructions.Hidden | Instructions.PostOnly | Instructions.Iso | Instructions.MinimumEach
        | Instructions.NoLock | Instructions.Multiple | Instructions.Rpi | Instructions.RetailPriority | Instructions.NoRetailMark
        | Instructions.SuperAggressive;

    /// <summary>No symbol knows this venue until it has a quote or dark shares.</summary>
    public static readonly Venue Pool = Venue.Parse("POOL");

    private static readonly Gen<Venue> OutsideVenue =
        Gen.Frequency((4, Venue.Parse("NYSE")), (1, Venue.Parse("ARCA")), (1, Venue.Parse("IEX")), (2, Pool));
    private static readonly Gen<Venue> AnyVenue = Gen.OneOf(Gen.Enum<Exchange>().Select(e => (Venue)e), OutsideVenue);

    private readonly Listing listing;
    private readonly Price[] prices;
    private readonly Gen<Exchange> exchange;
    private readonly Gen<Quantity> shares;
    private readonly Theme theme;
    private readonly int[] zest;
    private readonly Floor emptyMarket;

    private StoryGenerator(Listing listing, Price centre, int reach, Exchange[] exchanges, Theme theme, int[] zest)
    {
        (this.listing, this.theme, this.zest, exchange) = (listing, theme, zest, Gen.OneOf(exchanges));
        prices = [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(ticks => Step(centre, ticks)).Where(price => price.IsInRange)];
        var lot = listing.RoundLot.Shares;
        shares = Gen.Frequency((30, Gen.Int[1, 5].Select(lots => lots * lot)), (15, Gen.Int[1, 25].Select(n => n * 10)),
            (4, Gen.Int[1, 300]), (1, Gen.Const(40 * lot)))
            .Select(count => new Quantity(count));
        emptyMarket = new Floor { Listing = listing, Dark = { [Pool] = default } };
        emptyMarket.Profiles.Keys.ToList().ForEach(book => emptyMarket.Profiles[book] = ExchangeProfile.Standard(Exchange.Edgx));
    }

    private enum Theme
    {
        None,
        Locks,
        Routing,
        Retail,
        Sizes,
        Outside,
        Options,
    }

    public static Gen<Story> Stories(int shortest, int longest) =>
        from tick in Gen.Frequency((3, 100), (1, 50))
        from lot in Gen.Frequency((5, 100), (1, 40))
        from centre in Gen.Frequency((9, 10m), (5, 1m), (1, 1.02m), (5, 0.5m), (2, 0.0002m), (1, 999_999.98m))
        from reach in Gen.Int[2, 5]
        from exchanges in Gen.Frequency(
            (2, Gen.Const<Exchange[]>([Exchange.Edgx])), (2, Gen.Enum<Exchange>().Array[1, 2]), (4, Gen.Const(Enum.GetValues<Exchange>())))
        from theme in Gen.Enum<Theme>()
        from zest in Gen.Frequency((6, 0), (7, 8), (5, 35), (2, 70)).Array[Traits.Count + 10]
        from story in new StoryGenerator(new(new Price(tick), lot), Price.FromDollars(centre), reach, exchanges, theme, zest)
            .Story(shortest, longest)
        select story;

    private Gen<Price> AnyPrice => Gen.OneOf(prices);

    private Gen<Venue> UsedVenue => Gen.Frequency((2, exchange.Select(book => (Venue)book)), (1, OutsideVenue));

    // How many times in a hundred something happens: often if it belongs to the story's theme, and otherwise as the dice fell.
    private int Zest(Index what, Theme belongsTo) => theme == Theme.None ? zest[what] : theme == belongsTo ? 50 : zest[what] / 2;

    private Price Step(Price from, int ticks) => ticks == 0 ? from
        : Step(listing.TickAhead(ticks > 0 ? Side.Buy : Side.Sell, from), ticks - Math.Sign(ticks));

    private Gen<Story> Story(int shortest, int longest) =>
        from profiles in Profile().Array[0, 5]
        from quote in Quote()
        from lines in Gen.Select(Command(), Gen.Bool, (command, hurried) => new Line(command, hurried)).Array[shortest, longest]
        from rebuildEvery in Gen.Int[1, 12]
        from snapshotEvery in Gen.OneOf(Gen.Int[1, 12], Gen.Int[13, 300])
        select new Story([new(new SetListing(listing)), .. profiles.Select(p => new Line(p)), new(quote), .. Numbered(lines)], rebuildEvery,
            snapshotEvery);

    // A generated id counts back from the next new order, so that cancels and replaces mostly name live orders.
    private static IEnumerable<Line> Numbered(Line[] lines)
    {
        var next = 1;
        OrderId Back(OrderId count) => new(Math.Max(1, next - count.Value));
        foreach (var line in lines)
        {
            yield return line with
            {
                Command = line.Command switch
                {
                    NewOrder order => order with { Id = order.Id.Exists ? Back(order.Id) : new OrderId(next++) },
                    CancelOrder cancel => cancel with { Id = Back(cancel.Id) },
                    ReplaceOrder replace => replace with { Id = Back(replace.Id) },
                    var other => other,
                },
            };
        }
    }

    private Gen<ICommand> Command()
    {
        var recent = Gen.Frequency((4, Gen.Long[1, 4]), (3, Gen.Long[0, 20])).Select(back => new OrderId(back));
        var mostlyNot = Gen.Frequency((3, false), (1, true));
        var whyCancelled = Gen.Frequency((8, CancelCause.Requested), (1, CancelCause.Disconnected), (1, CancelCause.ReplaceRejected));
        var newShow = Gen.Frequency((6, Gen.Const<Quantity>(0)), (1, Gen.Const(listing.RoundLot)), (1, shares));
        return Gen.Frequency<ICommand>(
            (300, Terms().Select(terms => (ICommand)new NewOrder(OrderId.None, terms, FromRetailMember: true))),
            (1, Gen.Select(recent, Terms(), (id, terms) => (ICommand)new NewOrder(id, terms, FromRetailMember: true))),
            (40, Gen.Select(recent, whyCancelled, (id, cause) => (ICommand)new CancelOrder(id) { Cause = cause })),
            (40, Gen.Select(recent, shares, Gen.OneOf(AnyPrice, Gen.Const(Price.None)), newShow,
                (id, total, limit, show) => (ICommand)new ReplaceOrder(id, total, limit) { Show = show })),
            (20 + (3 * zest[^1]), Quote()),
            (zest[^2] / 2, mostlyNot.Select(halted => (ICommand)new SetHalted(halted))),
            (zest[^3] / 2, Gen.Select(UsedVenue, mostlyNot, (venue, outage) =>
                (ICommand)new SetOutage(venue.Exchange ?? default, outage) { Outside = venue.Outside })),
            (zest[^9] / 4, Gen.Select(UsedVenue, Gen.Bool, (venue, rejecting) => (ICommand)new SetRejecting(venue, rejecting))),
            (theme is Theme.Outside or Theme.Options ? 30 : zest[^10] / 2, Dark()),
            (Zest(^4, Theme.Routing) / 2, Gen.Bool.Select(held => (ICommand)new SetHold(held))),
            (Zest(^5, Theme.Routing) / 2, Conduct()),
            (zest[^6] / 8, Gen.Const<ICommand>(default(CloseMarket))),
            (zest[^7] / 8, Profile()));
    }

    private Gen<ICommand> Quote()
    {
        var size = Gen.Frequency((6, Gen.Const(listing.RoundLot)), (3, shares));
        var present = Gen.Frequency((12, true), (1, false));
        return from venue in Gen.Frequency((3, Gen.Const(Venue.Parse("NYSE"))), (zest[^8] / 8, OutsideVenue))
               from pair in AnyPrice.Array[2].Select(two => two.OrderBy(price => price.Units).ToArray())
               from bid in Gen.Select(present, size, (has, count) => has ? new QuoteSide(pair[0], count) : default)
               from offer in Gen.Select(present, size, (has, count) => has ? new QuoteSide(pair[1], count) : default)
               select (ICommand)new SetQuote(venue, new Quote(bid, offer));
    }

    private Gen<ICommand> Dark() => Gen.Select(OutsideVenue, Gen.Frequency((3, shares), (1, Gen.Const<Quantity>(0))).Array[2],
        (venue, sides) => (ICommand)new SetDark(venue, new DarkShares(sides[0], sides[1])));

    private static Gen<ICommand> Conduct() =>
        Gen.Select(AnyVenue, Gen.OneOf(0, 1, 3, 10), Gen.OneOf(0, 1, 3), Gen.OneOf(0, 30, 100), (venue, delay, rejects, most) =>
            (ICommand)new SetConduct(venue, venue.Exchange is null
                ? new VenueConduct(delay, rejects, most) : new VenueConduct(delay, 0, 0)));

    private Gen<ICommand> Profile() =>
        Gen.Select(UsedVenue, Gen.Enum<Exchange>(), Gen.Bool, Gen.Frequency((5, true), (1, false)), Gen.Int[0, 3],
            (venue, like, proposal, rpi, fees) =>
        {
            var isExchange = venue.Exchange is not null;
            var profile = ExchangeProfile.Standard(like) with { SubDollarPostOnly = proposal && isExchange, Rpi = rpi && isExchange };
            var cheap = profile with { TopRebate = Money.FromDollars(0.002m), SubDollarRemoveFeePpm = 200, SubDollarAddRebate = default };
            return (ICommand)new SetProfile(venue.Exchange ?? default, fees == 0 ? cheap : profile) { Outside = venue.Outside };
        });

    private Gen<OrderTerms> Terms()
    {
        var plain = from side in Gen.Enum<Side>()
                    from pair in AnyPrice.Array[1, 2]
                    from terms in Gen.Select(
                        exchange, shares, (book, count) => new OrderTerms(book, side, count, side.Cap(pair[0], pair[^1])))
                    select terms;

        // An instruction that would make the order invalid is nearly always left off.
        return Gen.Select(plain, Draws.Array[Traits.Count], Gen.Int[0, 39], (terms, draws, sloppy) => Traits.Index()
            .Where(trait => draws[trait.Index].Percentile < Zest(trait.Index, trait.Item.Theme))
            .Aggregate(terms, (before, trait) =>
                trait.Item.Add(before, draws[trait.Index]) is var after && (sloppy == 0 || IsValid(after)) ? after : before));
    }

    private bool IsValid(OrderTerms terms) => emptyMarket.Check(new NewOrder(new OrderId(1), terms, FromRetailMember: true)) == Fault.None;

    private Gen<Draw> Draws => Gen.Select(
        Gen.Int[0, 99], Gen.Int[0, 179], shares, AnyVenue, OutsideVenue, (percentile, pick, count, venue, outside) =>
            new Draw(percentile, pick, count, venue, outside, listing.RoundLot));

    private static List<(Theme Theme, Func<OrderTerms, Draw, OrderTerms> Add)> Traits { get; } =
    [
        (Theme.Outside, (t, d) =>
            t with { Exchange = default, Outside = d.Outside, Instructions = d.Of(default, default, Instructions.Hidden) }),
        (Theme.Retail, (t, d) => With(t, Instructions.Rpi) with
        {
            Limit = t.Limit.Units is > 10_000 and < 1_000_000 ? t.Limit + new Price(10 * ((d.Pick % 9) - 4)) : t.Limit,
        }),
        (Theme.Routing, (t, d) => t with { Route = d.Of(RouteStrategy.Best, RouteStrategy.Best, RouteStrategy.Sweep) }),
        (Theme.Options, (t, d) => t with { Route = d.Of(RouteStrategy.Rout, RouteStrategy.Rouz, RouteStrategy.Allb) }),
        (default, (t, d) => t with { Route = d.Of(RouteStrategy.Directed, RouteStrategy.PostAway), Destination = d.Venue }),
        (default, (t, _) => t.Route == RouteStrategy.Directed ? With(t, Instructions.Iso) : t),
        (Theme.Options, (t, d) => With(t, Instructions.SuperAggressive) with
        {
            Route = t.Route == RouteStrategy.BookOnly ? d.Of(RouteStrategy.Best, RouteStrategy.BookOnly) : t.Route,
        }),
        (default, (t, d) => t with { Peg = d.Of(Peg.Mid, Peg.Mid, Peg.MidInside) }),
        (default, (t, d) => t with { Peg = d.Of(Peg.Primary, Peg.Market), Offset = new Price(d.Offset(t)) }),
        (default, (t, d) => t with { Limit = t.Peg != Peg.None || d.Pick % 4 == 0 ? Price.None : t.Limit }),
        (Theme.Retail, (t, d) => t with { Retail = d.Of(Retail.Type1, Retail.Type2), TimeInForce = d.Of(TimeInForce.Ioc, default) }),
        (default, (t, _) => With(t, Instructions.RetailPriority)),
        (default, (t, _) => t.IsRetail ? With(t, Instructions.NoRetailMark) : t),
        (Theme.Locks, (t, _) => With(t, Instructions.Hidden)),
        (Theme.Locks, (t, _) => With(t, Instructions.PostOnly)),
        (Theme.Routing, (t, d) => t with { TimeInForce = d.Of(TimeInForce.Ioc, TimeInForce.Ioc, TimeInForce.Fok) }),
        (default, (t, _) => With(t, Instructions.Iso)),
        (Theme.Sizes, (t, d) => t with { Show = d.Lot + d.Of(0, 0, 0, 50, 100), Quantity = d.Lot + d.Of(20, d.Shares) }),
        (Theme.Sizes, (t, d) => d.Minimum(t with { TimeInForce = t.IsHidden ? t.TimeInForce : TimeInForce.Ioc })),
        (default, (t, d) => d.Minimum(With(t, Instructions.Hidden)) with { Slide = d.Of(t.Slide, t.Slide, Slide.Off) }),
        (default, (t, _) => t.Peg == Peg.None ? t : With(t, Instructions.NoLock)),
        (default, (t, d) => t with { Slide = d.Of(Slide.LockOnly, Slide.Adjust, Slide.Adjust, Slide.Off) }),
        (default, (t, _) => With(t, Instructions.Multiple)),
        (Theme.Sizes, (t, d) => t with { SelfTrade = (SelfTradePrevention)(1 + (d.Pick % 5)), User = new UserId(d.Of(1, 1, 1, 2)) }),
        (Theme.Sizes, (t, d) => t with { SelfTrade = d.Of(SelfTradePrevention.Decrement, SelfTradePrevention.Oldest), User = new(1) }),
        (default, (t, _) => t with { Limit = t.Limit.Units is > 10_000 and < 1_000_000 ? t.Limit + new Price(5) : t.Limit }),
        .. Enum.GetValues<Instructions>().Where(bit => !Tailored.HasFlag(bit)).Select(PlainTrait),
    ];

    private static (Theme, Func<OrderTerms, Draw, OrderTerms>) PlainTrait(Instructions bit) => (default, (t, _) => With(t, bit));

    private static OrderTerms With(OrderTerms terms, Instructions more) => terms with { Instructions = terms.Instructions | more };

    /// <summary>The random values that decide whether an order has one trait, and in what form.</summary>
    private sealed record Draw(int Percentile, int Pick, Quantity Shares, Venue Venue, Venue Outside, Quantity Lot)
    {
        public OrderTerms Minimum(OrderTerms terms) => With(terms, Of(default, Instructions.MinimumEach)) with { Minimum = Shares };

        public T Of<T>(params T[] choices) => choices[Pick % choices.Length];

        public long Offset(OrderTerms terms) => terms.Has(Instructions.Rpi)
            ? terms.Side.Improve(Price.None, new Price(10 * (1 + (Pick / 2 % 12)))).Units
            : new long[] { 0, 0, 0, 1, -1, 2, -3, 30, -70, 100, -100, 200, -200, 50, -6_000 }[Pick / 2 % 15];
    }
}
