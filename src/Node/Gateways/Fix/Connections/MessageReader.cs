using QuickFix;

namespace Halftick.Node.Gateways.Fix;

/// <summary>Ends a connection.</summary>
internal sealed class DisconnectException(DisconnectCause cause, string detail) : Exception(detail)
{
    public Close Close => new(cause, Message);
}

/// <summary>Cuts a stream into messages with QuickFIX's parser, which by itself would wait for ever for the end of one.</summary>
internal sealed class MessageReader(Stream stream)
{
    public const int LongestMessage = 8192;

    private readonly Parser parser = new();
    private readonly byte[] buffer = new byte[32 << 10];
    private int unframed;
    private bool isFirst = true;

    /// <summary>At least one message.</summary>
    /// <exception cref="DisconnectException">The stream has ended, or is not FIX.</exception>
    public async Task<List<string>> ReadAsync(CancellationToken cancellation)
    {
        List<string> messages = [];
        while (messages.Count == 0)
        {
            if (unframed > LongestMessage)
                throw Oversized();
            var read = await stream.ReadAsync(buffer, cancellation);
            if (read == 0)
                throw new DisconnectException(DisconnectCause.Closed, "it closed its socket");
            if (isFirst && !"8=FIX"u8.StartsWith(buffer.AsSpan(0, Math.Min(read, 5))))
                throw new DisconnectException(DisconnectCause.Garbage, "it does not speak FIX, or uses TLS where this node does not");

            isFirst = false;
            parser.AddToStream(buffer.AsSpan(0, read));
            for (unframed += read; Next() is { } message; unframed = Math.Min(unframed - message.Length, read))
                messages.Add(message.Length <= LongestMessage ? message : throw Oversized());
        }

        return messages;
    }

    private static DisconnectException Oversized() =>
        new(DisconnectCause.Oversized, $"it sent over {LongestMessage:N0} bytes without ending a message");

    private string? Next()
    {
        try
        {
            return parser.ReadFixMessage(out var message) ? message : null;
        }
        catch (Exception error) when (error is MessageParseError or ArgumentException)
        {
            throw new DisconnectException(DisconnectCause.Garbage, "a message's BodyLength is not a number");
        }
    }
}
