using System.Buffers.Binary;
using System.Text;
using static Halftick.Node.Formats.Pitch.PitchMessage;

namespace Halftick.Node.Formats.Pitch;

/// <summary>
/// The messages of Cboe's Multicast PITCH 2.41, each in the shortest form that holds it. A result is good until the next call.
/// </summary>
internal sealed class PitchEncoder
{
    private const int UnitsInCent = 100;

    private readonly byte[] message = new byte[byte.MaxValue];
    private int length;

    /// <summary>Nanoseconds since the last <see cref="Time"/>, for the messages that follow.</summary>
    public int Offset { get; set; }

    public ReadOnlySpan<byte> Time(int secondsSinceMidnight) => Untimed(PitchType.Time).Number(secondsSinceMidnight, 4).End();

    public ReadOnlySpan<byte> UnitClear() => Start(PitchType.UnitClear).End();

    public ReadOnlySpan<byte> Add(long id, Side side, Quantity shares, string symbol, Price price)
    {
        if (symbol.Length > ShortSymbol)
            return AddExpanded(id, side, shares, symbol, price, participant: "", isRetailPriority: false);
        var isShort = IsShort(shares, price);
        return Start(isShort ? PitchType.AddShort : PitchType.AddLong).Number(id, 8).Letter(side).Shares(shares, isShort)
            .Text(symbol, ShortSymbol).Price(price, isShort).Number(IsDisplayedFlag, 1).End();
    }

    public ReadOnlySpan<byte> AddExpanded(
        long id, Side side, Quantity shares, string symbol, Price price, string participant, bool isRetailPriority) =>
        Start(PitchType.AddExpanded).Number(id, 8).Letter(side).Shares(shares).Text(symbol, LongSymbol).Price(price)
            .Number(IsDisplayedFlag, 1).Text(participant, 4).Letter(isRetailPriority ? 'R' : 'N').End();

    public ReadOnlySpan<byte> Executed(long id, Quantity shares, long execution) =>
        Start(PitchType.Executed).Number(id, 8).Shares(shares).Number(execution, 8).End();

    public ReadOnlySpan<byte> ExecutedAt(long id, Quantity shares, Quantity remaining, long execution, Price price) =>
        Start(PitchType.ExecutedAt).Number(id, 8).Shares(shares).Shares(remaining).Number(execution, 8).Price(price).End();

    public ReadOnlySpan<byte> Reduce(long id, Quantity by) =>
        Start(IsShort(by) ? PitchType.ReduceShort : PitchType.ReduceLong).Number(id, 8).Shares(by, IsShort(by)).End();

    public ReadOnlySpan<byte> Modify(long id, Quantity shares, Price price, bool keepsPriority)
    {
        var isShort = IsShort(shares, price);
        return Start(isShort ? PitchType.ModifyShort : PitchType.ModifyLong).Number(id, 8).Shares(shares, isShort).Price(price, isShort)
            .Number(IsDisplayedFlag | (keepsPriority ? KeepsPriorityFlag : 0), 1).End();
    }

    public ReadOnlySpan<byte> Delete(long id) => Start(PitchType.Delete).Number(id, 8).End();

    /// <summary>Its side is always B, whichever was resting.</summary>
    public ReadOnlySpan<byte> Trade(long id, Quantity shares, string symbol, Price price, long execution)
    {
        var (isExpanded, isShort) = (symbol.Length > ShortSymbol, symbol.Length <= ShortSymbol && IsShort(shares, price));
        return Start(isExpanded ? PitchType.TradeExpanded : isShort ? PitchType.TradeShort : PitchType.TradeLong)
            .Number(id, 8).Letter(Side.Buy).Shares(shares, isShort).Text(symbol, isExpanded ? LongSymbol : ShortSymbol)
            .Price(price, isShort).Number(execution, 8).End();
    }

    /// <summary>The Reg SHO price test is never in effect.</summary>
    public ReadOnlySpan<byte> TradingStatus(string symbol, bool isHalted) =>
        Start(PitchType.TradingStatus).Text(symbol, LongSymbol).Letter(isHalted ? 'H' : 'T').Text("0", 3).End();

    public ReadOnlySpan<byte> RetailPriceImprovement(string symbol, RetailLiquidity sides) =>
        Start(PitchType.RetailPriceImprovement).Text(symbol, LongSymbol)
            .Letter(sides switch { RetailLiquidity.Buy => 'B', RetailLiquidity.Sell => 'S', RetailLiquidity.Both => 'A', _ => 'N' }).End();

    /// <summary>Our own, for what the specification leaves to other connections. A decoder skips a type that it does not know.</summary>
    public ReadOnlySpan<byte> Notice(string text)
    {
        var fitting = text[..Math.Min(text.Length, message.Length - 2)];
        return Untimed(PitchType.Notice).Text(fitting, fitting.Length).End();
    }

    private static bool IsShort(Quantity shares, Price price = default) =>
        shares <= ushort.MaxValue && price.Units % UnitsInCent == 0 && price.Units / UnitsInCent <= ushort.MaxValue;

    private PitchEncoder Untimed(PitchType type)
    {
        length = 1;
        return Number((byte)type, 1);
    }

    private PitchEncoder Start(PitchType type) => Untimed(type).Number(Offset, 4);

    private PitchEncoder Number(long value, int size)
    {
        BinaryPrimitives.WriteInt64LittleEndian(message.AsSpan(length), value);
        length += size;
        return this;
    }

    private PitchEncoder Letter(char letter) => Number(letter, 1);

    private PitchEncoder Letter(Side side) => Letter(side == Side.Buy ? 'B' : 'S');

    private PitchEncoder Shares(Quantity shares, bool isShort = false) => Number(shares.Shares, isShort ? 2 : 4);

    private PitchEncoder Price(Price price, bool isShort = false) =>
        isShort ? Number(price.Units / UnitsInCent, 2) : Number(price.Units, 8);

    private PitchEncoder Text(string text, int width)
    {
        var field = message.AsSpan(length, width);
        field.Fill((byte)' ');
        Encoding.ASCII.GetBytes(text, field);
        length += width;
        return this;
    }

    private ReadOnlySpan<byte> End()
    {
        message[0] = (byte)length;
        return message.AsSpan(0, length);
    }
}
