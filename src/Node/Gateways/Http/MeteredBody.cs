using Halftick.Node.Cluster.Memory;

namespace Halftick.Node.Gateways.Http;

/// <summary>A request's body, which is read only as far as there is room for what it turns into.</summary>
internal sealed class MeteredBody(Stream body, long? length, MemoryLease lease) : Stream
{
    private const int BytesPerByte = 8;

    private long read;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => read; set => throw new NotSupportedException(); }

    // The first read refuses a body that is too large for anyone. One of known length then takes all its room at once, so that two
    // cannot each wait for the other's.
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var count = await body.ReadAsync(buffer, cancellationToken);
        read += count;
        await lease.NeedAsync((length ?? read) * BytesPerByte, cancellationToken);
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Flush() => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
