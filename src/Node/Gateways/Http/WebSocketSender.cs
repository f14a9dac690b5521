using System.Data.Common;
using System.Net.WebSockets;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Gateways.Feeds;
using Halftick.Node.Gateways.Tcp;

namespace Halftick.Node.Gateways.Http;

/// <summary>Sends a stream of JSON messages down a WebSocket, and closes it with a reason whenever it ends.</summary>
internal sealed class WebSocketSender(IHostApplicationLifetime lifetime, MemoryBudget memory)
{
    // The socket and the server would each copy a longer message whole.
    private const int LongestFrame = 16 << 10;
    private const WebSocketCloseStatus TryAgainLater = (WebSocketCloseStatus)1013;

    /// <summary>How long a subscriber may leave one message unread, with the socket's buffers full, before it is dropped.</summary>
    public TimeSpan Patience { get; set; } = TimeSpan.FromSeconds(10);

    public TimeSpan PingInterval { get; set; } = TimeSpan.FromSeconds(15);

    /// <summary>It outlasts the wait of a subscriber that is too slow for its reason, and a ping's wait behind unread messages.</summary>
    public TimeSpan PongPatience { get; set; } = TimeSpan.FromSeconds(75);

    public async Task StreamAsync(HttpContext http, Func<CancellationToken, IAsyncEnumerable<byte[]>> messages)
    {
        using var subscription = http.Account().Subscribe();
        using var lease = memory.Open(MemoryUse.Subscribers);
        lease.Need(FeedSource.SubscriberBytes);
        using var socket = await http.WebSockets.AcceptWebSocketAsync(new WebSocketAcceptContext
        {
            SubProtocol = AccessMiddleware.SubprotocolFor(http),
            KeepAliveInterval = PingInterval,
            KeepAliveTimeout = PongPatience,
        });
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, lifetime.ApplicationStopping);
        var listening = ListenAsync(socket, ended);
        var (status, reason) = await SendAsync(socket, messages(ended.Token), ended.Token);

        var closing = socket.State is WebSocketState.Open or WebSocketState.CloseReceived
            ? socket.CloseOutputAsync(status, reason, CancellationToken.None)
            : Task.CompletedTask;
        await CloseNotice.WaitAsync(Task.WhenAll(closing, listening), lifetime.ApplicationStopping);
        if (!listening.IsCompleted)
            socket.Abort();
        await listening;
    }

    // Subscribers have nothing to say, but their close has to be read.
    private static async Task ListenAsync(WebSocket socket, CancellationTokenSource ended)
    {
        try
        {
            var ignored = new byte[256];
            while ((await socket.ReceiveAsync(ignored, CancellationToken.None)).MessageType != WebSocketMessageType.Close)
                continue;
        }
        catch (Exception error) when (error is WebSocketException or OperationCanceledException or IOException)
        {
            socket.Abort();
        }

        await ended.CancelAsync();
    }

    private async Task<(WebSocketCloseStatus, string)> SendAsync(
        WebSocket socket, IAsyncEnumerable<byte[]> messages, CancellationToken ended)
    {
        try
        {
            await foreach (var message in messages)
            {
                // A frame is a copy, so that one which is never taken does not hold on to its message.
                for (var (start, end) = (0, 0); end < message.Length; start = end)
                {
                    end = Math.Min(start + LongestFrame, message.Length);
                    var frame = message.Length <= LongestFrame ? message : message[start..end];
                    await socket.SendAsync(frame, WebSocketMessageType.Text, end == message.Length, default).WaitAsync(Patience, ended);
                }
            }

            return (WebSocketCloseStatus.NormalClosure, "The stream has ended.");
        }
        catch (TimeoutException)
        {
            return (WebSocketCloseStatus.PolicyViolation,
                "too-slow: you stopped reading. Reconnect with 'after' set to the last number that you have.");
        }
        catch (NoMemoryException error)
        {
            return (TryAgainLater, $"{NoMemoryException.Reason}: {error.Message}");
        }
        catch (EventsLostException error)
        {
            return (WebSocketCloseStatus.InternalServerError, $"{EventsLostException.Reason}: {error.Message}");
        }
        catch (Exception error) when (error is SymbolException or InvalidDataException or DbException)
        {
            return (WebSocketCloseStatus.InternalServerError, "damaged: the symbol's journal cannot be read.");
        }
        catch (Exception error) when (error is OperationCanceledException or WebSocketException)
        {
            return lifetime.ApplicationStopping.IsCancellationRequested
                ? (WebSocketCloseStatus.EndpointUnavailable,
                    "stopping: reconnect to any node with 'after' set to the last number that you have.")
                : (WebSocketCloseStatus.NormalClosure, "");
        }
    }
}
