namespace Halftick.Node.Trading.Explain;

/// <summary>The order that a sentence is about, with the words that differ between a buy and a sell.</summary>
internal readonly record struct Subject(string Name, Side Side)
{
    /// <summary>An order on its own side.</summary>
    public string Bid => Pick("bid", "offer");

    public string ABid => Pick("a bid", "an offer");

    /// <summary>An order on the other side.</summary>
    public string Offer => Pick("offer", "bid");

    public string Nbb => Pick("NBB", "NBO");

    public string Nbo => Pick("NBO", "NBB");

    /// <summary>More aggressive.</summary>
    public string Above => Pick("above", "below");

    /// <summary>Less aggressive.</summary>
    public string Below => Pick("below", "above");

    public string Buy => Pick("buy", "sell");

    public string Bought => Pick("bought", "sold");

    public string From => Pick("from", "to");

    public override string ToString() => Name;

    private string Pick(string forBuy, string forSell) => Side == Side.Buy ? forBuy : forSell;
}
