namespace Halftick.Node.Formats.Text;

/// <summary>A stream whose first bytes can be looked at before they are read, even if it is a pipe.</summary>
internal sealed class PeekStream : Stream
{
    private readonly Stream source;
    private ReadOnlyMemory<byte> unread;
    private long position;

    public PeekStream(Stream source)
    {
        // Four bytes tell every mark apart, and waiting for more would stall on a pipe that someone is typing into.
        var start = new byte[512];
        this.source = source;
        unread = Start = start.AsMemory(0, source.ReadAtLeast(start, 4, throwOnEndOfStream: false));
    }

    public ReadOnlyMemory<byte> Start { get; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => position; set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        var count = Math.Min(buffer.Length, unread.Length);
        unread.Span[..count].CopyTo(buffer);
        unread = unread[count..];
        if (count == 0)
            count = source.Read(buffer);
        position += count;
        return count;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            source.Dispose();
        base.Dispose(disposing);
    }
}
