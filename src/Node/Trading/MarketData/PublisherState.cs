using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading.Orders;

namespace Halftick.Node.Trading.MarketData;

/// <summary>A live order that is displayed, may come to be, or may be routed.</summary>
internal struct Watched : IOrderRow
{
    /// <summary>Has no quantity while it displays nothing.</summary>
    public Displayed Shown;

    /// <summary>The update that brought it to its displayed price, as <see cref="PublisherState.Made"/> counts.</summary>
    public long Since;
    public Quantity Leaves;
    public Venue Home;
    public Marks Marks;

    /// <summary>The engine's id.</summary>
    public OrderId Id { get; init; }
}

/// <summary>
/// All that a <see cref="Publisher"/> remembers. This is not public: it has the engine's ids, and reserve shares. Its orders are as they
/// really are. The rest is as the public knows it, without the updates that are <see cref="Delayed"/>.
/// </summary>
internal sealed class PublisherState
{
    // The second has delays and outside venues' books. A symbol with neither is written in the first.
    private const int FirstVersion = 1, SecondVersion = 2;

    /// <summary>The number of the last journal entry that it has seen.</summary>
    public long LastEntry { get; set; }

    /// <summary>The number of the last update.</summary>
    public long Number { get; set; }

    /// <summary>How many updates there have been, delayed ones included.</summary>
    public long Made => Number + Delayed.Count;

    /// <summary>The last public id of an order.</summary>
    public long LastOrder { get; set; }

    /// <summary>The last public id of a trade.</summary>
    public long LastTrade { get; set; }

    public bool Halted { get; private set; }

    public Listing Listing { get; private set; } = Listing.Default;

    public ExchangeStatus[] Exchanges { get; private init; } = new ExchangeStatus[Venue.Exchanges.Count];

    public OrderedDictionary<Venue, Quote> Quotes { get; private init; } = [];

    public OrderTable<Watched> Orders { get; } = new();

    public Queue<Print> Tape { get; } = [];

    /// <inheritdoc cref="Image.OutsideBooks"/>
    public List<Venue> OutsideBooks { get; } = [];

    public List<Venue> OutsideOutages { get; } = [];

    public DelayedUpdates Delayed { get; } = new();

    /// <summary>How many orders and delayed updates it holds.</summary>
    public int Size => Orders.Count + Delayed.Count;

    /// <summary>An outside venue's quote as it really is; null if it has had none.</summary>
    public Quote? LatestQuote(Venue venue) => Delayed.QuoteOf(venue) ?? (Quotes.TryGetValue(venue, out var quote) ? quote : null);

    /// <summary>Gives an update the next number, and notes what it tells the public.</summary>
    public void Count(Update update)
    {
        Number++;
        switch (update)
        {
            case Quoted(var venue, var quote): Quotes[venue] = quote; break;
            case QuoteTrade trade: Quotes[trade.Venue] = trade.Quote; break;
            case Added { Order.Venue: { Exchange: null } venue } when !OutsideBooks.Contains(venue): OutsideBooks.Add(venue); break;
            case HaltSet(var halted): Halted = halted; break;
            case ListingSet(var listing): Listing = listing; break;
            case RliSet(var exchange, var sides): Exchanges[(int)exchange] = Exchanges[(int)exchange] with { Rli = sides }; break;
            case OutageSet({ Exchange: { } at }, var outage): Exchanges[(int)at] = Exchanges[(int)at] with { Outage = outage }; break;
            case OutageSet(var venue, true) when !OutsideOutages.Contains(venue): OutsideOutages.Add(venue); break;
            case OutageSet(var venue, false): OutsideOutages.Remove(venue); break;
        }

        if (update.AsPrint() is not { } print)
            return;
        if (Tape.Count == Publisher.TapeLength)
            Tape.Dequeue();
        Tape.Enqueue(print with { Number = Number });
    }

    public Image ToImage() =>
        new(Halted, Listing, [.. Exchanges], [.. Quotes.Select(quote => new VenueQuote(quote.Key, quote.Value))], Shown(), [.. Tape])
        {
            Number = Number,
            OutsideBooks = [.. OutsideBooks],
            OutsideOutages = [.. OutsideOutages],
        };

    /// <summary>Its bytes as of now. The orders are encoded by whoever first reads them, on any thread.</summary>
    public Lazy<byte[]> Capture()
    {
        var body = new ByteWriter()
            .Put(LastEntry).Put(Number).Put(LastOrder).Put(LastTrade).Put(Halted).Put(Listing.Tick).Put(Listing.RoundLot)
            .PutList(Exchanges, static (w, status) => w.Put(status.Outage).Member(status.Rli))
            .PutList(Quotes, static (w, quote) => w.Put(quote.Key).Put(quote.Value));
        var (orders, tape, books, outages) = (Orders.Copy(), Tape.ToArray(), OutsideBooks.ToArray(), OutsideOutages.ToArray());
        var (isDelayed, delayedCount, putDelayed) = (Delayed.IsInUse, Delayed.Count, Delayed.Capture());
        return new(() =>
        {
            var isSecond = isDelayed || books.Length + outages.Length > 0 || orders.Any(order => order.Home.Exchange is null);
            var version = isSecond ? new ByteWriter().Put(SecondVersion).Put(delayedCount) : new ByteWriter().Put(FirstVersion);
            body
                .PutList(orders, (w, order) => Put(w, order, isSecond))
                .PutList(tape, static (w, print) =>
                    w.Put(print.Number).Put(print.Time.Microseconds).Put(print.Venue).Put(print.Price).Put(print.Quantity));
            if (isSecond)
                putDelayed(body.PutList(books, static (w, venue) => w.Put(venue)).PutList(outages, static (w, venue) => w.Put(venue)));
            return [.. version.Written, .. body.Written];
        });
    }

    /// <param name="bytes">None stand for a symbol before its first event.</param>
    public static PublisherState FromBytes(byte[] bytes)
    {
        if (bytes is [])
            return new PublisherState();
        var r = new ByteReader(bytes);
        var state = ReadStart(r, out var isSecond, out _);
        ReadOrders(r, state.Orders, isSecond);
        foreach (var print in r.List(static r => new Print(r.Long(), new Timestamp(r.Long()), r.Venue(), r.Price(), r.Quantity())))
            state.Tape.Enqueue(print);
        if (!isSecond)
            return state;

        state.OutsideBooks.AddRange(r.List(static r => r.Venue()));
        state.OutsideOutages.AddRange(r.List(static r => r.Venue()));
        state.Delayed.Read(r);
        return state;
    }

    /// <summary>How many orders and delayed updates <see cref="FromBytes"/> would read.</summary>
    public static int OrdersIn(byte[] bytes)
    {
        if (bytes is [])
            return 0;
        var r = new ByteReader(bytes);
        ReadStart(r, out _, out var delayed);
        return r.Count() + delayed;
    }

    private static PublisherState ReadStart(ByteReader r, out bool isSecond, out int delayed)
    {
        isSecond = r.Skip(SecondVersion);
        delayed = isSecond ? r.Count() : 0;
        if (!isSecond)
            r.Version(SecondVersion);
        return new PublisherState
        {
            LastEntry = r.Long(),
            Number = r.Long(),
            LastOrder = r.Long(),
            LastTrade = r.Long(),
            Halted = r.Bool(),
            Listing = new Listing(r.Price(), r.Quantity()),
            Exchanges = r.List(static r => new ExchangeStatus(r.Bool(), r.Member<RetailLiquidity>())) is { Length: 4 } four
                ? four
                : throw Mismatch("other exchanges than the four"),
            Quotes = ReadQuotes(r),
        };
    }

    // LINQ would copy a deep book several times over, and leave its buffers in the shared pool.
    private ArraySegment<Displayed> Shown()
    {
        // The public knows an order as it stood before its first delayed update, and not at all if that adds it.
        Dictionary<long, Delayed> firsts = [];
        foreach (var delayed in Delayed.All)
        {
            if (delayed.Update is OrderUpdate update)
                firsts.TryAdd(update.Order.Id, delayed);
        }

        var (shown, since, count) = (new Displayed[Orders.Count + firsts.Count], new long[Orders.Count + firsts.Count], 0);
        foreach (var order in Orders.Copy().Where(order => order.Shown.Quantity > 0 && !firsts.ContainsKey(order.Shown.Id)))
            (shown[count], since[count++]) = (order.Shown, order.Since);
        foreach (var first in firsts.Values.Where(first => first.Update is not Added))
            (shown[count], since[count++]) = (((OrderUpdate)first.Update).Order, first.Since);
        Array.Sort(since, shown, 0, count);
        return new ArraySegment<Displayed>(shown, 0, count);
    }

    private static void Put(ByteWriter w, Watched order, bool isSecond)
    {
        var shown = order.Shown;
        Put(w.Put(order.Id).Put(shown.Id), shown.Venue, isSecond)
            .Put(shown.Side).Put(shown.Price).Put(shown.Quantity).Put(shown.Marks.Stored).Put(order.Since).Put(order.Leaves);
        Put(w, order.Home, isSecond).Put(order.Marks.Stored);
    }

    // An order that has never been displayed has no venue, for which the first version has the first exchange.
    private static ByteWriter Put(ByteWriter w, Venue venue, bool isSecond) => isSecond ? w.Put(venue) : w.Put(venue.Exchange ?? default);

    private static Venue ReadVenue(ByteReader r, bool isSecond) => isSecond ? r.Venue() : r.Exchange();

    private static InvalidDataException Mismatch(string what) => new($"its feed has {what}");

    private static OrderedDictionary<Venue, Quote> ReadQuotes(ByteReader r)
    {
        OrderedDictionary<Venue, Quote> quotes = [];
        for (var left = r.Count(); left > 0; left--)
        {
            if (!quotes.TryAdd(r.Venue(), r.Quote()))
                throw Mismatch("a venue twice");
        }

        return quotes;
    }

    private static void ReadOrders(ByteReader r, OrderTable<Watched> orders, bool isSecond)
    {
        for (var left = r.Count(); left > 0; left--)
        {
            var order = new Watched
            {
                Id = r.OrderId(),
                Shown = new Displayed(r.Long(), ReadVenue(r, isSecond), r.Side(), r.Price(), r.Quantity(), Marks.FromStored(r.Long())),
                Since = r.Long(),
                Leaves = r.Quantity(),
                Home = ReadVenue(r, isSecond),
                Marks = Marks.FromStored(r.Long()),
            };
            order.Shown = order.Shown.Id == 0 ? order.Shown with { Venue = default } : order.Shown;
            orders.Add(order.Id.Exists && !orders.Contains(order.Id) ? order : throw Mismatch("an order twice, or with no id"));
        }
    }
}
