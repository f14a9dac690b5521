using System.Buffers;
using System.Net.WebSockets;
using System.Text.Json;
using Halftick.Node.Api;

namespace Halftick.Node.Tools.Chaos;

/// <summary>Follows a symbol's events over a WebSocket, on whichever node will have it, and records them exactly as they come.</summary>
internal sealed class Subscriber(NodePool nodes, History history)
{
    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    /// <summary>Runs until cancelled.</summary>
    public async Task FollowAsync(long firstTurn, CancellationToken cancellation)
    {
        for (var turn = firstTurn; ; turn++)
        {
            try
            {
                await FollowAsync(nodes.Pick(turn), cancellation);
            }
            catch (Exception error) when (error is WebSocketException || NodePool.IsLostContact(error))
            {
                // The next node takes up from the last event received.
            }

            await Task.Delay(Pause, cancellation);
        }
    }

    private async Task FollowAsync(Uri node, CancellationToken cancellation)
    {
        var url = new UriBuilder(new Uri(node, $"v1/symbols/{history.Symbol}/events?after={history.Latest?.Number ?? 0}"))
        {
            Scheme = node.Scheme == Uri.UriSchemeHttps ? Uri.UriSchemeWss : Uri.UriSchemeWs,
        };

        // Only an unanswered ping tells a frozen node from a quiet symbol.
        using var socket = new ClientWebSocket { Options = { KeepAliveInterval = PingInterval, KeepAliveTimeout = Patience } };
        using (var connecting = CancellationTokenSource.CreateLinkedTokenSource(cancellation))
        {
            connecting.CancelAfter(Patience);
            await socket.ConnectAsync(url.Uri, nodes.Http, connecting.Token);
        }

        var message = new ArrayBufferWriter<byte>();
        while (await socket.ReceiveAsync(message.GetMemory(4096), cancellation) is { MessageType: WebSocketMessageType.Text } part)
        {
            message.Advance(part.Count);
            if (!part.EndOfMessage)
                continue;
            history.Add(JsonSerializer.Deserialize(message.WrittenSpan, ApiJson.Default.EventView) ?? throw new JsonException());
            message.ResetWrittenCount();
        }
    }
}
