using System.Diagnostics;
using System.Text;
using System.Threading.Channels;
using Halftick.Node.Cluster.Memory;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// Writes what a session sends to its client. What the client has not taken waits here, up to a bound, and not in the session.
/// </summary>
/// <param name="lease">The connection's, which grows by what waits.</param>
internal sealed class MessageWriter(Stream stream, TimeSpan patience, FixMetrics metrics, MemoryLease lease)
{
    private const int MostWaitingBytes = 64 << 20;
    private const int MessagesInWrite = 200;

    // A character takes two bytes, and each string and its place in a list about a quarter as much again.
    private const double MemoryPerByte = 2.5;

    private readonly Channel<(Outgoing Item, long Since)> waiting =
        Channel.CreateUnbounded<(Outgoing, long)>(new() { SingleReader = true });
    private readonly long idleBytes = lease.Bytes;
    private readonly Lock gate = new();
    private long waitingBytes;

    /// <summary>Null, or why the connection must end: too much is waiting already, here or in all of the node's connections.</summary>
    public Close? Add(Outgoing item)
    {
        try
        {
            if (Count(SizeOf(item)) > MostWaitingBytes)
                return new Close(DisconnectCause.TooSlow, "it has fallen too far behind its messages");
            waiting.Writer.TryWrite((item, Stopwatch.GetTimestamp()));
            return null;
        }
        catch (NoMemoryException)
        {
            return new Close(DisconnectCause.TooSlow, "it has fallen behind its messages, and this node has no memory for more of them");
        }
    }

    /// <summary>Writes until the session closes the connection, and says why it did.</summary>
    public async Task<Close> RunAsync(Resending resending, Action drained, CancellationToken cancellation)
    {
        while (true)
        {
            var (item, since) = await waiting.Reader.ReadAsync(cancellation);
            Count(-SizeOf(item));
            switch (item)
            {
                case Close close:
                    return close;
                case Transmit transmit:
                    if (TimeSpan.FromMilliseconds(transmit.DelayMs) - Stopwatch.GetElapsedTime(since) is { Ticks: > 0 } delay)
                        await Task.Delay(delay, cancellation);
                    await WriteAsync(transmit.Messages, cancellation);
                    break;
                case Drain:
                    drained();
                    break;
                case Resend resend:
                    await foreach (var messages in resending.MessagesAsync(resend, cancellation).Chunk(MessagesInWrite))
                        await WriteAsync(messages, cancellation);
                    break;
            }
        }
    }

    // A resend holds no memory while it waits, but a client must not be able to queue them without end.
    private static int SizeOf(Outgoing item) =>
        item is Transmit transmit ? transmit.Messages.Sum(message => message.Length) : item is Drain ? 0 : 64 << 10;

    private long Count(int moreBytes)
    {
        lock (gate)
        {
            lease.Need(idleBytes + (long)((waitingBytes + moreBytes) * MemoryPerByte));
            return waitingBytes += moreBytes;
        }
    }

    private async Task WriteAsync(IReadOnlyList<string> messages, CancellationToken cancellation)
    {
        var writing = stream.WriteAsync(Encoding.Latin1.GetBytes(string.Concat(messages)), cancellation).AsTask();
        try
        {
            await writing.WaitAsync(patience, cancellation);
            metrics.Messages[Direction.Out].Add(messages.Count);
        }
        catch (TimeoutException)
        {
            throw new DisconnectException(DisconnectCause.TooSlow, $"it has not read its messages for {patience.TotalSeconds} seconds");
        }
    }
}
