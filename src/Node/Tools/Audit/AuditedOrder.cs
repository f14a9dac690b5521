using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tools.Audit;

/// <summary>A live order, as its events tell of it.</summary>
internal sealed class AuditedOrder(OrderAccepted accepted, OrderName? name)
{
    public OrderId Id { get; } = accepted.Order;

    public OrderName? Name => name;

    /// <summary>The terms that it was sent with.</summary>
    public OrderTerms Terms { get; } = accepted.Terms;

    public Side Side => Terms.Side;

    public bool IsRpi => Terms.Has(Instructions.Rpi);

    /// <summary>Rule 10.3: of a directed ISO, only the child is one.</summary>
    public bool IsIso => Terms.Has(Instructions.Iso) && Terms.Route != RouteStrategy.Directed;

    /// <summary>Its limit after any replace, or a market order's collar.</summary>
    public Price Limit { get; set; } = accepted.Terms.IsMarket ? accepted.Collar : accepted.Terms.Limit;

    /// <summary>Its home, until it is posted away.</summary>
    public Venue Venue { get; set; } = accepted.Terms.Venue;

    /// <summary>Incoming, resting (which here includes suspended) or routing.</summary>
    public OrderStatus Status { get; set; } = OrderStatus.Incoming;

    public Position Position { get; set; }

    /// <summary>Rule 3.4's counter: here, the later the higher.</summary>
    public long Time { get; set; }

    public Quantity Leaves { get; set; } = accepted.Terms.Quantity;

    public Quantity Showing { get; set; }

    public Quantity Filled { get; set; }

    /// <summary>Null until it first goes to the router.</summary>
    public AuditedRoute? Route { get; set; }

    /// <summary>Rule 3.2: the turn of the shares that it trades next.</summary>
    public Turn NextTurn => new(this, HasReserveTurn && Showing == 0 ? ReserveClass : Class);

    /// <summary>The turn of its reserve, when that comes after another.</summary>
    public Turn? LaterTurn => HasReserveTurn && Showing > 0 ? new Turn(this, ReserveClass) : null;

    private bool HasReserveTurn => Position.Displayed.Exists && !Position.IsSlid && Leaves > Showing;

    // Retail Priority is the home exchange's program, and does not travel with an order that is posted away.
    private bool HasRetailPriority => Terms.Has(Instructions.RetailPriority) && Venue == Terms.Venue;

    private PriorityClass ReserveClass => HasRetailPriority ? PriorityClass.RetailPriorityReserve : PriorityClass.Reserve;

    private PriorityClass Class => Position.IsSlid ? PriorityClass.Slid
        : Position.Displayed.Exists ? HasRetailPriority ? PriorityClass.RetailPriority : PriorityClass.Displayed
        : IsRpi || Terms.Peg == Peg.None ? PriorityClass.Hidden
        : Terms.Peg is Peg.Mid or Peg.MidInside ? PriorityClass.Midpoint
        : PriorityClass.Pegged;

    /// <summary>Rule 12.4: an outside venue's quote takes as an order for its price and size would.</summary>
    public static AuditedOrder OfQuote(AuditedBook book, Side side)
    {
        var terms = new OrderTerms(default, side, book.Quote[side].Size, book.Quote[side].Price) { Outside = book.Venue };
        return new AuditedOrder(new OrderAccepted(OrderId.None, terms, default), name: null);
    }

    public override string ToString() => name?.Id ?? (Id.Exists ? $"order {Id}" : $"{Venue}'s quote");
}

/// <summary>Some of a resting order's shares, in the queue. At one ranked price, turns go by class and then time.</summary>
internal readonly record struct Turn(AuditedOrder Order, PriorityClass Class) : IComparable<Turn>
{
    public Quantity Shares => Class switch
    {
        PriorityClass.RetailPriority or PriorityClass.Displayed => Order.Showing,
        PriorityClass.RetailPriorityReserve or PriorityClass.Reserve => Order.Leaves - Order.Showing,
        _ => Order.Leaves,
    };

    private int Rank => Class switch
    {
        PriorityClass.RetailPriority => 1,
        PriorityClass.Displayed => 2,
        PriorityClass.Slid => 3,
        PriorityClass.Hidden => 4,
        PriorityClass.Pegged => 5,
        PriorityClass.Midpoint => 6,
        PriorityClass.RetailPriorityReserve => 7,
        PriorityClass.Reserve => 8,
        _ => throw new FindingException(AuditCheck.Queue, $"{Order} is in a class that the audit does not know"),
    };

    public int CompareTo(Turn other) => Class != other.Class ? Rank - other.Rank : Order.Time.CompareTo(other.Order.Time);
}

/// <summary>An order's dealings with the router. A child lands in one step, so at most one has traded and not yet returned.</summary>
internal sealed class AuditedRoute
{
    public List<ChildSent> InFlight { get; } = [];

    public HashSet<Venue> FailedVenues { get; } = [];

    /// <summary>Where the child that is landing has traded, if it has.</summary>
    public Venue LandingAt { get; set; }

    public Quantity LandingFilled { get; set; }

    /// <summary>What self-trade prevention has taken off the child that is landing.</summary>
    public Quantity LandingDecremented { get; set; }

    public Quantity Unspent(in ChildSent landing) => landing.Quantity - LandingFilled - LandingDecremented;
}
