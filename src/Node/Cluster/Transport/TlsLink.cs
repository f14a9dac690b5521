using System.Buffers.Binary;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Threading.Channels;
using Akka.Actor;
using Akka.Remote.Transport;
using Google.Protobuf;

namespace Halftick.Node.Cluster.Transport;

/// <summary>A connection of <see cref="TlsTransport"/>. A frame is its length, as four bytes, lowest first, and its bytes.</summary>
internal sealed class TlsLink(Address own, Address peer, Stream stream) : AssociationHandle(own, peer)
{
    public const int LargestFrame = 16 << 20;

    private static readonly TimeSpan TimeToFlush = TimeSpan.FromMilliseconds(500);

    private readonly Channel<ByteString> unsent = Channel.CreateBounded<ByteString>(10_000);
    private readonly TaskCompletionSource closing = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Whether an error is only a connection's failure.</summary>
    public static bool IsBreak(Exception error) => error is IOException or SocketException or AuthenticationException
        or OperationCanceledException or InvalidOperationException or NotSupportedException;

    /// <summary>False asks Akka to hold the frame and try again.</summary>
    public override bool Write(ByteString payload) => unsent.Writer.TryWrite(payload);

    [Obsolete("Akka calls this. Use Close.")]
    public override void Disassociate() => Close();

    /// <summary>Sends what it can of what is waiting, and hangs up.</summary>
    public void Close() => closing.TrySetResult();

    /// <summary>Runs until either end closes.</summary>
    public async Task RunAsync()
    {
        var (sending, receiving) = (SendAsync(), ReceiveAsync());
        await Task.WhenAny(sending, receiving, closing.Task);
        unsent.Writer.TryComplete();
        await sending.WaitAsync(TimeToFlush).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await stream.DisposeAsync();
    }

    private async Task SendAsync()
    {
        var (buffered, header) = (new BufferedStream(stream, 16 << 10), new byte[sizeof(int)]);
        while (await unsent.Reader.WaitToReadAsync())
        {
            while (unsent.Reader.TryRead(out var frame))
            {
                BinaryPrimitives.WriteInt32LittleEndian(header, frame.Length);
                await buffered.WriteAsync(header);
                await buffered.WriteAsync(frame.Memory);
            }

            await buffered.FlushAsync();
        }
    }

    private async Task ReceiveAsync()
    {
        var (akka, header) = (await ReadHandlerSource.Task, new byte[sizeof(int)]);
        try
        {
            while (true)
            {
                await stream.ReadExactlyAsync(header);
                if (BinaryPrimitives.ReadInt32LittleEndian(header) is not (>= 0 and <= LargestFrame and var length))
                    return;
                var frame = new byte[length];
                await stream.ReadExactlyAsync(frame);
                akka.Notify(new InboundPayload(UnsafeByteOperations.UnsafeWrap(frame)));
            }
        }
        finally
        {
            akka.Notify(new Disassociated(DisassociateInfo.Unknown));
        }
    }
}
