using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.MarketData;
using Halftick.Node.Trading.Orders;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Trading;

/// <summary>
/// One symbol's front desk. It stands between senders, who name their orders and retry their requests, and the <see cref="Market"/>,
/// which knows only numbers; and it numbers the market's events into journal entries. It has no clock and does no I/O.
/// </summary>
internal sealed class Desk
{
    /// <summary>How many finished orders, and how many commands with a request id, a symbol remembers.</summary>
    public const int Memory = 100_000;

    private readonly OrderDirectory orders;
    private readonly Receipts receipts;
    private List<JournalEntry> unwritten = [];
    private long command;

    public Desk(int memory = Memory)
    {
        orders = new OrderDirectory(Market, memory);
        (receipts, RetryWindow) = (new Receipts(memory), memory);
    }

    public int RetryWindow { get; }

    /// <summary>No order that finished after this event has been forgotten.</summary>
    public long OrdersForgottenThrough => orders.ForgottenThrough;

    /// <summary>No request id that was used after this event has been forgotten.</summary>
    public long ReceiptsForgottenThrough => receipts.ForgottenThrough;

    public Market Market { get; } = new() { MakesRemarks = true };

    public FeedMemory Feed { get; private init; } = new();

    public VenueLines Lines { get; } = new();

    /// <summary>When it is next due to <see cref="LandChildren">act</see> unasked; null if it has nothing to wait for.</summary>
    public Timestamp? NextDue => Market.NextLanding;

    /// <summary>The number of the latest entry.</summary>
    public long LastNumber { get; private set; }

    public int UnwrittenCount => unwritten.Count;

    /// <summary>How many records a snapshot would hold, roughly.</summary>
    public int Size => Market.LiveOrderCount + orders.Count + receipts.Count;

    /// <summary>The memory that its orders and its retry window need, roughly.</summary>
    public long Bytes => orders.Bytes + receipts.Bytes + Feed.DelayedBytes;

    /// <summary>What it holds beyond that, for orders that are gone.</summary>
    public long SpareBytes => orders.SpareBytes;

    /// <summary>Is asked before each new order, which is rejected if there is none.</summary>
    public Func<Desk, bool> HasRoom { get; set; } = static _ => true;

    /// <summary>Whether a node of format 1 is a member, which passes on orders whose events it could not read.</summary>
    public Func<bool> HasOldNode { get; set; } = static () => false;

    public OrderRecord? Find(OrderName name) => orders.Find(name);

    public bool IsOpen(OrderName name) => orders.IsOpen(name);

    public bool Remembers(string account, string requestId) => receipts.Has(account, requestId);

    public OrderSearch Orders(string account, Statuses statuses, long beforeEvent, int limit, string? clOrdId = null) =>
        orders.Newest(account, statuses, beforeEvent, limit, clOrdId);

    public OrderName NameOf(OrderId live) =>
        orders.Identify(live).Name ?? throw new ArgumentException($"Order {live} is not live.", nameof(live));

    public bool Conflicts(Receipt receipt) => receipts.Conflicts(receipt);

    /// <summary>What it remembers of one request: by its request id if it has one, and otherwise by its order's name.</summary>
    public Recollection Recall(Submission submission, int index, Receipt? receipt) =>
        receipt is not null ? receipts.Recall(receipt, index)
        : submission.Requests[index] is PlaceRequest place && orders.IdOf(new OrderName(submission.Caller.Account, place.Id)).Exists
            ? Recollection.Done
            : Recollection.Nothing;

    /// <summary>Hands over the entries made since the last call, to be written.</summary>
    public List<JournalEntry> TakeUnwritten()
    {
        var taken = unwritten;
        unwritten = [];
        return taken;
    }

    public void Start(string node, Timestamp now) => Append(new JournalEntry(LastNumber + 1, LastNumber + 1, now, new SymbolStarted(node)));

    /// <summary>Carries out one request of a submission, unless it is a retry. Its routing, if any, is still to come.</summary>
    public Outcome Execute(Submission submission, int index, Receipt? receipt, Timestamp now)
    {
        if (receipt is not null && receipts.OutcomeOf(receipt, index) is { } first)
            return first;

        var (caller, request) = (submission.Caller, submission.Requests[index]);
        OrderName? name = request is OrderRequest { Id: var id } ? new OrderName(caller.Account, id) : null;
        var known = name is { } named ? orders.IdOf(named) : OrderId.None;
        if (request is PlaceRequest place && known.Exists && !submission.NewOrdersOnly && IsSameOrder(place, orders.Find(name!.Value)!))
            return new Outcome(Fault.None, Repeated: true, 0, 0);

        var own = OwnEventOf(request, caller, known);
        var events = own is null ? request.ExecuteOn(Market, caller, known, now) : null;
        var opening = own ?? events![0];
        Append(new JournalEntry(LastNumber + 1, LastNumber + 1, now, opening, name)
        {
            Receipt = receipt,
            ReceiptIndex = receipt is null ? 0 : index,
            Labels = LabelsOf(request, known, opening),
            User = opening is OrderAccepted ? ((PlaceRequest)request).User : null,
        });
        if (events is not null)
            Append(events, from: 1, now);
        return new Outcome(opening is CommandRejected rejected ? rejected.Fault : Fault.None, Repeated: false, command, LastNumber);
    }

    /// <summary>Applies the router's decision, as part of the command before it.</summary>
    public void Route(RouteDecision decision, Timestamp now) => Append(Market.Execute(decision, now), from: 0, now);

    /// <summary>Lands the children whose delay has passed, as a command of its own.</summary>
    public void LandChildren(Timestamp now)
    {
        var events = Market.Execute(default(LandChildren), now);
        command = events.Count > 0 ? LastNumber + 1 : command;
        Append(events, from: 0, now);
    }

    /// <summary>Releases the delayed market data that is due, which any other entry would have done.</summary>
    public void ReleaseFeed(Timestamp now)
    {
        while (!Market.AwaitsRouter && Feed.NextDelayed is var (venue, due) && due.Microseconds <= now.Microseconds)
            Append(new JournalEntry(LastNumber + 1, LastNumber + 1, now, new FeedReleased(venue)));
    }

    /// <summary>Applies an entry from the journal.</summary>
    /// <exception cref="InvalidDataException">It cannot follow the entries before it. Any other exception is a bug.</exception>
    public void Recover(JournalEntry entry)
    {
        if (entry.Number != LastNumber + 1)
            throw new InvalidDataException($"event {entry.Number} follows event {LastNumber}");
        if (entry.Event is CountersRestored or OrderRestored or FailureRestored || !orders.Allows(entry))
            throw Mismatch(entry, cause: null);

        try
        {
            if (entry.Event is not (SymbolStarted or ILineEvent))
                Market.Apply(entry.Event);
        }
        catch (EventMismatchException error)
        {
            throw Mismatch(entry, error);
        }

        Follow(entry);
    }

    public DeskSnapshot Capture()
    {
        var (open, finished) = orders.Capture();
        var answered = new ByteWriter();
        receipts.Write(answered);
        return new DeskSnapshot(LastNumber, command, Market.Snapshot(), open, finished, answered.Written.ToArray(), Feed.Capture())
        {
            Lines = [.. Lines.Capture().Select(entry => JournalRow.Of([entry], FormatVersion.Newest))],
        };
    }

    /// <summary>The same desk, with no <see cref="SpareBytes"/>. Nothing may be unwritten.</summary>
    public Desk Shrunk(int memory)
    {
        var desk = From(Capture(), memory);
        (desk.HasRoom, desk.HasOldNode) = (HasRoom, HasOldNode);
        return desk;
    }

    /// <exception cref="InvalidDataException">Its records do not fit together. Any other exception is a bug.</exception>
    public static Desk From(DeskSnapshot snapshot, int memory = Memory)
    {
        var feed = new FeedMemory(snapshot.Feed.Value);
        var desk = new Desk(memory) { LastNumber = snapshot.LastNumber, command = snapshot.LastCommand, Feed = feed };
        try
        {
            foreach (var fact in snapshot.Market)
                desk.Market.Apply(fact is SymbolStarted or ILineEvent ? throw new InvalidDataException("it holds a stray record") : fact);
        }
        catch (EventMismatchException error)
        {
            throw new InvalidDataException("its records do not fit together", error);
        }

        desk.orders.Restore(snapshot.OpenOrders, snapshot.FinishedOrders);
        foreach (var entry in snapshot.Lines.SelectMany(row => row.Entries()))
            desk.Lines.Follow(entry);
        desk.receipts.Restore(new ByteReader(snapshot.Receipts));
        return desk;
    }

    private static InvalidDataException Mismatch(JournalEntry entry, Exception? cause) =>
        new($"event {entry.Number} does not fit the events before it", cause);

    // The first may have lost its details to an upgrade that has since ended.
    private static bool IsSameOrder(PlaceRequest again, OrderRecord first) => again.User == first.User
        && TermsFormat.Current.WithoutDetails(again.Terms) == TermsFormat.Current.WithoutDetails(first.Sent with { User = default });

    // The one event of a request that the market has no part in; null for any other.
    private IMarketEvent? OwnEventOf(Request request, Caller caller, OrderId known) => request switch
    {
        PlaceRequest when !known.Exists && !(orders.HasRoomFor(caller) && HasRoom(this)) => Rejected(Fault.TooManyOpenOrders),
        PlaceRequest r when TermsFormat.FaultInFirstFormat(r.Terms) is not Fault.None and var fault && HasOldNode() => Rejected(fault),
        LatencyRequest r when !Market.Knows(r.Venue) => Rejected(Fault.UnknownVenue),
        LatencyRequest r => new LatencyChanged(r.Venue, r.Over(Lines.LatencyOf(r.Venue))),
        _ => null,
    };

    private static CommandRejected Rejected(Fault fault) => new(OrderId.None, fault);

    private OrderLabels? LabelsOf(Request request, OrderId known, IMarketEvent opening) => request switch
    {
        PlaceRequest place => place.Labels,
        OrderRequest change when opening is OrderReplaced or CommandRejected =>
            OrderLabels.Renamed(orders.Identify(known).Labels, change.Labels),
        OrderRequest => orders.Identify(known).Labels,
        _ => null,
    };

    private void Append(EventBuffer events, int from, Timestamp now)
    {
        var (remarks, next) = (Market.Remarks, 0);
        for (var index = from; index < events.Count; index++)
        {
            EntryRemark? remark = null;
            for (; next < remarks.Count && remarks[next] is var made && made.Event == index; next++)
            {
                var named = EntryRemark.Of(made, made.Order.Exists ? NameOf(made.Order).Id : null);
                remark = remark is null ? named : remark with { Second = named };
            }

            var fact = events[index];
            var other = fact switch { Traded trade => trade.Maker, TakeDeclined declined => declined.Resting, _ => OrderId.None };
            var (first, second) =
                (fact is IOrderEvent about ? orders.Identify(about.Order) : default, other.Exists ? orders.Identify(other) : default);
            Append(new JournalEntry(LastNumber + 1, command, now, fact, first.Name, second.Name)
            {
                Labels = first.Labels,
                OtherLabels = second.Labels,
                Remark = remark,
            });
        }
    }

    private void Append(JournalEntry entry)
    {
        unwritten.Add(entry);
        Follow(entry);
    }

    private void Follow(JournalEntry entry)
    {
        (LastNumber, command) = (entry.Number, entry.Command);
        orders.Follow(entry);
        receipts.Follow(entry);
        Lines.Follow(entry);
        Feed.Follow(entry);
    }
}
