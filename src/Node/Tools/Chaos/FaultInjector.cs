using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Flow;

namespace Halftick.Node.Tools.Chaos;

/// <summary>Injects one fault at a time into a whole cluster, undoes it, and waits for the cluster to be whole again.</summary>
internal sealed class FaultInjector(LocalCluster cluster, NodePool pool, Load load, RunClock clock, Action<string> say)
{
    private static readonly TimeSpan Outage = TimeSpan.FromSeconds(2);

    // A node frozen with SQLite's write lock in its hand blocks every other, so a fault cannot wait for a failover for ever.
    private static readonly TimeSpan LongestHold = TimeSpan.FromSeconds(12);

    private readonly List<FaultReport> reports = [];
    private readonly List<InjectedFault> injected = [];
    private Layout layout = null!;

    public IReadOnlyList<FaultReport> Reports => reports;

    /// <summary>The fault from which the cluster has not yet recovered.</summary>
    public FaultKind? Current { get; private set; }

    /// <summary>Rounds in which each kind comes once, in an order that the dice decide.</summary>
    public static IEnumerable<FaultKind> Schedule(IReadOnlyList<FaultKind> kinds, Dice dice)
    {
        while (kinds.Count > 0)
        {
            foreach (var kind in kinds.OrderBy(_ => dice.Bits()))
                yield return kind;
        }
    }

    /// <summary>Waits until the cluster is whole, each symbol has acknowledged a new order, and each subscriber has caught up.</summary>
    public async Task SettleAsync(CancellationToken cancellation)
    {
        layout = await cluster.WholeAsync(pool, load.Histories.Count, cancellation);
        var since = clock.Now;
        foreach (var history in load.Histories)
        {
            await RunClock.RequireAsync(IsTrading, $"{history.Symbol} is not trading", cancellation);
            await RunClock.RequireAsync(IsFollowed, $"the subscriber to {history.Symbol} has not caught up", cancellation);

            bool IsTrading() => history.SentSince(since).Any(call => call.AcknowledgedAt is not null);
            bool IsFollowed() => history.Latest is { } seen && clock.At(seen.Time) >= since;
        }
    }

    /// <param name="dice">Picks the node or the venue.</param>
    public async Task InjectAsync(FaultKind kind, Dice dice, CancellationToken cancellation)
    {
        Current = kind;
        injected.Clear();
        try
        {
            await (kind switch
            {
                FaultKind.Database => InterruptAllAsync(
                    cluster.Store.Name, venue: null, during => cluster.Store.WhileAwayAsync(during, cancellation), cancellation),
                FaultKind.Venue => InterruptVenueAsync(dice.OneOf(Venue.Exchanges).Name(), cancellation),
                FaultKind.RollingRestart => RollAsync(cancellation),
                FaultKind.KillOldest => FailNodeAsync(layout.Oldest, kind, cancellation),
                _ => FailNodeAsync(dice.OneOf(cluster.Nodes.Where(layout.Symbols.Contains).ToList()), kind, cancellation),
            });
        }
        finally
        {
            if (injected.Count > 0)
                reports.Add(FaultReport.Of(kind, injected, clock.Now));
        }

        Current = null;
        say($"  {reports[^1].Summary}");
    }

    private async Task RollAsync(CancellationToken cancellation)
    {
        foreach (var node in cluster.Nodes)
            await FailNodeAsync(node, FaultKind.RollingRestart, cancellation);
    }

    private async Task FailNodeAsync(SupervisedNode victim, FaultKind kind, CancellationToken cancellation)
    {
        var hosted = load.Histories.ToLookup(history => layout.Symbols[victim].Contains($"{history.Symbol}"));
        say($"{kind.Word()}: {victim.Name}{(victim == layout.Oldest ? ", the oldest" : "")}, with {hosted[true].Count()} of the symbols");
        victim.Note(kind.Word());
        victim.IsVictim = true;
        await victim.WithoutRestartAsync(() => kind switch
        {
            FaultKind.Kill or FaultKind.KillOldest => victim.WhileKilledAsync(FailOverAsync),
            FaultKind.Freeze => victim.WhileFrozenAsync(FailOverAsync),
            FaultKind.Partition => cluster.Network.WhileCutOffAsync(victim.Address, FailOverAsync),
            _ => victim.WhileStoppedAsync(FailOverAsync, cancellation),
        });
        victim.Note($"{kind.Word()} is over");
        await SettleAsync(cancellation);
        victim.IsVictim = false;

        async Task FailOverAsync()
        {
            var fault = new InjectedFault(clock.Now, victim.Name, [.. hosted[true]], [.. hosted[false]], clock)
            {
                Node = $"{victim.Address}",
            };
            injected.Add(fault);
            if (!await RunClock.UntilAsync(() => fault.HasFailedOver, LongestHold, cancellation))
                say($"  no failover in {LongestHold.TotalSeconds} s, so the fault is lifted");
        }
    }

    private Task InterruptVenueAsync(string venue, CancellationToken cancellation) => InterruptAllAsync(
        venue,
        venue,
        async during =>
        {
            await load.TellAllAsync(new OutageCommand(venue), cancellation);
            await during();
            await load.TellAllAsync(new RestoreCommand(venue), cancellation);
        },
        cancellation);

    private async Task InterruptAllAsync(string target, string? venue, Func<Func<Task>, Task> whileAway, CancellationToken cancellation)
    {
        say($"{Current?.Word()}: {target} is away for {Outage.TotalSeconds} s");
        await whileAway(() =>
        {
            injected.Add(new InjectedFault(clock.Now, target, load.Histories, [], clock) { Venue = venue });
            return Task.Delay(Outage, cancellation);
        });
        await RunClock.RequireAsync(() => injected[^1].SlowestSeconds is not null, $"some symbol is not trading on {target}", cancellation);
        await SettleAsync(cancellation);
    }
}
