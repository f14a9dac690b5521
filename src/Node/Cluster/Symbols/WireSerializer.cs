using Akka.Actor;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Transport;
using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Orders;
using Halftick.Node.Trading.Requests;
using Halftick.Router;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>
/// Every message of ours that crosses between nodes. Nodes of two releases meet in a rolling upgrade, so tags are for ever here too.
/// A message may end with hints, which a node does without: a reader ignores bytes that it does not expect, and allows for their absence.
/// </summary>
internal sealed class WireSerializer(ExtendedActorSystem system, ClusterFormat format)
    : TaggedSerializer(system, identifier: 7302, Messages, format, usualBytes: 256)
{
    public static TaggedFormat<object> Messages { get; } = new TaggedFormat<object>()
        .Add<Submit>(1, (w, m) => Put(w.Put(m.Symbol), m.Submission), r => new(r.Symbol(), Submission(r)))
        .Add<FindOrder>(2, (w, m) => Put(w.Put(m.Symbol), m.Name), r => new(r.Symbol(), Name(r)))
        .Add<ReadBook>(
            3,
            (w, m) => w.Put(m.Symbol).PutBook(m.Venue).Put(m.WithOrders).Put(m.Depth),
            r => new(r.Symbol(), r.Book(), r.Bool(), r.Int()))
        .Add<ReadRows>(4, (w, m) => w.Put(m.Symbol).Put(m.After).Put(m.Wait), r => new(r.Symbol(), r.Long(), r.Bool()))
        .Add<ReadQuotes>(5, (w, m) => w.Put(m.Symbol), r => new(r.Symbol()))
        .Add<Wake>(6, (w, m) => w.Put(m.Symbol), r => new(r.Symbol()))
        .Add<Submitted>(7, (w, m) => w.PutList(m.Outcomes, Put), r => new(r.List(Outcome)))
        .Add<OrderFound>(8, (w, m) => Put(w, m.Order), r => new(Order(r)))
        .Add<BookRead>(9, (w, m) => Put(w, m.Book), r => new(Book(r)))
        .Add<RowsRead>(10, Put, Rows)
        .Add<Awake>(11, (w, m) => w.Put(m.Symbol), r => new(r.Symbol()))
        .Add<Declined>(
            12,
            (w, m) => w.Member(m.Error).Put(m.Detail).PutOptional(m.RenewFrom),
            r => new(r.Member<SymbolError>(), r.Text()) { RenewFrom = Hint(r) })
        .Add<GetDurableQuotes>(13, (_, _) => { }, _ => new())
        .Add<QuotesAsOf>(
            14,
            (w, m) => w.Put(m.AsOf).PutList(m.Quotes.Venues, (w, venue) => w.Put(venue.Venue).Put(venue.Quote)),
            r => new(r.Long(), new ConsolidatedQuotes(r.List(r => new VenueQuote(r.Venue(), r.Quote())))))
        .Add<ReadFeed>(15, (w, m) => w.Put(m.Symbol).PutOptional(m.After), r => new(r.Symbol(), r.OptionalLong()))
        .Add<FeedRead>(16, (w, m) => w.Put(m.Start.State.Value).Put(m.Start.Resumes), r => new(new(new(r.Block().ToArray()), r.Bool())))
        .Add<ListOrders>(
            17,
            (w, m) => w.Put(m.Symbol).Put(m.Account).Put(m.Before).Put(m.Limit).PutOptional(m.Statuses?.Bits).PutOptional(m.ClOrdId),
            r => new(r.Symbol(), r.Text(), r.Long(), r.Int())
            {
                Statuses = Hint(r) is { } bits ? new Statuses(bits) : null,
                ClOrdId = r.Remaining > 0 ? r.OptionalText() : null,
            })
        .Add<OrdersListed>(
            18,
            (w, m) => w.PutList(m.Orders, (w, order) => order.Write(w)).PutOptional(m.StoppedAt),
            r => new(r.List(OrderRecord.Read)) { StoppedAt = Hint(r) })
        .AddFeature<Submit>(
            19, since: 2, "latency", m => m.Submission.IsImmediate,
            (_, _) => { }, (_, m) => m with { Submission = m.Submission with { IsImmediate = true } })
        .AddFeature<Submitted>(
            20, since: 2, "latency", m => m.Outcomes.Any(o => o.IsInFlight || o.IsHeld || o.ReportMs != 0), PutDelays, WithDelays)
        .Add<AwaitLanding>(
            21,
            (w, m) => w.Put(m.Symbol).PutList(m.Requests, (w, sent) => Put(w.Put(sent.Number), sent.Order)).Put(m.WithOrders),
            r => new(r.Symbol(), r.List(r => new SentRequest(r.Long(), Name(r))), r.Bool()), since: 2)
        .Add<ReadFaults>(22, (_, _) => { }, _ => new(), since: 2)
        .Add<FaultsRead>(23, (w, m) => w.Put(m.Succeeded), r => new(r.Bool()), since: 2)
        .Add<ReadVenues>(24, (w, m) => w.Put(m.Symbol).PutOptional(m.Account), r => new(r.Symbol(), r.OptionalText()), since: 2)
        .Add<VenuesRead>(
            25,
            (w, m) => w.PutList(m.Image.Venues, Put).PutList(m.Image.Sent, (w, row) => w.Put(row.Bytes)),
            r => new(new(r.List(VenueImage), r.List(r => new JournalRow(r.Block().ToArray())))), since: 2);

    private static long? Hint(ByteReader r) => r.Remaining > 0 ? r.OptionalLong() : null;

    private static void Put(ByteWriter w, RowsRead m) => w
        .Put(m.LastDurable).PutList(m.Rows, (w, row) => w.Put(row.Bytes))
        .PutOptional(m.Copy).PutOptional(m.Last?.Number).PutOptional(m.Last?.Checksum);

    private static RowsRead Rows(ByteReader r) => new(r.Long(), r.List(r => new JournalRow(r.Block().ToArray())))
    {
        Copy = (uint?)Hint(r),
        Last = (Hint(r), Hint(r)) is ({ } number, { } checksum) ? new RowMark(number, (uint)checksum) : null,
    };

    private static void Put(ByteWriter w, OrderName name) => w.Put(name.Account).Put(name.Id);

    private static OrderName Name(ByteReader r) => OrderRecord.ReadName(r);

    private static void Put(ByteWriter w, Submission s) => w
        .Put(s.Caller.Account).Put(s.Caller.IsOperator).Put(s.Caller.IsRetailMember).Put(s.Caller.MostOpenOrders)
        .PutList(s.Requests, RequestFormat.Requests.Write)
        .PutOptional(s.RequestId).PutOptional(s.PartOf).Put(s.NewOrdersOnly).Put(s.WaitForDelays).Put(s.WithOrders)
        .PutOptional(s.Since).PutOptional(s.Done);

    private static Submission Submission(ByteReader r) => new(
        new Caller(r.Text(), r.Bool(), r.Bool(), r.Int()), r.List(RequestFormat.Requests.Read))
    {
        RequestId = r.OptionalText(),
        PartOf = r.OptionalLong(),
        NewOrdersOnly = r.Bool(),
        WaitForDelays = r.Bool(),
        WithOrders = r.Bool(),
        Since = Hint(r),
        Done = (int)(Hint(r) ?? 0),
    };

    private static void Put(ByteWriter w, Outcome o) => Put(w.Member(o.Fault).Put(o.Repeated).Put(o.FirstEvent).Put(o.LastEvent), o.Order);

    private static Outcome Outcome(ByteReader r) => new(r.Member<Fault>(), r.Bool(), r.Long(), r.Long(), Order(r));

    private static void PutDelays(ByteWriter w, Submitted m)
    {
        foreach (var outcome in m.Outcomes)
            w.Put(outcome.IsInFlight).Put(outcome.IsHeld).Put(outcome.ReportMs);
    }

    private static Submitted WithDelays(ByteReader r, Submitted m) =>
        new(m.Outcomes.Select(outcome => outcome with { IsInFlight = r.Bool(), IsHeld = r.Bool(), ReportMs = r.Int() }).ToArray());

    private static void Put(ByteWriter w, OrderRecord? order)
    {
        w.Put(order is not null);
        order?.Write(w);
    }

    private static OrderRecord? Order(ByteReader r) => r.Bool() ? OrderRecord.Read(r) : null;

    private static void Put(ByteWriter w, BookImage book)
    {
        w.PutBook(book.Venue).Put(book.Halted).Put(book.InOutage).Member(book.RetailLiquidity);
        w.PutList(book.Bids, Put).PutList(book.Offers, Put);
        w.Put(book.Orders is not null);
        if (book.Orders is not null)
            w.PutList(book.Orders, (w, order) => Put(w.Put(order.State), order.Name));
        w.Put(book.Truncated).Put(book.Quote).Put(book.Dark).PutList(book.OutsideVenues, static (w, venue) => w.Put(venue));
    }

    private static BookImage Book(ByteReader r)
    {
        var book = new BookImage(
            r.Book(), r.Bool(), r.Bool(), r.Member<RetailLiquidity>(), r.List(Level), r.List(Level),
            r.Bool() ? r.List(NamedOrder) : null, r.Bool());
        return r.Remaining == 0 ? book : book with { Quote = r.Quote(), Dark = r.DarkShares(), OutsideVenues = r.List(r => r.Venue()) };
    }

    private static (OrderName, LiveOrder) NamedOrder(ByteReader r)
    {
        var state = r.LiveOrder();
        return (Name(r), state);
    }

    private static void Put(ByteWriter w, VenueImage at) => w
        .Put(at.Venue).Put(at.Latency.OrdersMs).Put(at.Latency.ReportsMs).Put(at.Latency.FeedMs).Put(at.Latency.JitterMs)
        .Put(at.IsHeld).Put(at.InFlight).Put(at.Dark);

    private static VenueImage VenueImage(ByteReader r) =>
        new(r.Venue(), new Latency(r.Int(), r.Int(), r.Int(), r.Int()), r.Bool(), r.Int(), r.DarkShares());

    private static void Put(ByteWriter w, DisplayedLevel level) => w.Put(level.Price).Put(level.Shares);

    private static DisplayedLevel Level(ByteReader r) => new(r.Price(), r.Long());
}
