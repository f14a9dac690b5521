using static Halftick.Engine.Instructions;
using static Halftick.Engine.Tests.Trader;

namespace Halftick.Engine.Tests;

public sealed class RejectionTests
{
    private static readonly OrderTerms Plain = Buy(100, 10m), AtMarket = Buy(100, 0);
    private static readonly OrderTerms RpiPrimary = Plain.With(Rpi) with { Peg = Peg.Primary };
    private static readonly ExchangeProfile Profile = ExchangeProfile.Standard(Exchange.Edgx);
    private static readonly ICommand Resting = new NewOrder(Id(1), Plain);

    // The last command of each story has the fault.
    private static readonly Dictionary<Fault, ICommand[][]> Stories = new()
    {
        [Fault.Halted] = [[new SetHalted(true), Order(Buy(0, 10.001m))], [Resting, new SetHalted(true), new ReplaceOrder(Id(1), 50)]],
        [Fault.Unavailable] =
            After([Resting, new SetOutage(Exchange.Edgx, true)], Order(Plain), new CancelOrder(Id(1)), new ReplaceOrder(Id(1), 50)),
        [Fault.DuplicateId] = [[Resting, Resting]],
        [Fault.TooLate] =
            After([Resting, new CancelOrder(Id(1)), new SetHalted(true)], new CancelOrder(Id(1)), new ReplaceOrder(Id(1), 50)),
        [Fault.UnknownOrder] = After([Resting], new CancelOrder(Id(2)), new CancelOrder(OrderId.None), new ReplaceOrder(Id(-1), 50)),
        [Fault.BeingRouted] = [[NyseQuote(9m, 10m), Order(Plain.Routed()), new ReplaceOrder(Id(9), 50)]],
        [Fault.NoRetailProgram] = Orders(
            Buy(100, 10m, Exchange.Bzx).With(Rpi), Buy(100, 10m, Exchange.Byx).With(RetailPriority),
            Buy(100, 10m, Exchange.Edga).Ioc() with { Retail = Retail.Type1 }),
        [Fault.NotRetailMember] =
            After([], new NewOrder(Id(1), Plain with { Retail = Retail.Type2 }), new NewOrder(Id(1), Plain.With(RetailPriority))),
        [Fault.UnknownInstruction] =
        [
            .. Orders(Plain with { Exchange = (Exchange)4 }, Plain with { Side = (Side)2 }, Plain with { Peg = (Peg)9 },
                Plain.With((Instructions)0x8000)),
            .. After([], default(SetQuote), default(SetConduct), new SetOutage((Exchange)4, true), new SetProfile((Exchange)4, Profile)),
        ],
        [Fault.QuantityOutOfRange] =
            [.. Orders(Buy(0, 10m), Buy(1_000_000, 10m)),
                .. After([Resting], new ReplaceOrder(Id(1), -1), new ReplaceOrder(Id(1), 1_000_000))],
        [Fault.PriceOutOfRange] = [.. Orders(Buy(100, -1m), Buy(100, 1_000_000m)), [NyseQuote(-1m, 10m)]],
        [Fault.OffTick] =
            [.. Orders(Buy(100, 1.005m), Buy(100, 10.0005m).With(Rpi)), [NyseQuote(9m, 10.001m)],
                [Resting, new ReplaceOrder(Id(1), 100, P(10.001m))]],
        [Fault.PostOnlyMustRest] =
            Orders(Plain.With(PostOnly).Ioc(), Plain.With(PostOnly) with { TimeInForce = TimeInForce.Fok }, AtMarket.With(PostOnly)),
        [Fault.RouteConflict] = Orders(
            Plain.Routed().With(PostOnly), Plain.Routed().With(Iso), Plain.Routed() with { TimeInForce = TimeInForce.Fok },
            Plain.Routed().Ioc() with { Minimum = 100 }, Plain.Routed() with { Peg = Peg.Mid }),
        [Fault.IsoNeedsLimit] = Orders(AtMarket.With(Iso), Plain.With(Iso) with { Peg = Peg.Mid }),
        [Fault.MinimumNeedsHidden] = Orders(Plain with { Minimum = 100 }),
        [Fault.MinimumOutOfRange] = Orders(Plain.Ioc() with { Minimum = -1 }, Plain.Ioc() with { Minimum = 1_000_000 }),
        [Fault.ShowOnHidden] =
            Orders(Plain.With(Hidden) with { Show = 100 }, Plain with { Peg = Peg.Mid, Show = 100 }, Plain.With(Rpi) with { Show = 100 }),
        [Fault.ShowOutOfRange] = Orders(Plain with { Show = 99 }, Plain with { Show = 1_000_000 }),
        [Fault.OffsetNeedsPeg] = Orders(Plain with { Offset = P(0.01m) }, Plain with { Peg = Peg.Mid, Offset = P(0.01m) }),
        [Fault.OffsetOutOfRange] =
            Orders(Plain with { Peg = Peg.Market, Offset = P(-1_000_000m) }, Plain with { Peg = Peg.Primary, Offset = new(long.MaxValue) }),
        [Fault.Destination] = Orders(
            Plain with { Destination = Nyse }, Plain with { Route = RouteStrategy.Directed },
            Plain with { Route = RouteStrategy.PostAway, Destination = Venue.Parse("EDXG") }),
        [Fault.PostAwayMustRest] = Orders(Plain.Ioc() with { Route = RouteStrategy.PostAway, Destination = Exchange.Bzx }),
        [Fault.RpiConflict] = Orders(
            Plain.With(Rpi).Routed(), Plain.With(Rpi).Ioc(), Plain.With(Rpi | Iso), Plain.With(Rpi | RetailPriority), AtMarket.With(Rpi),
            Plain.With(Rpi) with { Peg = Peg.Market }),
        [Fault.RpiOffset] =
            Orders(RpiPrimary, RpiPrimary with { Offset = P(0.0015m) }, RpiPrimary with { Side = Side.Sell, Offset = P(0.001m) }),
        [Fault.RpiBelowDollar] =
        [
            [Order(Buy(100, 0.999m).With(Rpi))], [NyseQuote(0.5m, 0.9999m), Order(Sell(100, 1m).With(Rpi))],
            [Order(Plain.With(Rpi)), new ReplaceOrder(Id(9), 100, P(0.99m))],
        ],
        [Fault.Type1MustBeIoc] = Orders(Plain with { Retail = Retail.Type1 }, Plain.Ioc().Routed() with { Retail = Retail.Type1 }),
        [Fault.RetailOnly] = Orders(Plain with { Attribution = Attribution.Retail }, Plain.With(NoRetailMark)),
        [Fault.QuoteForExchange] = [[NyseQuote(9m, 10m) with { Venue = Exchange.Bzx }]],
        [Fault.QuoteLocksItself] = After([], NyseQuote(10m, 10m), NyseQuote(10.01m, 10m)),
        [Fault.QuoteSizeOutOfRange] =
            After([], new SetQuote(Nyse, new(new(P(9m), -1), default)), new SetQuote(Nyse, new(default, new(P(9m), 1_000_000)))),
        [Fault.TooManyVenues] =
        [
            [.. Enumerable.Range(0, 65).Select(n => (ICommand)new SetQuote(Venue.Parse($"V{n}"), default))],
            [.. Enumerable.Range(0, 65).Select(n => (ICommand)new SetConduct(Venue.Parse($"V{n}"), default))],
        ],
        [Fault.ListingOutOfRange] =
            After([], new SetListing(new(P(0.02m), 100)), new SetListing(new(P(0.01m), 0)), new SetListing(new(P(0.01m), 10_001))),
        [Fault.ListingInUse] = [[Resting, new SetListing(new(P(0.005m), 100))], [NyseQuote(9m, 10m), new SetListing(new(P(0.01m), 40))]],
        [Fault.RateOutOfRange] = After(
            [], new SetProfile(Exchange.Bzx, Profile with { TopFee = M(-1.01m) }),
            new SetProfile(Exchange.Bzx, Profile with { SubDollarRemoveFeePpm = 1_000_001 })),
        [Fault.ConductOutOfRange] =
            After([], new SetConduct(Nyse, new(60_001, 0, 0)), new SetConduct(Nyse, new(0, -1, 0)), new SetConduct(Nyse, new(0, 0, -1))),
        [Fault.ConductForExchange] = After([], new SetConduct(Exchange.Bzx, new(0, 1, 0)), new SetConduct(Exchange.Bzx, new(0, 0, 50))),
        [Fault.UnknownVenue] = After(
            [], Order(Plain with { Outside = Venue.Parse("EDXG") }), new SetOutage(default, true) { Outside = Venue.Parse("EDXG") },
            new SetRejecting(Venue.Parse("EDXG"), true), new SetProfile(default, Profile) { Outside = Venue.Parse("EDXG") }),
        [Fault.NotAtOutsideVenue] =
        [
            .. Orders(
                Plain.Routed() with { Outside = Nyse }, Plain with { Outside = Nyse, TimeInForce = TimeInForce.Fok },
                Plain with { Outside = Nyse, Limit = Price.None }, Plain with { Outside = Nyse, SelfTrade = SelfTradePrevention.Both },
                Plain with { Route = RouteStrategy.PostAway, Destination = Nyse, Show = 100 }),
            [Order(Plain with { Outside = Nyse }), new ReplaceOrder(Id(9), 500) { Show = 100 }],
            [new SetProfile(default, Profile with { Rpi = true }) { Outside = Nyse }],
        ],
        [Fault.VenueRejects] =
        [
            [new SetRejecting(Exchange.Edgx, true), Order(Plain)], [new SetRejecting(Nyse, true), Order(Plain with { Outside = Nyse })],
        ],
        [Fault.DarkForExchange] = [[new SetDark(Exchange.Bzx, new(100, 0))]],
        [Fault.SuperAggressiveNeedsRoute] = Orders(Plain.With(SuperAggressive)),
    };

    public static TheoryData<Fault> EveryFault =>
        [.. Enum.GetValues<Fault>().Except([Fault.None, Fault.TooManyOpenOrders, Fault.TooManyInFlight])];

    [Theory]
    [MemberData(nameof(EveryFault))]
    public void A_fault_is_named_and_changes_nothing(Fault fault)
    {
        foreach (var story in Stories[fault])
        {
            var market = new Market();
            Assert.Empty(story[..^1].SelectMany(command => market.Do(command)).OfType<CommandRejected>());
            var before = market.Snapshot();

            Assert.Equal(fault, Assert.IsType<CommandRejected>(Assert.Single(market.Do(story[^1]))).Fault);
            Assert.Equal(before, market.Snapshot());
        }

        Assert.EndsWith(".", fault.Advice(), StringComparison.Ordinal);
    }

    private static NewOrder Order(OrderTerms terms) => new(Id(9), terms, FromRetailMember: true);

    private static ICommand[][] Orders(params OrderTerms[] each) => [.. each.Select(terms => new ICommand[] { Order(terms) })];

    private static ICommand[][] After(ICommand[] first, params ICommand[] each) => [.. each.Select(last => (ICommand[])[.. first, last])];
}
