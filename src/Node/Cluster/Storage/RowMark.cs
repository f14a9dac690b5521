using System.Buffers.Binary;

namespace Halftick.Node.Cluster.Storage;

/// <summary>Tells one row from any other that a different copy of the database may have in its place.</summary>
/// <param name="Number">That of the row, or of its last event.</param>
internal readonly record struct RowMark(long Number, uint Checksum)
{
    /// <param name="row">Every kind of row ends with its checksum.</param>
    public static RowMark Of(long number, ReadOnlySpan<byte> row) =>
        new(number, row.Length < sizeof(uint) ? 0 : BinaryPrimitives.ReadUInt32LittleEndian(row[^sizeof(uint)..]));
}
