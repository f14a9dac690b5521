using System.Buffers;
using System.Buffers.Binary;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>Packs one connection's messages into PITCH's units, and numbers them from 1.</summary>
internal sealed class PitchUnits
{
    // Feed handlers are built for datagrams, so a unit is no longer than one.
    private const int HeaderBytes = 8, MostBytes = 1_400, TheUnit = 1;

    private readonly ArrayBufferWriter<byte> closed = new(), open = new();
    private uint sequence = 1;
    private byte count;

    public int Bytes => closed.WrittenCount + open.WrittenCount;

    public void Add(ReadOnlySpan<byte> message)
    {
        if (HeaderBytes + open.WrittenCount + message.Length > MostBytes)
            Close();
        open.Write(message);
        count++;
    }

    /// <summary>A message that has no number goes alone, as unit 0.</summary>
    public void AddUnsequenced(ReadOnlySpan<byte> message)
    {
        Close();
        Write(message, messages: 1, unit: 0, first: 0);
    }

    /// <summary>No messages, and the number that the next will have.</summary>
    public void AddHeartbeat()
    {
        Close();
        Write([], messages: 0, TheUnit, sequence);
    }

    /// <summary>All that has been added since the last call.</summary>
    public byte[] Take()
    {
        Close();
        var bytes = closed.WrittenSpan.ToArray();
        closed.ResetWrittenCount();
        return bytes;
    }

    private void Close()
    {
        if (count == 0)
            return;
        Write(open.WrittenSpan, count, TheUnit, sequence);
        (sequence, count) = (sequence + count, 0);
        open.ResetWrittenCount();
    }

    private void Write(ReadOnlySpan<byte> body, byte messages, byte unit, uint first)
    {
        Span<byte> header = [0, 0, messages, unit, 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt16LittleEndian(header, (ushort)(HeaderBytes + body.Length));
        BinaryPrimitives.WriteUInt32LittleEndian(header[4..], first);
        closed.Write(header);
        closed.Write(body);
    }
}
