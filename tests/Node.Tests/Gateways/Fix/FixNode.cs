using Halftick.Node.Gateways.Fix;

namespace Halftick.Node.Tests.Gateways.Fix;

/// <summary>One node for many tests, each of which takes a session and a symbol of its own.</summary>
[CollectionDefinition(nameof(FixNode))]
public sealed class FixNode : ICollectionFixture<FixNode>, IAsyncLifetime
{
    private const int SessionsOfEachKind = 200;

    private static readonly Dictionary<string, FixPort> Kinds = new()
    {
        ["PLAIN"] = new(),
        ["KEEP"] = new() { CancelOnDisconnect = false },
        ["PEGS"] = new() { PegRestatements = true },
        ["FAST"] = new() { RateLimit = 0 },
        ["STOCK"] = new() { StandardTagsOnly = true, IgnoreUnknownTags = true },
    };

    private int taken;

    internal TestNode Node { get; private set; } = null!;

    internal HttpClient Http => Node.Http;

    public async Task InitializeAsync()
    {
        var ports = Kinds.SelectMany(kind => Enumerable.Range(1, SessionsOfEachKind).Select(number =>
            KeyValuePair.Create(new SessionName($"{kind.Key}{number}", Exchange.Edgx), (kind.Value, (string?)null))));
        Node = await TestNode.StartAsync(options => options with { Fix = new FixSettings { Ports = new FixPorts(ports.ToDictionary()) } });
    }

    public Task DisposeAsync() => Node.DisposeAsync().AsTask();

    internal FixPeer NewPeer(string kind = "PLAIN") => new(Node, $"{kind}{Interlocked.Increment(ref taken)}");

    internal async Task<FixPeer> LogOnAsync(string kind = "PLAIN")
    {
        var peer = NewPeer(kind);
        await peer.LogOnAsync();
        return peer;
    }

    /// <summary>A new symbol, which NYSE quotes at 10.00 x 10.05.</summary>
    internal async Task<string> QuotedAsync()
    {
        var symbol = $"F{Guid.NewGuid():N}"[..8].ToUpperInvariant();
        await QuoteAsync(symbol, "10.00", "10.05");
        return symbol;
    }

    internal async Task QuoteAsync(string symbol, string bid, string offer, string venue = "NYSE") => Assert.Equal(
        200, (await Http.CallAsync($"PUT /v1/symbols/{symbol}/quotes/{venue}", $$"""{"bid":{{bid}},"offer":{{offer}}}""")).Status);

    internal async Task CommandAsync(string symbol, string command, string more = "") =>
        Assert.Equal(["true"], (await Http.RunAsync(symbol, $$"""{"command":"{{command}}"{{more}}}""")).Each("results", "accepted"));
}
