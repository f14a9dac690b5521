namespace Halftick.Engine;

/// <summary>A remainder that the market has handed to the router.</summary>
/// <param name="Handoff">Names this hand-off. The market applies one decision for it, and ignores any other.</param>
/// <param name="FailedVenues">Venues that have failed a child of this order, and are not tried again.</param>
public sealed record RouteRequest(
    long Handoff,
    OrderId Order,
    Exchange Home,
    Side Side,
    Quantity Quantity,
    Price Working,
    RouteStrategy Strategy,
    Venue Destination,
    bool IsIoc,
    IReadOnlyList<Venue> FailedVenues)
{
    /// <summary>The venues that have dark shares for this order's side to take. How many is not told.</summary>
    public IReadOnlyList<Venue> DarkVenues { get; init; } = [];

    /// <summary>The venues that have had a probe from this order.</summary>
    public IReadOnlyList<Venue> ProbedVenues { get; init; } = [];

    /// <summary>The exchanges that are in an outage, which their empty quotes do not tell.</summary>
    public IReadOnlyList<Exchange> ExchangesInOutage { get; init; } = [];
}

public enum RouteAction : byte
{
    /// <summary>Send a wave of child orders.</summary>
    Route,

    /// <summary>The order goes back to its book as Book Only, to rest. An IOC cannot be posted.</summary>
    Post,

    /// <summary>What is left is cancelled. An IOC first takes what it can on its own book.</summary>
    Cancel,
}

/// <summary>One IOC of a wave.</summary>
public readonly record struct ChildOrder(Venue Venue, Quantity Quantity, Price Price)
{
    /// <summary>It is no ISO, so its venue honours better quotes elsewhere, and the wave owes those nothing on its account.</summary>
    public bool IsProbe { get; init; }
}

/// <summary>
/// The router's answer to a <see cref="RouteRequest"/>. The market carries it out, or if it is unlawful (rule 10.7) throws an
/// <see cref="ArgumentException"/> that says why, changes nothing, and awaits another.
/// </summary>
/// <param name="Wave">The children of a Route. Post and Cancel ignore it.</param>
public sealed record RouteDecision(long Handoff, OrderId Order, RouteAction Action, IReadOnlyList<ChildOrder> Wave) : ICommand;

/// <summary>How a venue treats the child orders sent to it. The default is prompt and faithful.</summary>
/// <param name="DelayMs">How long a child is in flight.</param>
/// <param name="RejectNext">How many more children and orders an outside venue will reject.</param>
/// <param name="FillAtMost">The most that an outside venue fills of one child or incoming order, whatever it quotes; zero for no such limit.</param>
public readonly record struct VenueConduct(int DelayMs, int RejectNext, Quantity FillAtMost)
{
    public const int LongestDelayMs = 60_000;
}
