namespace Halftick.Node.Gateways.Http;

/// <summary>Passes an answer's body on as it is written. If it is a JSON object, it gains some fields at its start.</summary>
/// <param name="fields">As a JSON object of their own.</param>
internal sealed class AddedFieldStream(HttpResponse response, byte[] fields) : Stream
{
    private readonly Stream body = response.Body;
    private bool hasStarted;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var isObject = !hasStarted && buffer.Span is [(byte)'{', ..] && response.ContentType?.Contains("json") == true;
        hasStarted |= !buffer.IsEmpty;
        if (isObject)
        {
            // Every object of the API has a field of its own to follow the comma.
            response.ContentLength = null;
            buffer = (byte[])[.. fields.AsSpan(..^1), (byte)',', .. buffer.Span[1..]];
        }

        await body.WriteAsync(buffer, cancellationToken);
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override Task FlushAsync(CancellationToken cancellationToken) => body.FlushAsync(cancellationToken);

    public override void Flush() => body.Flush();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
