using System.Buffers.Binary;
using System.Text;

namespace Halftick.Node.Formats.Pitch;

/// <summary>What a binary PITCH message says of an order. A field that its type lacks is zero.</summary>
internal readonly record struct PitchMessage(PitchType Type)
{
    public const int IsDisplayedFlag = 1, KeepsPriorityFlag = 2, ShortSymbol = 6, LongSymbol = 8;

    private const int FirstField = 6;

    public ulong Order { get; private init; }

    public Side Side { get; private init; }

    /// <summary>Those added, executed or cancelled; or an order's new size.</summary>
    public long Shares { get; private init; }

    public long Remaining { get; private init; }

    /// <summary>Without its padding.</summary>
    public string? Symbol { get; private init; }

    public decimal Dollars { get; private init; }

    public bool KeepsPriority { get; private init; }

    /// <summary>
    /// Null if it is too short for its type, or has no side. Bytes after the known fields are passed over, because Cboe adds fields
    /// at the end. A type that changes no order has only its <see cref="Type"/>.
    /// </summary>
    public static PitchMessage? Read(ReadOnlySpan<byte> bytes)
    {
        var message = new PitchMessage((PitchType)bytes[1]);
        var isShort = message.Type is PitchType.AddShort or PitchType.ReduceShort or PitchType.ModifyShort;
        var fields = new Fields(bytes[Math.Min(FirstField, bytes.Length)..], isShort);
        message = message.Type switch
        {
            PitchType.AddLong or PitchType.AddShort or PitchType.AddExpanded => message with
            {
                Order = fields.Number(8),
                Side = fields.Side(),
                Shares = fields.Shares(),
                Symbol = fields.Text(message.Type == PitchType.AddExpanded ? LongSymbol : ShortSymbol),
                Dollars = fields.Dollars(),
            },
            PitchType.Executed or PitchType.ReduceLong or PitchType.ReduceShort =>
                message with { Order = fields.Number(8), Shares = fields.Shares() },
            PitchType.ExecutedAt => message with
            {
                Order = fields.Number(8),
                Shares = fields.Shares(),
                Remaining = fields.Shares(),
                Dollars = fields.Dollars(after: 8),
            },
            PitchType.ModifyLong or PitchType.ModifyShort => message with
            {
                Order = fields.Number(8),
                Shares = fields.Shares(),
                Dollars = fields.Dollars(),
                KeepsPriority = (fields.Number(1) & KeepsPriorityFlag) != 0,
            },
            PitchType.Delete => message with { Order = fields.Number(8) },
            _ => message,
        };
        return fields.AreDamaged ? null : message;
    }

    private ref struct Fields(ReadOnlySpan<byte> bytes, bool isShort)
    {
        private ReadOnlySpan<byte> rest = bytes;

        public bool AreDamaged { get; private set; }

        public ulong Number(int size)
        {
            Span<byte> wide = stackalloc byte[sizeof(ulong)];
            Take(size).CopyTo(wide);
            return BinaryPrimitives.ReadUInt64LittleEndian(wide);
        }

        public long Shares() => (long)Number(isShort ? 2 : 4);

        public decimal Dollars(int after = 0)
        {
            Take(after);
            return isShort ? Number(2) / 100m : Number(8) / 10_000m;
        }

        public string Text(int width) => Encoding.Latin1.GetString(Take(width)).TrimEnd(' ', '\0');

        public Side Side()
        {
            var letter = Number(1);
            AreDamaged |= letter is not ('B' or 'S');
            return letter == 'B' ? Engine.Side.Buy : Engine.Side.Sell;
        }

        private ReadOnlySpan<byte> Take(int size)
        {
            AreDamaged |= size > rest.Length;
            var field = rest[..Math.Min(size, rest.Length)];
            rest = rest[field.Length..];
            return field;
        }
    }
}
