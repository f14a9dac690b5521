using System.Globalization;

namespace Halftick.Node.Tools.Display;

/// <summary>Prices, sizes and quotes as a trader writes them, which is also how a scenario does.</summary>
internal static class Figures
{
    /// <summary>Two decimals, or as many more as it needs; <c>-</c> for none.</summary>
    public static string Price(decimal? price) => price?.ToString("0.00########", CultureInfo.InvariantCulture) ?? "-";

    public static string Shares(long? shares) => (shares ?? 0).ToString("N0", CultureInfo.InvariantCulture);

    public static string Lot(long? shares, decimal? price) => price is null ? "-" : $"{Shares(shares)} @ {Price(price)}";

    public static string Quote(long? bidSize, decimal? bid, long? offerSize, decimal? offer) =>
        $"{Lot(bidSize, bid)} x {Lot(offerSize, offer)}";

    public static string Position(decimal? ranked, decimal? displayed) =>
        displayed is null ? $"ranked {Price(ranked)} hidden" : $"ranked {Price(ranked)} displayed {Price(displayed)}";
}
