using System.Runtime.CompilerServices;

namespace Halftick.Engine;

/// <summary>It gains no member: the books index by it, and compare prices by its arithmetic. A kind of sale is an instruction.</summary>
public enum Side : byte
{
    Buy,
    Sell,
}

/// <summary>Price comparisons from one side's point of view, so that one code path serves buys and sells.</summary>
public static class Sides
{
    public static Side Opposite(this Side side) => side ^ Side.Sell;

    /// <summary>True when <paramref name="price"/> is more aggressive: a higher bid, or a lower offer.</summary>
    /// <remarks>For a sell, flipping every bit reverses the order without a branch.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsBetter(this Side side, Price price, Price than) => (price.Units ^ -(long)side) > (than.Units ^ -(long)side);

    /// <summary>True when an order at <paramref name="price"/> locks or crosses a price on the other side, if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Reaches(this Side side, Price price, Price contra) => contra.Exists && !side.IsBetter(contra, price);

    /// <summary>True when an order at <paramref name="price"/> goes beyond a price on the other side, if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Crosses(this Side side, Price price, Price contra) => contra.Exists && side.IsBetter(price, contra);

    /// <summary>The more aggressive of the prices that exist.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Price Best(this Side side, Price first, Price second) =>
        second.Exists & (!first.Exists | side.IsBetter(second, first)) ? second : first;

    /// <summary>The less aggressive of the prices that exist.</summary>
    public static Price Cap(this Side side, Price price, Price cap) => side.Opposite().Best(price, cap);

    /// <summary>The price made more aggressive by <paramref name="amount"/>.</summary>
    public static Price Improve(this Side side, Price price, Price amount) => new(price.Units + (side.Sign() * amount.Units));

    /// <summary>The price made less aggressive by <paramref name="amount"/>.</summary>
    public static Price Worsen(this Side side, Price price, Price amount) => side.Opposite().Improve(price, amount);

    /// <summary>How much more aggressive <paramref name="price"/> is; negative when it is less so.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Price Lead(this Side side, Price price, Price over) => new(side.Sign() * (price.Units - over.Units));

    /// <summary>A key that sorts this side's prices best first.</summary>
    internal static long Rank(this Side side, Price price) => -side.Sign() * price.Units;

    // Arithmetic rather than a branch, because the side of the next order cannot be predicted.
    private static long Sign(this Side side) => 1 - (2 * (long)side);
}
