using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Halftick.Engine;

/// <summary>Everything that a sender says about an order. Scenario text, JSON and FIX all translate into this.</summary>
/// <remarks>A new term is an <c>init</c> property whose default changes nothing, and never a parameter of the constructor.</remarks>
/// <param name="Limit"><see cref="Price.None"/> for a market order, or a peg without a limit.</param>
[StructLayout(LayoutKind.Auto)]
public readonly record struct OrderTerms(Exchange Exchange, Side Side, Quantity Quantity, Price Limit)
{
    private readonly Rare rare;

    /// <summary>The outside venue that it is sent to; none for the four. With one, <see cref="Exchange"/> means nothing.</summary>
    public Venue Outside { get; init; }

    public Venue Venue => Outside.Exists ? Outside : Exchange;

    public TimeInForce TimeInForce { get; init; }

    public Instructions Instructions { get; init; }

    /// <summary>The shares that a reserve order displays; zero displays all.</summary>
    public Quantity Show { get => rare.Show; init => rare = rare with { Show = value }; }

    /// <summary>The minimum quantity; zero for none.</summary>
    public Quantity Minimum { get => rare.Minimum; init => rare = rare with { Minimum = value }; }

    public Peg Peg { get; init; }

    /// <summary>Added to a primary or market peg's reference price, on both sides of the market.</summary>
    public Price Offset { get => rare.Offset; init => rare = rare with { Offset = value }; }

    public Slide Slide { get; init; }

    public SelfTradePrevention SelfTrade { get; init; }

    public UserId User { get => rare.User; init => rare = rare with { User = value }; }

    public RouteStrategy Route { get; init; }

    /// <summary>The venue of a directed or Post to Away order.</summary>
    public Venue Destination { get => rare.Destination; init => rare = rare with { Destination = value }; }

    public Retail Retail { get; init; }

    public Capacity Capacity { get; init; }

    public Attribution Attribution { get; init; }

    public bool IsMarket => !Limit.Exists && Peg == Peg.None;

    /// <summary>Whether its time in force is IOC or FOK, so that what does not trade at once is cancelled.</summary>
    public bool IsImmediate => TimeInForce is TimeInForce.Ioc or TimeInForce.Fok;

    /// <summary>Pegs and RPI orders are hidden whether or not they say so.</summary>
    public bool IsHidden => Has(Instructions.Hidden | Instructions.Rpi) || Peg != Peg.None;

    /// <summary>Retail Priority implies Type 2.</summary>
    public bool IsRetail => Retail != Retail.None || Has(Instructions.RetailPriority);

    /// <summary>
    /// It says nothing but where, which side, how many, at what price, and Day, IOC or FOK, and so has no instructions to conflict. This is
    /// spelt out for speed. A test sets each property in turn, and fails for one that is not named here.
    /// </summary>
    internal bool IsPlain
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Exchange is Exchange.Bzx or Exchange.Byx or Exchange.Edga or Exchange.Edgx
            && Side is Side.Buy or Side.Sell
            && TimeInForce is TimeInForce.Day or TimeInForce.Ioc or TimeInForce.Fok
            && ((int)Instructions | (int)Peg | (int)Slide | (int)SelfTrade | (int)Route | (int)Retail | (int)Capacity | (int)Attribution
                | Show.Shares | Minimum.Shares) == 0
            && (Offset.Units | User.Value) == 0 && !Destination.Exists && !Outside.Exists;
    }

    /// <summary>True when the order has any of <paramref name="instructions"/>.</summary>
    public bool Has(Instructions instructions) => (Instructions & instructions) != 0;

    // Together, so that terms without them are cleared and copied in one move. A wide read of many narrow writes stalls the processor.
    // One move is 32 bytes, and this is full.
    private readonly record struct Rare(Quantity Show, Quantity Minimum, Price Offset, UserId User, Venue Destination);
}
