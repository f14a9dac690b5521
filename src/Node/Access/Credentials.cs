using Halftick.Node.Access.Tls;

namespace Halftick.Node.Access;

/// <summary>How a client and a node know each other. It is not a record, which would print the key.</summary>
/// <param name="authority">Who vouches for the node; null for the system's authorities.</param>
internal sealed class Credentials(string? key = null, Authority? authority = null)
{
    public static Credentials None { get; } = new();

    public string? Key => key;

    /// <summary>A client that owns the handler. Give it to <c>ClientWebSocket.ConnectAsync</c> too.</summary>
    public HttpClient NewClient(SocketsHttpHandler handler, TimeSpan timeout)
    {
        handler.SslOptions.CertificateChainPolicy = authority?.Policy();
        return new HttpClient(handler)
        {
            Timeout = timeout,
            DefaultRequestHeaders = { Authorization = key is null ? null : new("Bearer", key) },
        };
    }
}
