namespace Halftick.Router;

/// <summary>Routing without actors, for tests and offline runs. It asks the same planner as <see cref="RouterActor"/>.</summary>
public static class InProcessRouting
{
    /// <summary>The decision on the oldest remainder at the router, from the quotes of this moment; null when none waits.</summary>
    public static RouteDecision? NextDecision(this Market market) => market.NextDecision(RoutePlanner.Decide);

    /// <inheritdoc cref="NextDecision(Market)"/>
    public static RouteDecision? NextDecision(this Market market, Planner planner)
    {
        ArgumentNullException.ThrowIfNull(market);
        ArgumentNullException.ThrowIfNull(planner);
        return market.NextRouteRequest is { } request ? planner(request, new ConsolidatedQuotes(market.ProtectedQuotes())) : null;
    }

    /// <summary>Carries out a command and all the routing that follows from it, short of children that are held or delayed.</summary>
    public static IReadOnlyList<IMarketEvent> ExecuteAndRoute(this Market market, ICommand command, Timestamp now = default) =>
        market.ExecuteAndRouteWith(RoutePlanner.Decide, command, now);

    /// <summary>The same, with a planner of your own.</summary>
    /// <exception cref="ArgumentException">It made an unlawful decision, and the order awaits another.</exception>
    public static IReadOnlyList<IMarketEvent> ExecuteAndRouteWith(
        this Market market, Planner planner, ICommand command, Timestamp now = default)
    {
        ArgumentNullException.ThrowIfNull(market);
        List<IMarketEvent> events = [.. market.Execute(command, now)];
        while (market.NextDecision(planner) is { } decision)
            events.AddRange(market.Execute(decision, now));
        return events;
    }
}
