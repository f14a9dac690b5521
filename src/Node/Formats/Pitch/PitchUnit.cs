using System.Buffers.Binary;

namespace Halftick.Node.Formats.Pitch;

/// <summary>A Sequenced Unit Header and the messages after it, which make one datagram.</summary>
/// <param name="Sequence">The first message's number; in a heartbeat, the next one's; 0 if the messages have none.</param>
/// <param name="Count">How many messages were sent. <paramref name="Messages"/> has fewer if the datagram was cut short.</param>
internal sealed record PitchUnit(byte Unit, uint Sequence, int Count, IReadOnlyList<ReadOnlyMemory<byte>> Messages)
{
    public const int HeaderBytes = 8;

    /// <summary>Null unless the lengths and the count all agree, which tells PITCH from other traffic.</summary>
    /// <param name="bytes">The datagram, or as much of its start as there is.</param>
    /// <param name="length">The length of the whole datagram.</param>
    public static PitchUnit? Read(ReadOnlyMemory<byte> bytes, int length)
    {
        var span = bytes.Span;
        if (span.Length < HeaderBytes || BinaryPrimitives.ReadUInt16LittleEndian(span) != length)
            return null;

        var (count, place) = (span[2], HeaderBytes);
        var messages = new List<ReadOnlyMemory<byte>>(count);
        for (; place < span.Length && place + span[place] <= span.Length; place += span[place])
        {
            if (span[place] < 2 || messages.Count == count)
                return null;
            messages.Add(bytes.Slice(place, span[place]));
        }

        return span.Length < length || (place == length && messages.Count == count)
            ? new PitchUnit(span[3], BinaryPrimitives.ReadUInt32LittleEndian(span[4..]), count, messages)
            : null;
    }
}
