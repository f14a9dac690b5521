using Akka.Actor;
using Halftick.Node.Cluster;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Tools.Flow;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Host.Startup;

/// <summary>The trading of <c>serve --demo</c>. Of the nodes that have the flag one plays it, and another follows if it goes.</summary>
internal sealed partial class Demo : IAsyncDisposable
{
    /// <summary>The cluster role of the nodes that may play it.</summary>
    public const string Role = "demo";

    // No account of a user can have this name, so the demo's orders are never among theirs.
    private static readonly Caller Trader = new("(demo)", IsOperator: true, IsRetailMember: true);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private static readonly Listing[] Listings =
        [new(Symbol.Parse("ACME"), 48.20m, 12), new(Symbol.Parse("ORBIT"), 187.50m, 3), new(Symbol.Parse("PENNY"), 0.4250m, 3)];

    private readonly Akka.Cluster.Cluster cluster;
    private readonly Readiness readiness;
    private readonly ILogger log;
    private readonly GatewayMarketClient market;
    private readonly CancellationTokenSource stop = new();
    private readonly Task running;

    public Demo(ActorSystem system, Gateway gateway, Readiness readiness, ILogger<Demo> log)
    {
        (cluster, this.readiness, this.log) = (Akka.Cluster.Cluster.Get(system), readiness, log);
        market = new GatewayMarketClient(gateway, Trader);
        running = Task.WhenAll(Listings.Select(listing => Task.Run(() => RunAsync(listing))));
    }

    private bool IsThisNodesTurn => readiness.IsReady && cluster.State.RoleLeader(Role) == cluster.SelfAddress;

    /// <summary>Stops, and cancels its orders.</summary>
    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running;
        stop.Dispose();
        market.Dispose();
    }

    private async Task RunAsync(Listing listing)
    {
        for (; !stop.IsCancellationRequested; await Task.Delay(Pause, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing))
        {
            try
            {
                if (IsThisNodesTurn)
                    await PlayTurnAsync(listing);
            }
            catch (SymbolException error)
            {
                // The symbol is moving, or its database is away. The next turn clears up whatever this one left.
                LogInterrupted(log, error.Message);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                LogEnded(log, listing.Symbol, error);
                return;
            }
        }
    }

    private async Task PlayTurnAsync(Listing listing)
    {
        using var turn = CancellationTokenSource.CreateLinkedTokenSource(stop.Token);
        var playing = new FlowPlayer(market, listing.Symbol, (ulong)Random.Shared.NextInt64(), listing.Price)
            .PlayAsync(listing.PerSecond, openingOrders: OrderFlow.MostWorking * 3 / 4, turn.Token);
        while (!playing.IsCompleted && IsThisNodesTurn)
            await Task.WhenAny(playing, Task.Delay(Pause));
        await turn.CancelAsync();
        await playing;
    }

    [LoggerMessage(LogLevel.Information, "The demo was interrupted, and starts again. {Cause}")]
    private static partial void LogInterrupted(ILogger log, string cause);

    [LoggerMessage(LogLevel.Error, "The demo has stopped trading {Symbol}")]
    private static partial void LogEnded(ILogger log, Symbol symbol, Exception error);

    private sealed record Listing(Symbol Symbol, decimal Price, double PerSecond);
}
