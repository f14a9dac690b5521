namespace Halftick.Node.Formats.Pitch;

/// <summary>The second byte of a message of Cboe's Multicast PITCH 2.41. The first is its length.</summary>
internal enum PitchType : byte
{
    Time = 0x20,
    AddLong = 0x21,
    AddShort = 0x22,
    Executed = 0x23,
    ExecutedAt = 0x24,
    ReduceLong = 0x25,
    ReduceShort = 0x26,
    ModifyLong = 0x27,
    ModifyShort = 0x28,
    Delete = 0x29,
    TradeLong = 0x2A,
    TradeShort = 0x2B,
    AddExpanded = 0x2F,
    TradeExpanded = 0x30,
    TradingStatus = 0x31,
    UnitClear = 0x97,
    RetailPriceImprovement = 0x98,

    /// <summary>Our own, which other decoders skip.</summary>
    Notice = 0xFF,
}
