using System.Text.RegularExpressions;
using Halftick.Node.Tests.Properties;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Explain;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Tests.Trading.Explain;

public class EveryCauseTests
{
    private static readonly string[][] Opposites =
        [["bid", "offer"], ["NBB", "NBO"], ["above", "below"], ["buy", "sell"], ["bought", "sold"], ["from U2", "to U2"]];

    [Fact]
    public void Every_cause_has_a_sentence_of_its_own_with_a_basis()
    {
        foreach (var side in Enum.GetValues<Side>())
        {
            var sentences = Causes(side, Exchange.Edgx).Select(Sentence).ToList();

            Assert.Equal(sentences.Distinct(), sentences);
            Assert.All(sentences, sentence => Assert.Matches(@"^[A-Z].* \(.*\)\.$", sentence));
        }
    }

    [Fact]
    public void A_sell_s_sentence_is_the_mirror_image_of_a_buy_s()
    {
        foreach (var (buy, sell) in Causes(Side.Buy, Exchange.Edgx).Zip(Causes(Side.Sell, Exchange.Edgx)))
            Assert.Equal(WithoutPrices(Mirrored(Sentence(buy))), WithoutPrices(Sentence(sell)));
    }

    [Theory]
    [InlineData(Exchange.Bzx, @"BZX 11\.(9\(|12|13)")]
    [InlineData(Exchange.Byx, @"BYX 11\.(9\(|12|13)")]
    [InlineData(Exchange.Edga, @"EDGA 11\.(6|8|9\)|10|11)")]
    [InlineData(Exchange.Edgx, @"EDGX 11\.(6|8|9\)|10|11)")]
    public void A_venue_is_cited_only_by_its_own_numbers_or_for_the_retail_program_by_edgx_s(Exchange exchange, string own)
    {
        var citations = Causes(Side.Buy, exchange).SelectMany(fact => Regex.Matches(Sentence(fact), @"\w+ 11\.\d+.")).ToList();

        Assert.NotEmpty(citations);
        Assert.All(citations, citation => Assert.Matches($@"^({own}|EDGX 11\.21)", citation.Value));
    }

    [Fact]
    public void Every_rejection_has_the_engine_s_advice() => Assert.All(
        Enum.GetValues<Fault>().Where(fault => fault != Fault.None),
        fault => Assert.Contains(fault.Advice().TrimEnd('.'), Sentence(new CommandRejected(default, fault))));

    [Fact]
    public void Every_kind_of_event_is_explained_and_no_sentence_shows_a_price_that_is_not_there()
    {
        var desk = new Desk();
        desk.Start("a node", default);
        desk.Faults.InForce = new Dictionary<Venue, VenueFault> { [Exchange.Byx] = VenueFault.Down, [Sample.Nyse] = VenueFault.Rejecting };
        desk.Run(Sample.Sent(new LatencyRequest(Exchange.Bzx, OrdersMs: 40, JitterMs: 5)));
        desk.Run(Sample.Sent(new OutageRequest(Exchange.Bzx, Outage: true)));
        desk.ReleaseFeed(desk.Feed.NextDelayed!.Value.Due);
        desk.Run(Sample.Sent(
            new VenueHoldRequest(Exchange.Edgx, true), Sample.Buy("A"), new ReplaceRequest("A", 200, Price.None), new CancelRequest("A")));
        List<JournalEntry> entries = [.. desk.TakeUnwritten(), .. Trial.Stories(commands: 12_000).SelectMany(story => story.Journal())];

        Assert.Empty(EventFormat.Events.Types.Where(kind => !IsOfSnapshots(kind)).Except(entries.Select(entry => entry.Event.GetType())));
        Assert.All(entries, entry => Assert.DoesNotMatch(@" -[ ,:.]| -$|  ", Explanation.Of(entry)));

        static bool IsOfSnapshots(Type kind) => kind.Name.EndsWith("Restored", StringComparison.Ordinal);
    }

    // The same event for each cause of each enum, with a sell's prices the mirror image of a buy's.
    private static IEnumerable<IMarketEvent> Causes(Side side, Exchange at)
    {
        var (id, other) = (new OrderId(1), new OrderId(2));
        var (price, reference) = (Price.FromDollars(10), side.Improve(Price.FromDollars(10), new Price(100)));
        var (position, nbbo) = (new Position(price, default, default), new BidOffer(price - new Price(500), price + new Price(500)));
        var nyse = Venue.Parse("NYSE");
        var missing = side == Side.Buy ? nbbo with { Bid = default } : nbbo with { Offer = default };
        var trade = new Traded(
            id, other, at, side, 100, price, default, default, reference, default, false, default, default, nbbo, nbbo, default);

        return
        [
            .. All<PositionCause>(cause => new OrderPlaced(id, at, side, position, 100, 0, cause, reference, QuoteFor(cause))),
            .. All<PositionCause>(cause => new OrderRepriced(id, at, side, position, cause, reference, QuoteFor(cause))),
            .. All<CancelCause>(cause => new OrderCancelled(id, at, side, 100, cause, reference)),
            .. All<DeclineCause>(cause => new TakeDeclined(id, other, at, side, cause, price, reference, 200, new Money(1))),
            .. All<TradePricing>(cause =>
                trade with { Pricing = cause, Reference = cause == TradePricing.OneTick ? new Price(5) : reference }),
            .. All<TakerRole>(role => trade with { Role = role, Quantity = 101 }),
            .. All<PriorityClass>(priority => trade with { MakerClass = priority, Quantity = 102 }),
            .. All<TradeThroughExemption>(exemption => trade with { Exemption = exemption, MakerIsRpi = true }),
            .. All<ChildOutcome>(outcome => new ChildReturned(id, 1, at, 0, 100, outcome)),
            .. All<ReturnCause>(cause => new OrderReturned(id, at, 100, cause)),
            .. new[] { CancelCause.Requested, CancelCause.SelfTrade, CancelCause.Expired }
                .Select(cause => new CancelDeferred(id, at, cause)),
            new OrderAccepted(id, new OrderTerms(at, side, 100, default), reference),
            .. All<HandoffCause>(cause => new RouteRequested(id, at, side, 1, 100, reference) { Cause = cause }),
            .. new[] { PositionCause.AtLimit, PositionCause.IsoAtLimit }
                .Select(cause => new OrderPlaced(id, at, side, position, 100, 0, cause, reference, default) { Outside = nyse }),
            .. new[] { TradePricing.Ranked, TradePricing.AwayQuote }.Select(pricing => trade with { Venue = nyse, Pricing = pricing }),
            new RouteRequested(id, at, side, 1, 100, default),
            new ChildSent(id, at, side, 1, at, 100, price, IsIso: true, IsRetail: true, default),
            new ChildSent(id, at, side, 1, at, 100, price, IsIso: false, IsRetail: false, default),
            new PostedAway(id, at, at, 100),
        ];

        BidOffer QuoteFor(PositionCause cause) => cause == PositionCause.SuspendedNoQuote ? missing : nbbo;
    }

    private static IEnumerable<IMarketEvent> All<T>(Func<T, IMarketEvent> make)
        where T : struct, Enum => Enum.GetValues<T>().Select(make);

    private static string Sentence(IMarketEvent fact) =>
        Explanation.Of(new JournalEntry(1, 1, default, fact, new OrderName("a", "U1"), new OrderName("a", "U2")));

    // "Below 1.00" is the same for both sides.
    private static string Mirrored(string sentence) => Regex.Replace(
        sentence,
        $@"\b({string.Join('|', Opposites.SelectMany(pair => pair))})\b(?! 1\.00)",
        word => Opposites.First(pair => pair.Contains(word.Value)).First(other => other != word.Value));

    private static string WithoutPrices(string sentence) => Regex.Replace(sentence, @"\b(9|10)\.\d\d+\b", "#");
}
