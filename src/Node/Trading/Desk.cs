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
    private readonly Landings landings;
    private List<JournalEntry> unwritten = [];
    private long command;

    public Desk(int memory = Memory)
    {
        orders = new OrderDirectory(Market, memory);
        (receipts, landings, RetryWindow) = (new Receipts(memory, Lines), new Landings(orders.Find), memory);
    }

    public int RetryWindow { get; }

    /// <summary>No order that finished after this event has been forgotten.</summary>
    public long OrdersForgottenThrough => orders.ForgottenThrough;

    /// <summary>No request id that was used after this event has been forgotten.</summary>
    public long ReceiptsForgottenThrough => receipts.ForgottenThrough;

    public Market Market { get; } = new() { MakesRemarks = true };

    public FeedMemory Feed { get; private init; } = new();

    public VenueLines Lines { get; } = new();

    public SymbolFaults Faults { get; } = new();

    public Reroutes Reroutes { get; } = new();

    /// <summary>When the next child order or request lands; null when none is in flight, or all are held.</summary>
    public Timestamp? NextLanding => Market.NextLanding is { } child ? NoLaterThanRequests(child) : Lines.NextLanding;

    /// <summary>How many requests it has seen land.</summary>
    public long Landed => landings.Total;

    /// <summary>The number of the latest entry.</summary>
    public long LastNumber { get; private set; }

    public int UnwrittenCount => unwritten.Count;

    /// <summary>How many records a snapshot would hold, roughly.</summary>
    public int Size => Market.LiveOrderCount + orders.Count + receipts.Count + Lines.Count;

    /// <summary>The memory that its orders, its requests in flight and its retry window need, roughly.</summary>
    public long Bytes => orders.Bytes + receipts.Bytes + Lines.Bytes + Feed.DelayedBytes;

    /// <summary>What it holds beyond that, for orders that are gone.</summary>
    public long SpareBytes => orders.SpareBytes + landings.Bytes;

    /// <summary>Is asked before each new order, which is rejected if there is none.</summary>
    public Func<Desk, bool> HasRoom { get; set; } = static _ => true;

    /// <summary>Whether a node of format 1 is a member, which passes on orders whose events it could not read.</summary>
    public Func<bool> HasOldNode { get; set; } = static () => false;

    public OrderRecord? Find(OrderName name) => orders.Find(name);

    public bool IsOpen(OrderName name) => orders.IsOpen(name);

    /// <summary>Whether an order of this name is remembered, or in flight.</summary>
    public bool HasOrder(OrderName name) => orders.IdOf(name).Exists || Lines.FindOrder(name) is not null;

    public bool Remembers(string account, string requestId) => receipts.Has(account, requestId);

    public OrderSearch Orders(string account, Statuses statuses, long beforeEvent, int limit, string? clOrdId = null) =>
        orders.Newest(account, statuses, beforeEvent, limit, clOrdId);

    public OrderName NameOf(OrderId live) =>
        orders.Identify(live).Name ?? throw new ArgumentException($"Order {live} is not live.", nameof(live));

    public bool Conflicts(Receipt receipt) => receipts.Conflicts(receipt);

    /// <summary>What it remembers of one request: by its request id if it has one, and otherwise by its order's name.</summary>
    public Recollection Recall(Submission submission, int index, Receipt? receipt) =>
        receipt is not null ? receipts.Recall(receipt, index)
        : submission.Requests[index] is PlaceRequest place && HasOrder(new OrderName(submission.Caller.Account, place.Id))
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

    /// <summary>
    /// Carries out one request of a submission, or puts it in flight, unless it is a retry. Its routing, if any, is still to come.
    /// </summary>
    public Outcome Execute(Submission submission, int index, Receipt? receipt, Timestamp now)
    {
        var (caller, request) = (submission.Caller, submission.Requests[index]);
        OrderName? name = request is OrderRequest { Id: var id } ? new OrderName(caller.Account, id) : null;
        var known = name is { } named ? orders.IdOf(named) : OrderId.None;
        var ask = new Ask(caller, request, name, known, Lines.IsInUse ? VenueOf(request, name) : default, receipt, index);
        var reportMs = submission.IsImmediate ? 0 : ReportMsOf(ask.Venue, name);
        var outcome = FirstOutcomeOf(ask, submission) ?? (ask.Venue.Exists ? SetOut(ask, submission, now) : null) ?? CarryOut(ask, now);
        return !Lines.IsInUse ? outcome
            : Lines.Find(outcome.FirstEvent) is { } sent ? outcome.Then(InFlight(sent))
            : outcome with { ReportMs = reportMs };
    }

    /// <summary>How a request that was put in flight stands now; null if it landed too long ago to tell.</summary>
    /// <param name="sent">The number of its <see cref="RequestSent"/>.</param>
    public Outcome? OutcomeOfSent(long sent, OrderName name, Timestamp now) =>
        Lines.Find(sent) is { } entry && entry.Order == name ? InFlight(entry) : landings.OutcomeOf(sent, name, now);

    /// <summary>Lands the requests that are due, each as a command of its own, and the children that are due among them.</summary>
    /// <returns>False if it must be called again, after the router's decision or when the unwritten events have been taken.</returns>
    public bool LandRequests(Timestamp now, int mostUnwritten = int.MaxValue)
    {
        while (!Market.AwaitsRouter)
        {
            landings.KeepOrder();
            if (Lines.Next is not { Event: RequestSent flight } sent || flight.Due.Microseconds > now.Microseconds)
                return true;
            if (UnwrittenCount >= mostUnwritten)
                return false;

            var ((caller, request), name) = (SentRequests.In(sent), sent.Order!.Value);
            CarryOut(new Ask(caller, request, name, orders.IdOf(name), flight.Venue, sent.Receipt, sent.ReceiptIndex, sent.Number), now);
            if (!Market.AwaitsRouter)
                LandChildren(now);
        }

        return false;
    }

    /// <summary>Applies the router's decision, as part of the command before it.</summary>
    public void Route(RouteDecision decision, Timestamp now) => Append(Market.Execute(decision, now), from: 0, now);

    /// <summary>Lands the children whose delay has passed, as a command of its own. None overtakes a request.</summary>
    public void LandChildren(Timestamp now)
    {
        var events = Market.Execute(default(LandChildren), NoLaterThanRequests(now));
        command = events.Count > 0 ? LastNumber + 1 : command;
        Append(events, from: 0, now);
    }

    /// <summary>Releases the delayed market data that is due, which any other entry would have done.</summary>
    public void ReleaseFeed(Timestamp now)
    {
        while (!Market.AwaitsRouter && Feed.NextDelayed is var (venue, due) && due.Microseconds <= now.Microseconds)
            Append(new JournalEntry(LastNumber + 1, LastNumber + 1, now, new FeedReleased(venue)));
    }

    /// <summary>Brings it into line with the faults in force, as far as it can before the router must be asked.</summary>
    public void FollowFaults(Timestamp now)
    {
        while (!Faults.IsCalm && !Market.AwaitsRouter && Faults.NextChange(Market) is { Venue: var venue } change)
        {
            var before = Faults.Of(venue);
            Append(new JournalEntry(LastNumber + 1, LastNumber + 1, now, change));
            if (change.Kind == VenueFault.Silent || before?.Kind == VenueFault.Silent)
            {
                var hold = new VenueHoldChanged(venue, change.Kind == VenueFault.Silent, HoldReason.Fault);
                Append(new JournalEntry(LastNumber + 1, command, now, hold));
            }

            if (change.Kind == VenueFault.Rejecting || before?.Kind == VenueFault.Rejecting)
                Append(Market.Execute(new SetRejecting(venue, change.Kind == VenueFault.Rejecting), now), from: 0, now);

            // This goes last, since it can hand an order to the router.
            if (change is { Kind: VenueFault.Down, OwnOutage: false } || before is { Kind: VenueFault.Down, OwnOutage: false })
            {
                var outage = new SetOutage(venue.Exchange ?? default, change.Kind == VenueFault.Down) { Outside = venue.Outside };
                Append(Market.Execute(outage, now), from: 0, now);
            }
        }
    }

    /// <summary>Applies an entry from the journal.</summary>
    /// <exception cref="InvalidDataException">It cannot follow the entries before it. Any other exception is a bug.</exception>
    public void Recover(JournalEntry entry)
    {
        if (entry.Number != LastNumber + 1)
            throw new InvalidDataException($"event {entry.Number} follows event {LastNumber}");
        if (entry.Event is CountersRestored or OrderRestored or FailureRestored or ProbeRestored
            || !orders.Allows(entry) || !Lines.Allows(entry))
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
            Lines = [.. Lines.Capture().Concat(Faults.Capture()).Select(entry => JournalRow.Of([entry], FormatVersion.Newest))],
        };
    }

    /// <summary>The same desk, with no <see cref="SpareBytes"/>. Nothing may be unwritten.</summary>
    public Desk Shrunk(int memory)
    {
        var desk = From(Capture(), memory);
        (desk.HasRoom, desk.HasOldNode, desk.Faults.InForce) = (HasRoom, HasOldNode, Faults.InForce);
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
        {
            desk.Lines.Follow(entry is { Event: ILineEvent, Lands: 0 } && desk.Lines.Allows(entry)
                ? entry
                : throw new InvalidDataException("its requests in flight do not fit together"));
            desk.Faults.Follow(entry);
        }

        desk.receipts.Restore(new ByteReader(snapshot.Receipts));
        return desk;
    }

    private static InvalidDataException Mismatch(JournalEntry entry, Exception? cause) =>
        new($"event {entry.Number} does not fit the events before it", cause);

    // The first may have lost its details to an upgrade that has since ended.
    private static bool IsSameOrder(PlaceRequest again, in OrderTerms first, string? user) => again.User == user
        && TermsFormat.Current.WithoutDetails(again.Terms) == TermsFormat.Current.WithoutDetails(first with { User = default });

    private Timestamp NoLaterThanRequests(Timestamp time) =>
        Lines.NextLanding is { } due && due.Microseconds < time.Microseconds ? due : time;

    private Outcome InFlight(JournalEntry sent) => new(Fault.None, Repeated: false, sent.Number, sent.Number)
    {
        IsInFlight = true,
        IsHeld = Lines.IsHeld(((RequestSent)sent.Event).Venue),
    };

    // A cancel or a replace goes the way that its order went.
    private Venue VenueOf(Request request, OrderName? name) => request is PlaceRequest place ? place.Terms.Venue
        : name is not { } order ? default
        : orders.HomeOf(order) is { Exists: true } home ? home
        : (Lines.FindOrder(order)?.Event as OrderSent)?.Venue ?? default;

    private int ReportMsOf(Venue venue, OrderName? order) => venue.Exists ? Lines.LatencyOf(venue).DelayMs(Leg.Reports, order!.Value) : 0;

    private int ReportMsOf(OrderName? order) => Lines.IsInUse && order is { } name ? ReportMsOf(orders.HomeOf(name), name) : 0;

    // Null unless it is a retry.
    private Outcome? FirstOutcomeOf(in Ask ask, Submission submission)
    {
        if (ask.Receipt is not null && receipts.OutcomeOf(ask.Receipt, ask.Index) is { } first)
            return first;
        if (ask is not { Request: PlaceRequest place, Name: { } name } || submission.NewOrdersOnly)
            return null;
        if (ask.Known.Exists && orders.Find(name) is { } order && IsSameOrder(place, order.Sent, order.User))
            return new Outcome(Fault.None, Repeated: true, 0, 0);
        return Lines.FindOrder(name) is { Event: OrderSent flying } sent && IsSameOrder(place, flying.Terms, sent.User)
            ? new Outcome(Fault.None, Repeated: true, sent.Number, sent.Number)
            : null;
    }

    // Null for a request that lands at once.
    private Outcome? SetOut(in Ask ask, Submission submission, Timestamp now)
    {
        var (request, venue, name) = ((OrderRequest)ask.Request, ask.Venue, ask.Name!.Value);
        var isOrderInFlight = Lines.FindOrder(name) is not null;
        if (request is PlaceRequest && isOrderInFlight)
            return Record(ask, Rejected(Fault.DuplicateId), now);

        // The exchange's own cancel has no way to come, but must not pass its order. It still has room when users have filled the line.
        var isOwn = request is CancelRequest { Cause: not CancelCause.Requested };
        var isExempt = isOwn || submission.IsImmediate;
        if (isExempt ? !isOrderInFlight : !Lines.Delays(venue))
            return null;
        if (Lines.CountTo(venue) >= VenueLines.MostInFlight * (isOwn ? 2 : 1) || (request is PlaceRequest && !HasRoom(this)))
            return Record(ask, Rejected(Fault.TooManyInFlight), now);

        var due = Lines.DueAfter(venue, now, isExempt ? 0 : Lines.LatencyOf(venue).DelayMs(Leg.Orders, name));
        return Record(ask, request.ToEvent(ask.Caller, venue, due, Lines.IsHeld(venue)), now);
    }

    private Outcome CarryOut(in Ask ask, Timestamp now)
    {
        if (OwnEventOf(ask.Request, ask.Caller, ask.Known) is { } own)
            return Record(ask, own, now);

        var events = ask.Request.ExecuteOn(Market, ask.Caller, ask.Known, now);
        var outcome = Record(ask, events[0], now);
        Append(events, from: 1, now);
        return outcome with { LastEvent = LastNumber };
    }

    // Opens a command.
    private Outcome Record(in Ask ask, IMarketEvent opening, Timestamp now)
    {
        Append(new JournalEntry(LastNumber + 1, LastNumber + 1, now, opening, ask.Name)
        {
            Receipt = ask.Receipt,
            ReceiptIndex = ask.Receipt is null ? 0 : ask.Index,
            Labels = LabelsOf(ask.Request, ask.Known, opening),
            User = opening is OrderAccepted or OrderSent ? ((PlaceRequest)ask.Request).User : null,
            Lands = ask.Lands,
            ReportMs = opening is RequestSent ? 0 : ReportMsOf(ask.Venue, ask.Name),
        });
        return new Outcome(opening is CommandRejected rejected ? rejected.Fault : Fault.None, Repeated: false, command, LastNumber);
    }

    // The one event of a request that the market has no part in; null for any other.
    private IMarketEvent? OwnEventOf(Request request, Caller caller, OrderId known) => request switch
    {
        PlaceRequest when !known.Exists && !(orders.HasRoomFor(caller) && HasRoom(this)) => Rejected(Fault.TooManyOpenOrders),
        PlaceRequest r when TermsFormat.FaultInFirstFormat(r.Terms) is not Fault.None and var fault && HasOldNode() => Rejected(fault),
        OutageRequest r when Faults.Of(r.Venue) is { Kind: VenueFault.Down } down => down with { OwnOutage = r.Outage },
        LatencyRequest r when !Market.Knows(r.Venue) => Rejected(Fault.UnknownVenue),
        LatencyRequest r => new LatencyChanged(r.Venue, r.Over(Lines.LatencyOf(r.Venue))),
        VenueHoldRequest r when !Market.Knows(r.Venue) => Rejected(Fault.UnknownVenue),
        VenueHoldRequest r => new VenueHoldChanged(r.Venue, r.Held, r.Reason),
        _ => null,
    };

    private static CommandRejected Rejected(Fault fault) => new(OrderId.None, fault);

    private OrderLabels? LabelsOf(Request request, OrderId known, IMarketEvent opening) => request switch
    {
        PlaceRequest place => place.Labels,
        OrderRequest change when opening is RequestSent => change.Labels,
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
                ReportMs = ReportMsOf(first.Name),
                OtherReportMs = ReportMsOf(second.Name),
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
        landings.Follow(entry, isNewOrder: entry.Lands != 0 && Lines.Find(entry.Lands)?.Event is OrderSent);
        Lines.Follow(entry);
        Faults.Follow(entry);
        Reroutes.Follow(entry, Market);
        Feed.Follow(entry);
    }

    /// <summary>One request, with what the desk has found out about it.</summary>
    /// <param name="Known">The engine's id for its order, or none.</param>
    /// <param name="Venue">Where it goes. None where no line is in use.</param>
    /// <param name="Lands">As <see cref="JournalEntry.Lands"/>.</param>
    private readonly record struct Ask(
        Caller Caller, Request Request, OrderName? Name, OrderId Known, Venue Venue, Receipt? Receipt, int Index, long Lands = 0);
}
