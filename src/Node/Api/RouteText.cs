using Halftick.Node.Formats.Text;

namespace Halftick.Node.Api;

/// <summary>A route as it is written: <c>best</c>, <c>sweep</c>, <c>to:VENUE</c> or <c>post:VENUE</c>.</summary>
internal static class RouteText
{
    private const string To = "to:", Post = "post:";

    /// <summary>Null for Book Only.</summary>
    public static string? Of(RouteStrategy strategy, Venue destination) => strategy switch
    {
        RouteStrategy.BookOnly => null,
        RouteStrategy.Directed => To + destination,
        RouteStrategy.PostAway => Post + destination,
        _ => strategy.Word(),
    };

    public static (RouteStrategy Strategy, Venue Destination) Parse(string route) => route.ToLowerInvariant() switch
    {
        "best" => (RouteStrategy.Best, default),
        "sweep" => (RouteStrategy.Sweep, default),
        var word when word.StartsWith(To, StringComparison.Ordinal) => (RouteStrategy.Directed, Fields.Venue(route[To.Length..])),
        var word when word.StartsWith(Post, StringComparison.Ordinal) => (RouteStrategy.PostAway, Fields.Venue(route[Post.Length..])),
        _ => throw RefusalException.Invalid($"The route {Words.Quoted(route)} must be best, sweep, to:VENUE or post:VENUE."),
    };
}
