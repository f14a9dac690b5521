using Halftick.Node.Formats.Text;

namespace Halftick.Node.Api;

/// <summary>A route as it is written: a word, <c>to:VENUE</c> or <c>post:VENUE</c>.</summary>
internal static class RouteText
{
    private const string To = "to:", Post = "post:";

    /// <summary>The routes that need no venue. ROUX is Cboe's name for <c>best</c>.</summary>
    public static string[] Plain { get; } = ["best", "sweep", "rout", "roux", "rouz", "allb"];

    /// <summary>Cboe's other routing options.</summary>
    public static string[] NotModelled { get; } = ["rdot", "rouc", "rmpt", "rmpl", "trim", "slim", "slim+", "rooc"];

    public static string Choices => $"{string.Join(", ", Plain)}, to:VENUE or post:VENUE";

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
        "best" or "roux" => (RouteStrategy.Best, default),
        "sweep" => (RouteStrategy.Sweep, default),
        "rout" => (RouteStrategy.Rout, default),
        "rouz" => (RouteStrategy.Rouz, default),
        "allb" => (RouteStrategy.Allb, default),
        var word when NotModelled.Contains(word) =>
            throw new RefusalException(RejectReason.Unsupported, $"Cboe's {word.ToUpperInvariant()} is not modelled: use {Choices}."),
        var word when word.StartsWith(To, StringComparison.Ordinal) => (RouteStrategy.Directed, Fields.Venue(route[To.Length..])),
        var word when word.StartsWith(Post, StringComparison.Ordinal) => (RouteStrategy.PostAway, Fields.Venue(route[Post.Length..])),
        _ => throw RefusalException.Invalid($"The route {Words.Quoted(route)} must be {Choices}."),
    };
}
