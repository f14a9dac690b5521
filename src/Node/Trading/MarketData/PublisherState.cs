using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading.Orders;

namespace Halftick.Node.Trading.MarketData;

/// <summary>A live order that is displayed, may come to be, or may be routed.</summary>
internal struct Watched : IOrderRow
{
    /// <summary>Has no quantity while it displays nothing.</summary>
    public Displayed Shown;

    /// <summary>The update that brought it to its displayed price.</summary>
    public long Since;
    public Quantity Leaves;
    public Exchange Home;
    public Marks Marks;

    /// <summary>The engine's id.</summary>
    public OrderId Id { get; init; }
}

/// <summary>All that a <see cref="Publisher"/> remembers. This is not public: it has the engine's ids, and reserve shares.</summary>
internal sealed class PublisherState
{
    private const int Version = 1;

    /// <summary>The number of the last journal entry that it has seen.</summary>
    public long LastEntry { get; set; }

    /// <summary>The number of the last update.</summary>
    public long Number { get; set; }

    /// <summary>The last public id of an order.</summary>
    public long LastOrder { get; set; }

    /// <summary>The last public id of a trade.</summary>
    public long LastTrade { get; set; }

    public bool Halted { get; set; }

    public Listing Listing { get; set; } = Listing.Default;

    public ExchangeStatus[] Exchanges { get; private init; } = new ExchangeStatus[Venue.Exchanges.Count];

    public OrderedDictionary<Venue, Quote> Quotes { get; private init; } = [];

    public OrderTable<Watched> Orders { get; } = new();

    public Queue<Print> Tape { get; } = [];

    public Image ToImage() =>
        new(Halted, Listing, [.. Exchanges], [.. Quotes.Select(quote => new VenueQuote(quote.Key, quote.Value))], Shown(), [.. Tape])
        {
            Number = Number,
        };

    /// <summary>Its bytes as of now. The orders are encoded by whoever first reads them, on any thread.</summary>
    public Lazy<byte[]> Capture()
    {
        var start = new ByteWriter()
            .Put(Version).Put(LastEntry).Put(Number).Put(LastOrder).Put(LastTrade).Put(Halted).Put(Listing.Tick).Put(Listing.RoundLot)
            .PutList(Exchanges, static (w, status) => w.Put(status.Outage).Member(status.Rli))
            .PutList(Quotes, static (w, quote) => w.Put(quote.Key).Put(quote.Value));
        var (orders, tape) = (Orders.Copy(), Tape.ToArray());
        return new(() => start
            .PutList(orders, Put)
            .PutList(tape, static (w, print) =>
                w.Put(print.Number).Put(print.Time.Microseconds).Put(print.Venue).Put(print.Price).Put(print.Quantity))
            .Written.ToArray());
    }

    /// <param name="bytes">None stand for a symbol before its first event.</param>
    public static PublisherState FromBytes(byte[] bytes)
    {
        if (bytes is [])
            return new PublisherState();
        var r = new ByteReader(bytes);
        var state = ReadStart(r);
        ReadOrders(r, state.Orders);
        foreach (var print in r.List(static r => new Print(r.Long(), new Timestamp(r.Long()), r.Venue(), r.Price(), r.Quantity())))
            state.Tape.Enqueue(print);
        return state;
    }

    /// <summary>How many orders <see cref="FromBytes"/> would read.</summary>
    public static int OrdersIn(byte[] bytes)
    {
        if (bytes is [])
            return 0;
        var r = new ByteReader(bytes);
        ReadStart(r);
        return r.Count();
    }

    private static PublisherState ReadStart(ByteReader r)
    {
        r.Version(Version);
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
        var (shown, since, count) = (new Displayed[Orders.Count], new long[Orders.Count], 0);
        foreach (var order in Orders.Copy().Where(order => order.Shown.Quantity > 0))
            (shown[count], since[count++]) = (order.Shown, order.Since);
        Array.Sort(since, shown, 0, count);
        return new ArraySegment<Displayed>(shown, 0, count);
    }

    private static void Put(ByteWriter w, Watched order)
    {
        var shown = order.Shown;
        w.Put(order.Id).Put(shown.Id).Put(shown.Exchange).Put(shown.Side).Put(shown.Price).Put(shown.Quantity).Put(shown.Marks.Stored)
            .Put(order.Since).Put(order.Leaves).Put(order.Home).Put(order.Marks.Stored);
    }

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

    private static void ReadOrders(ByteReader r, OrderTable<Watched> orders)
    {
        for (var left = r.Count(); left > 0; left--)
        {
            var order = new Watched
            {
                Id = r.OrderId(),
                Shown = new Displayed(r.Long(), r.Exchange(), r.Side(), r.Price(), r.Quantity(), Marks.FromStored(r.Long())),
                Since = r.Long(),
                Leaves = r.Quantity(),
                Home = r.Exchange(),
                Marks = Marks.FromStored(r.Long()),
            };
            orders.Add(order.Id.Exists && !orders.Contains(order.Id) ? order : throw Mismatch("an order twice, or with no id"));
        }
    }
}
