using System.Buffers.Binary;
using System.Text;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>
/// The messages of Cboe's Multicast PITCH 2.41, each in the shortest form that holds it. A result is good until the next call.
/// </summary>
internal sealed class PitchEncoder
{
    private const int ShortSymbol = 6, LongSymbol = 8, UnitsInCent = 100, IsDisplayed = 1, KeepsPriority = 2;

    private readonly byte[] message = new byte[byte.MaxValue];
    private int length;

    /// <summary>Nanoseconds since the last <see cref="Time"/>, for the messages that follow.</summary>
    public int Offset { get; set; }

    public ReadOnlySpan<byte> Time(int secondsSinceMidnight) => Untimed(0x20).Number(secondsSinceMidnight, 4).End();

    public ReadOnlySpan<byte> UnitClear() => Start(0x97).End();

    public ReadOnlySpan<byte> Add(long id, Side side, Quantity shares, string symbol, Price price)
    {
        if (symbol.Length > ShortSymbol)
            return AddExpanded(id, side, shares, symbol, price, participant: "", isRetailPriority: false);
        var isShort = IsShort(shares, price);
        return Start(isShort ? 0x22 : 0x21).Number(id, 8).Letter(side).Shares(shares, isShort).Text(symbol, ShortSymbol)
            .Price(price, isShort).Number(IsDisplayed, 1).End();
    }

    public ReadOnlySpan<byte> AddExpanded(
        long id, Side side, Quantity shares, string symbol, Price price, string participant, bool isRetailPriority) =>
        Start(0x2F).Number(id, 8).Letter(side).Shares(shares).Text(symbol, LongSymbol).Price(price).Number(IsDisplayed, 1)
            .Text(participant, 4).Letter(isRetailPriority ? 'R' : 'N').End();

    public ReadOnlySpan<byte> Executed(long id, Quantity shares, long execution) =>
        Start(0x23).Number(id, 8).Shares(shares).Number(execution, 8).End();

    public ReadOnlySpan<byte> ExecutedAt(long id, Quantity shares, Quantity remaining, long execution, Price price) =>
        Start(0x24).Number(id, 8).Shares(shares).Shares(remaining).Number(execution, 8).Price(price).End();

    public ReadOnlySpan<byte> Reduce(long id, Quantity by) => Start(IsShort(by) ? 0x26 : 0x25).Number(id, 8).Shares(by, IsShort(by)).End();

    public ReadOnlySpan<byte> Modify(long id, Quantity shares, Price price, bool keepsPriority)
    {
        var isShort = IsShort(shares, price);
        return Start(isShort ? 0x28 : 0x27).Number(id, 8).Shares(shares, isShort).Price(price, isShort)
            .Number(IsDisplayed | (keepsPriority ? KeepsPriority : 0), 1).End();
    }

    public ReadOnlySpan<byte> Delete(long id) => Start(0x29).Number(id, 8).End();

    /// <summary>Its side is always B, whichever was resting.</summary>
    public ReadOnlySpan<byte> Trade(long id, Quantity shares, string symbol, Price price, long execution)
    {
        var (isExpanded, isShort) = (symbol.Length > ShortSymbol, symbol.Length <= ShortSymbol && IsShort(shares, price));
        return Start(isExpanded ? 0x30 : isShort ? 0x2B : 0x2A).Number(id, 8).Letter(Side.Buy).Shares(shares, isShort)
            .Text(symbol, isExpanded ? LongSymbol : ShortSymbol).Price(price, isShort).Number(execution, 8).End();
    }

    /// <summary>The Reg SHO price test is never in effect.</summary>
    public ReadOnlySpan<byte> TradingStatus(string symbol, bool isHalted) =>
        Start(0x31).Text(symbol, LongSymbol).Letter(isHalted ? 'H' : 'T').Text("0", 3).End();

    public ReadOnlySpan<byte> RetailPriceImprovement(string symbol, RetailLiquidity sides) => Start(0x98).Text(symbol, LongSymbol)
        .Letter(sides switch { RetailLiquidity.Buy => 'B', RetailLiquidity.Sell => 'S', RetailLiquidity.Both => 'A', _ => 'N' }).End();

    /// <summary>Our own, for what the specification leaves to other connections. A decoder skips a type that it does not know.</summary>
    public ReadOnlySpan<byte> Notice(string text)
    {
        var fitting = text[..Math.Min(text.Length, message.Length - 2)];
        return Untimed(0xFF).Text(fitting, fitting.Length).End();
    }

    private static bool IsShort(Quantity shares, Price price = default) =>
        shares <= ushort.MaxValue && price.Units % UnitsInCent == 0 && price.Units / UnitsInCent <= ushort.MaxValue;

    private PitchEncoder Untimed(int type)
    {
        length = 1;
        return Number(type, 1);
    }

    private PitchEncoder Start(int type) => Untimed(type).Number(Offset, 4);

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
