using Halftick.Node.Api;
using Halftick.Node.Gateways.Feeds;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Tests.Formats.Binary;
using Halftick.Node.Tools.Audit;
using Halftick.Node.Tools.Scenarios;
using Halftick.Node.Trading.Explain;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.MarketData;
using Halftick.Node.Trading.Orders;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Tests.Trading;

/// <summary>
/// A follower keeps a picture of its own from a stream of events. Each is given every kind of event that there is, and one that
/// there is not. The events are random, so a follower may well object to one; what it may not do is fail to know its kind.
/// </summary>
public class FollowerTests
{
    private static readonly SessionName Session = new("CLIENT1", Exchange.Edgx);

    private static readonly Dictionary<string, (Type Family, Action<object> Follow)> Followers = new()
    {
        ["an open order"] = (typeof(IOrderEvent), fact => default(OpenOrder).Follow(Entry(fact))),
        ["the publisher"] = (
            typeof(IMarketEvent), fact => new Publisher(new PublisherState()).Follow(new JournalEntry(1, 1, default, (IMarketEvent)fact))),
        ["explanations"] = (typeof(IMarketEvent), fact => Explanation.Of(Entry(fact))),
        ["the API's view"] = (typeof(IMarketEvent), fact => Entry(fact).ToView("ABC", explain: false)),
        ["a trader's view"] = (typeof(IOrderEvent), fact => Entry(fact).ShownTo(Caller.Default with { IsOperator = false }, "ABC", false)),
        ["FIX reports"] = (typeof(IMarketEvent), fact => Report(Entry(fact))),
        ["a FIX session"] = (typeof(IFact), fact => new SessionLedger(Session).Restore(new SessionRow(1, [(IFact)fact]))),
        ["the audit"] = (typeof(IOrderEvent), fact => Audit(Entry(fact))),
        ["the JSON feed"] =
            (typeof(Update), fact => _ = Published.In(new PublicMarket(new PublisherState().ToImage()), (Update)fact).View),
        ["the PITCH feed"] = (typeof(Update), fact => Pitch((Update)fact)),
    };

    public static TheoryData<string> Names => [.. Followers.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void It_knows_every_kind_of_event_and_refuses_any_other(string name)
    {
        var (family, follow) = Followers[name];
        var specimens = new Specimens(1);

        // No stream holds a snapshot's records, and an image only starts one.
        var kinds = Specimens.KindsOf(family)
            .Except([typeof(CountersRestored), typeof(OrderRestored), typeof(FailureRestored), typeof(ProbeRestored), typeof(Image)]);
        var facts = kinds.SelectMany(kind => Enumerable.Range(0, 20).Select(_ => specimens.Make(kind)!));

        Assert.Empty(facts.Where(fact => Record.Exception(() => follow(fact)) is UnknownEventException)
            .Select(fact => fact.GetType()).Distinct());
        Assert.Throws<UnknownEventException>(() => follow(new Novelty()));
    }

    [Fact]
    public void A_scenarios_order_ids_know_every_kind_of_event_and_refuse_any_other()
    {
        var view = Entry(default(OrderAccepted)).ToView("ABC", explain: false) with { Leaves = 1 };

        Assert.All(Enum.GetValues<EventKind>(), kind => new OrderIds().Follow(view with { Event = kind }));
        Assert.Throws<UnknownEventException>(() => new OrderIds().Follow(view with { Event = (EventKind)999 }));
    }

    private static JournalEntry Entry(object fact) => new(2, 1, default, (IMarketEvent)fact, Sample.Named($"{Session}-1"));

    private static void Report(JournalEntry entry)
    {
        var reporting = new Reporting(new SessionLedger(Session), _ => { }, TimeProvider.System);
        reporting.Follow(Sample.Abc, reporting.Concerns(entry) ? [entry] : []);
    }

    private static void Audit(JournalEntry entry)
    {
        var audit = new SymbolAudit(Sample.Abc);
        var accepted = new OrderAccepted(((IOrderEvent)entry.Event).Order, Sample.Buy("A").Terms, Price.None);
        audit.Read(entry with { Number = 1, Event = accepted });
        audit.Read(entry);
    }

    private static void Pitch(Update update)
    {
        var feed = new PitchFeed(Exchange.Edgx);
        feed.Add(Sample.Abc, new PublisherState().ToImage());
        feed.Add(Sample.Abc, update);
    }

    private sealed record Novelty : Update, IOrderEvent, IFact
    {
        public OrderId Order => new(1);
    }
}
