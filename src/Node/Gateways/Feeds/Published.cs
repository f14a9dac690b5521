using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Trading.MarketData;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>An update, with what it did to the public market. All of a node's subscribers to the symbol are given the same one.</summary>
/// <param name="nbbo">Null if it did not change.</param>
internal class Published(Update update, DisplayedLevel[] levels, Quote? nbbo)
{
    /// <summary>With its JSON, roughly.</summary>
    public const int Bytes = 480;

    private byte[]? json;

    public Update Update => update;

    public FeedUpdateView View => JsonFeed.View(update, levels, nbbo);

    public byte[] Json => json ??= JsonSerializer.SerializeToUtf8Bytes(View, ApiJson.Default.FeedUpdateView);

    /// <summary>Applies the update to the market.</summary>
    public static Published In(PublicMarket market, Update update)
    {
        var before = market.Nbbo;
        var levels = market.Apply(update);
        return new Published(update, levels, market.Nbbo == before ? null : market.Nbbo);
    }
}
