using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Trading.MarketData;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>An update, with what it did to the public market. All of a node's subscribers to the symbol are given the same one.</summary>
internal class Published(Update update, DisplayedLevel[] levels, Quote? nbbo, VenueQuote[] quotes)
{
    /// <summary>With its JSON, roughly.</summary>
    public const int Bytes = 520;

    private byte[]? json;

    public Update Update => update;

    /// <summary>Null if it did not change.</summary>
    public virtual Quote? Nbbo => nbbo;

    /// <summary>The protected quotes that it changed.</summary>
    public virtual IReadOnlyList<VenueQuote> Quotes => quotes;

    public FeedUpdateView View => JsonFeed.View(update, levels, nbbo);

    public byte[] Json => json ??= JsonSerializer.SerializeToUtf8Bytes(View, ApiJson.Default.FeedUpdateView);

    /// <summary>Applies the update to the market.</summary>
    public static Published In(PublicMarket market, Update update)
    {
        var before = market.Nbbo;
        var (levels, quotes) = market.Apply(update);
        return new Published(update, levels, market.Nbbo == before ? null : market.Nbbo, quotes);
    }
}
