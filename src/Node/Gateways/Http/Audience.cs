using Halftick.Node.Access.Accounts;
using Halftick.Node.Trading.Requests;
using Microsoft.AspNetCore.Http.Features;

namespace Halftick.Node.Gateways.Http;

/// <summary>Who may call a route. One that does not say is refused to everyone.</summary>
internal enum Audience
{
    /// <summary>No key is needed, so it must tell nothing of the market.</summary>
    Anyone,

    /// <summary>Any account. The route must show a trader only what is public or its own.</summary>
    Accounts,
    Operators,
}

internal static class Audiences
{
    public static TRoute Allow<TRoute>(this TRoute route, Audience audience)
        where TRoute : IEndpointConventionBuilder => route.WithMetadata(new Allowed(audience));

    public static Audience? AudienceOf(Endpoint endpoint) => endpoint.Metadata.GetMetadata<Allowed>()?.Audience;

    public static Audience? AudienceOf(IEnumerable<object> metadata) => metadata.OfType<Allowed>().LastOrDefault()?.Audience;

    /// <summary>The account that <see cref="AccessMiddleware"/> let in. A route for <see cref="Audience.Anyone"/> has none.</summary>
    public static Account Account(this HttpContext http) => http.Features.GetRequiredFeature<Account>();

    public static Caller Caller(this HttpContext http) => http.Account().Caller;

    private sealed record Allowed(Audience Audience);
}
