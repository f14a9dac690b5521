namespace Halftick.Engine;

/// <summary>Something that a market carries out.</summary>
public interface ICommand;

/// <param name="FromRetailMember">Whether the sender is a Retail Member Organization, and so may send retail orders.</param>
public readonly record struct NewOrder(OrderId Id, OrderTerms Terms, bool FromRetailMember = false) : ICommand
{
    // A field, so that the engine can read the terms where they are. A property would copy them.
    internal readonly OrderTerms TermsInPlace = Terms;

    public OrderTerms Terms
    {
        get => TermsInPlace;
        init => TermsInPlace = value;
    }
}

public readonly record struct CancelOrder(OrderId Id) : ICommand
{
    /// <summary>
    /// <see cref="CancelCause.Requested"/>; or <see cref="CancelCause.Disconnected"/> or <see cref="CancelCause.ReplaceRejected"/> for a
    /// cancel that the exchange itself owes, which an outage does not stop.
    /// </summary>
    public CancelCause Cause { get; init; }
}

/// <param name="Quantity">The new total, filled shares included.</param>
/// <param name="Limit">The new limit; none keeps the old one.</param>
public readonly record struct ReplaceOrder(OrderId Id, Quantity Quantity, Price Limit = default) : ICommand
{
    /// <summary>The shares to display from its next reload or placing; zero keeps the old number.</summary>
    public Quantity Show { get; init; }
}

/// <summary>Sets an outside venue's quote. A side with less than a round lot is empty.</summary>
public readonly record struct SetQuote(Venue Venue, Quote Quote) : ICommand;

/// <summary>Sets the dark shares of an outside venue, on both sides.</summary>
public readonly record struct SetDark(Venue Venue, DarkShares Shares) : ICommand;

/// <summary>Has a venue reject every new order and child order, while its quotes and resting orders stand; or ends that.</summary>
public readonly record struct SetRejecting(Venue Venue, bool Rejecting) : ICommand;

/// <summary>Halts the symbol on every exchange, or resumes it.</summary>
public readonly record struct SetHalted(bool Halted) : ICommand;

/// <summary>Ends the day: every order expires. The next order starts a new one.</summary>
public readonly record struct CloseMarket : ICommand;

/// <summary>Starts or ends an outage of one venue.</summary>
public readonly record struct SetOutage(Exchange Exchange, bool Outage) : ICommand
{
    /// <summary>The outside venue that it is for; none for the four. With one, <see cref="Exchange"/> means nothing.</summary>
    public Venue Outside { get; init; }

    public Venue Venue => Outside.Exists ? Outside : Exchange;
}

/// <summary>Keeps child orders in flight, or lets them land in the order sent.</summary>
public readonly record struct SetHold(bool Held) : ICommand;

/// <summary>Lands the child orders whose delay has passed. Send it at the time of the next landing.</summary>
public readonly record struct LandChildren : ICommand;

/// <summary>Sets the tick and round lot. They can change only while the symbol has no order and no quote.</summary>
public readonly record struct SetListing(Listing Listing) : ICommand;

public readonly record struct SetProfile(Exchange Exchange, ExchangeProfile Profile) : ICommand
{
    /// <summary>The outside venue that it is for; none for the four. With one, <see cref="Exchange"/> means nothing.</summary>
    public Venue Outside { get; init; }

    public Venue Venue => Outside.Exists ? Outside : Exchange;
}

public readonly record struct SetConduct(Venue Venue, VenueConduct Conduct) : ICommand;
