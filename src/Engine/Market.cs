using Halftick.Engine.Books;
using Halftick.Engine.Rules;

namespace Halftick.Engine;

/// <summary>
/// One symbol on all four exchanges, and on outside venues. It takes a command and the time, and gives the events that
/// follow; the same commands always give the same events. It is not thread-safe.
/// </summary>
public sealed class Market
{
    private readonly MarketState state = new();
    private readonly OrderCommands orders;
    private readonly OperatorCommands controls;
    private readonly Waves waves;
    private readonly SuperAggression aggression;
    private OrderCopies? copies;

    public Market()
    {
        var taking = new Taking(state);
        var placing = new Placing(state, taking);
        var outside = new OutsideTaking(state);
        aggression = new SuperAggression(state);
        var settling = new Settling(state, taking, new Repricing(state, taking, placing, aggression), outside);
        var entering = new Entering(state, taking, placing, settling, new OutsideEntering(state, outside, settling));
        orders = new OrderCommands(state, entering, settling);
        controls = new OperatorCommands(state, settling);
        waves = new Waves(state, taking, outside, entering, settling);
    }

    /// <summary>Whether it makes <see cref="Remarks"/>, which takes a little time.</summary>
    public bool MakesRemarks { get => state.Remarks is not null; init => state.Remarks = value ? [] : null; }

    /// <summary>The remarks on the last command's events, in their order. They are good until the next command.</summary>
    public IReadOnlyList<Remark> Remarks => state.Remarks ?? (IReadOnlyList<Remark>)[];

    public Listing Listing => state.Listing;

    public bool IsHalted => state.Halted;

    /// <summary>Whether child orders are being kept in flight.</summary>
    public bool IsHeld => state.Routes.Held;

    /// <summary>The lowest id that a new order may have.</summary>
    public OrderId NextOrderId => new(state.LastOrder.Value + 1);

    /// <summary>How many orders are resting, suspended or being routed.</summary>
    public int LiveOrderCount => state.Orders.Count;

    /// <summary>Whether there is a <see cref="NextRouteRequest"/>.</summary>
    public bool AwaitsRouter => state.Routes.OldestUndecided is not null;

    /// <summary>The oldest remainder that awaits a <see cref="RouteDecision"/>, or null.</summary>
    public RouteRequest? NextRouteRequest => waves.NextRequest();

    /// <summary>When to send <see cref="LandChildren"/>; null when no child is in flight, or all are held.</summary>
    public Timestamp? NextLanding => waves.NextLanding();

    /// <summary>Whether any outside venue has dark shares.</summary>
    public bool HasDarkShares => state.Outside.HasDark;

    public ExchangeBook this[Exchange exchange] => new(state, state[exchange]);

    /// <summary>The book of any venue. That of one which the symbol does not know is empty.</summary>
    public ExchangeBook BookAt(Venue venue) => new(state, state.FindBook(venue) ?? OutsideVenue.BlankBook, state.Outside.Find(venue));

    /// <summary>The outside venues that have had a quote, dark shares, an order or a setting, oldest first.</summary>
    public IReadOnlyList<Venue> OutsideVenues()
    {
        var names = new List<Venue>(state.Outside.All.Length);
        foreach (var venue in state.Outside.All)
            names.Add(venue.Name);
        return names;
    }

    /// <summary>Whether orders can be sent to it: it <see cref="Venue.IsKnown"/>, or has had a quote or dark shares here.</summary>
    public bool Knows(Venue venue) => state.Knows(venue);

    /// <summary>Carries out a command. The events are good until the next call to this market.</summary>
    /// <exception cref="ArgumentException">It is an unlawful <see cref="RouteDecision"/>. Nothing has changed.</exception>
    public EventBuffer Execute<TCommand>(TCommand command, Timestamp now = default)
        where TCommand : ICommand
    {
        // For a struct command the JIT compiles this down to its one case, with no boxing.
        state.Events.Clear();
        state.Remarks?.Clear();
        state.Invariants.BeforeCommand();
        if (state.HasSuperAggressive)
            aggression.BeforeCommand();
        switch (command)
        {
            case NewOrder order: orders.Enter(order); break;
            case CancelOrder cancel: orders.Cancel(cancel.Id, cancel.Cause); break;
            case ReplaceOrder replace: orders.Replace(replace); break;
            case SetQuote quote: controls.Set(quote); break;
            case SetDark dark: controls.Set(dark); break;
            case SetRejecting rejecting: controls.Set(rejecting); break;
            case SetHalted halt: controls.Set(halt); break;
            case SetOutage outage: controls.Set(outage); break;
            case SetListing listing: controls.Set(listing); break;
            case SetProfile profile: controls.Set(profile); break;
            case SetConduct conduct: controls.Set(conduct); break;
            case CloseMarket: controls.Close(); break;
            case RouteDecision decision: waves.Apply(decision, now); break;
            case SetHold hold: waves.Hold(hold.Held, now); break;
            case LandChildren: waves.LandDue(now); break;
            default: throw new ArgumentException("This is not one of the engine's commands.", nameof(command));
        }

        state.Invariants.AfterCommand();
        copies?.Follow(state.Events);
        return state.Events;
    }

    /// <summary>
    /// Rebuilds a new market: apply a <see cref="Snapshot"/>, the events of whole commands, or the one and then the other, before the
    /// first <see cref="Execute"/>. Nothing is matched again.
    /// </summary>
    /// <exception cref="EventMismatchException">The event cannot follow those before it.</exception>
    public void Apply(IMarketEvent fact)
    {
        ArgumentNullException.ThrowIfNull(fact);
        state.Events.Clear();
        state.Invariants.BeforeCommand();
        state.Apply(fact);
        copies = null;
    }

    /// <summary>
    /// The fewest events that rebuild this market, with every queue in order. It is a copy, which another thread may read.
    /// </summary>
    public IReadOnlyCollection<IMarketEvent> Snapshot()
    {
        var snapshot = new MarketSnapshot(state, copies ?? new OrderCopies(state.Orders));
        copies = null;
        return snapshot;
    }

    /// <summary>
    /// Does part of the work of the next <see cref="Snapshot"/> ahead, so that a deep book need not pause for it. Call it between commands
    /// until it gives true, and then take the snapshot: commands cost more meanwhile.
    /// </summary>
    /// <param name="orders">The most orders to copy now.</param>
    public bool PrepareSnapshot(int orders)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(orders);
        return (copies ??= new OrderCopies(state.Orders)).Advance(orders);
    }

    /// <summary>Null once the order is done.</summary>
    public LiveOrder? Find(OrderId id) => state.Orders.Find(id)?.ToLiveOrder();

    public VenueConduct ConductOf(Venue venue) => state.Routes.ConductOf(venue);

    /// <summary>The protected quote of each exchange, and then of each outside venue that has been given a quote or has one.</summary>
    public IReadOnlyList<VenueQuote> ProtectedQuotes()
    {
        var quotes = new List<VenueQuote>(state.Books.Length + state.Outside.All.Length);
        foreach (var book in state.Books)
            quotes.Add(new VenueQuote(book.Exchange, this[book.Exchange].ProtectedQuote));
        foreach (var venue in state.Outside.All)
        {
            if (state.ProtectedQuoteOf(venue) is var quote && (venue.HasQuoted || quote != default))
                quotes.Add(new VenueQuote(venue.Name, quote));
        }

        return quotes;
    }
}
