using System.Net;
using Halftick.Node.Access;
using Microsoft.AspNetCore.Http.Features;

namespace Halftick.Node.Gateways.Http;

/// <summary>Lets a request reach its route only if the caller is in the route's <see cref="Audience"/> and within its limits.</summary>
internal sealed class AccessMiddleware(RequestDelegate next, AccessSettings access)
{
    // A page cannot put a header on a WebSocket, and a key in the URL would reach logs. It offers two subprotocols instead.
    private const string Subprotocol = "halftick", KeySubprotocol = "halftick.key.", Bearer = "Bearer ";

    /// <summary>A browser closes a socket that answers with none of the subprotocols that it offered.</summary>
    public static string? SubprotocolFor(HttpContext http) =>
        http.WebSockets.WebSocketRequestedProtocols.Contains(Subprotocol) ? Subprotocol : null;

    public Task InvokeAsync(HttpContext http)
    {
        if (access.Accounts.Everyone is not null)
            RefuseOtherSites(http.Request);

        // What is not a route is the router's own 404, 405 or 415.
        if (http.GetEndpoint() is RouteEndpoint route && (Audiences.AudienceOf(route) ?? throw Undeclared()) is var audience
            && audience != Audience.Anyone)
        {
            Admit(http, audience);
        }

        return next(http);
    }

    private static ProblemException Undeclared() =>
        new(StatusCodes.Status403Forbidden, "not-entitled", "This route has not declared its audience, so nobody may call it.");

    private static string? KeyOf(HttpContext http) => http.Request.Headers.Authorization switch
    {
        [{ } header] when header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase) => header[Bearer.Length..].Trim(),
        _ when http.WebSockets.IsWebSocketRequest => http.WebSockets.WebSocketRequestedProtocols
            .FirstOrDefault(offer => offer.StartsWith(KeySubprotocol, StringComparison.Ordinal))?[KeySubprotocol.Length..],
        _ => null,
    };

    private static bool IsLoopback(string host) => host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private void Admit(HttpContext http, Audience audience)
    {
        var key = KeyOf(http);
        if (access.Accounts.ByKey(key) is not { } account)
        {
            http.Response.Headers.WWWAuthenticate = "Bearer";
            throw new ProblemException(StatusCodes.Status401Unauthorized, "unauthorized", key is null
                ? "This node needs a key: send the header 'Authorization: Bearer KEY'."
                : "No account has this key: check it, or ask the operator for a new one.");
        }

        account.AdmitRequest();
        if (audience == Audience.Operators && !account.Caller.IsOperator)
            throw ProblemException.NotEntitled("use this route");
        if (http.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } body)
            body.MaxRequestBodySize = account.Limits.RequestBytes;
        http.Features.Set(account);
    }

    // With no key to ask for, reaching the node is all it takes, and any page in the user's browser can reach loopback: by its address,
    // which shows in Origin, or by pointing its own name there, which shows in Host.
    private void RefuseOtherSites(HttpRequest request)
    {
        if (!access.Insecure && request.Host.HasValue && !IsLoopback(request.Host.Host))
        {
            throw new ProblemException(
                StatusCodes.Status403Forbidden, "wrong-host",
                "A node without accounts answers only to localhost and loopback addresses: use one, or start it with --accounts.");
        }

        if (request.Headers.Origin is [var origin, ..] && origin != $"http://{request.Host}" && origin != $"https://{request.Host}")
        {
            throw new ProblemException(
                StatusCodes.Status403Forbidden, "wrong-origin", "A node without accounts takes no requests from another site's pages.");
        }
    }
}
