using System.Security.Cryptography;
using Halftick.Node.Api;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>The empty market that a scenario starts with: one of its own in this process, or unused symbols on a shared one.</summary>
internal sealed class ScenarioMarket(IMarketClient? shared, bool explain, CancellationToken cancellation) : IDisposable
{
    private readonly IMarketClient market = shared ?? new LocalMarketClient();
    private readonly Dictionary<Symbol, ScenarioSymbol> symbols = [];

    public IEnumerable<ScenarioSymbol> Symbols => symbols.Values;

    public async ValueTask<ScenarioSymbol> SymbolAsync(Symbol own)
    {
        if (!symbols.TryGetValue(own, out var symbol))
            symbols[own] = symbol = new ScenarioSymbol(market, own, shared is null ? own : await UnusedAsync(), explain, cancellation);
        return symbol;
    }

    public void Dispose()
    {
        if (shared is null)
            market.Dispose();
    }

    private async ValueTask<Symbol> UnusedAsync()
    {
        while (true)
        {
            var symbol = Symbol.Parse(RandomNumberGenerator.GetString("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789", 8));
            if (await market.NbboAsync(symbol, cancellation) is null)
                return symbol;
        }
    }
}
