using System.Data.Common;
using System.Net.WebSockets;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Gateways.Tcp;

namespace Halftick.Node.Gateways.Http;

/// <summary>Sends a stream of JSON messages down a WebSocket, and closes it with a reason whenever it ends.</summary>
internal sealed class WebSocketSender(IHostApplicationLifetime lifetime)
{
    /// <summary>How long a subscriber may leave one message unread, with the socket's buffers full, before it is dropped.</summary>
    public TimeSpan Patience { get; set; } = TimeSpan.FromSeconds(10);

    public async Task StreamAsync(HttpContext http, Func<CancellationToken, IAsyncEnumerable<byte[]>> messages)
    {
        using var subscription = http.Account().Subscribe();
        using var socket = await http.WebSockets.AcceptWebSocketAsync(AccessMiddleware.SubprotocolFor(http));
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
                await socket.SendAsync(message, WebSocketMessageType.Text, endOfMessage: true, default).WaitAsync(Patience, ended);
            return (WebSocketCloseStatus.NormalClosure, "The stream has ended.");
        }
        catch (TimeoutException)
        {
            return (WebSocketCloseStatus.PolicyViolation,
                "too-slow: you stopped reading. Reconnect with 'after' set to the last number that you have.");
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
