using static Halftick.Router.RouteSteps;

namespace Halftick.Router;

/// <summary>
/// Decides what becomes of a remainder. <see cref="RoutePlanner.Decide"/> is Halftick's own, and a
/// program can supply another. The market refuses a decision that is unlawful.
/// </summary>
public delegate RouteDecision Planner(RouteRequest request, ConsolidatedQuotes quotes);

/// <summary>Section 10, the router's half: given a remainder and the protected quotes, says Route, Post or Cancel. Pure.</summary>
public static class RoutePlanner
{
    /// <summary>What each routing option tries, in order. Before every step but a directed order's, the order takes at home.</summary>
    public static IReadOnlyList<RouteStep> StepsOf(RouteStrategy option) => option switch
    {
        RouteStrategy.Rout => [Dark, Street],
        RouteStrategy.Rouz => [Dark],
        RouteStrategy.Allb => [CboeQuotes, CboeHidden],
        RouteStrategy.Sweep => [Sweep],
        RouteStrategy.Directed => [Destination],

        // ROUX, and Post to Away before it posts.
        _ => [Street],
    };

    public static RouteDecision Decide(RouteRequest request, ConsolidatedQuotes quotes)
    {
        ArgumentNullException.ThrowIfNull(request);
        return Follow(StepsOf(request.Strategy), request, quotes);
    }

    /// <summary>Sends the wave of the first step that has one. When none has, the order is posted, or cancelled if it may not rest.</summary>
    public static RouteDecision Follow(IEnumerable<RouteStep> steps, RouteRequest request, ConsolidatedQuotes quotes)
    {
        ArgumentNullException.ThrowIfNull(steps);
        ArgumentNullException.ThrowIfNull(request);
        ArgumentNullException.ThrowIfNull(quotes);

        foreach (var step in steps)
        {
            if (step(request, quotes) is { Count: > 0 } wave)
                return new RouteDecision(request.Handoff, request.Order, RouteAction.Route, wave);
        }

        return new RouteDecision(request.Handoff, request.Order, request.IsIoc ? RouteAction.Cancel : RouteAction.Post, []);
    }
}
