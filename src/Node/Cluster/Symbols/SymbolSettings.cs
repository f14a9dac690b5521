using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Metrics;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>How this node runs its symbols.</summary>
internal sealed record SymbolSettings
{
    private const int MostAwakeForNothing = 256;

    /// <summary>The requests, unwritten events and unsent answers that a symbol may hold before it answers busy.</summary>
    public int MostBacklog { get; init; } = 100_000;

    /// <summary>A snapshot is taken after this many events, or as many as it would have records if that is more.</summary>
    public int EventsBetweenSnapshots { get; init; } = 20_000;

    /// <summary>How many finished orders, and how many commands with a request id, a symbol remembers.</summary>
    public int RetryWindow { get; init; } = Desk.Memory;

    /// <summary>A symbol with no orders looks this often, and sleeps if nobody has asked it anything since it last looked.</summary>
    public TimeSpan SleepAfter { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>The routing delays, in milliseconds, that a new symbol starts with.</summary>
    public IReadOnlyDictionary<Venue, int> RouteDelaysMs { get; init; } = new Dictionary<Venue, int>();

    /// <summary>Rule 11.21(i): the symbols that start in EDGX's retail program; null for all.</summary>
    public IReadOnlySet<Symbol>? RpiSymbols { get; init; }

    /// <summary>
    /// False on a node that may have been expelled without knowing it, which must not take a symbol back from its successor.
    /// </summary>
    public Func<bool> MayStart { get; init; } = () => true;

    public ClusterFormat Format { get; init; } = ClusterFormat.Alone;

    public JournalWatch Journals { get; init; } = JournalWatch.Alone;

    public NodeFaults Faults { get; init; } = NodeFaults.None;

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    public MarketMetrics Metrics { get; init; } = MarketMetrics.Unread;

    public MemoryBudget Memory { get; init; } = MemoryBudget.Unlimited;

    /// <summary>Whether a symbol with no orders, which was only woken, should go straight back to sleep.</summary>
    public bool IsCrowded() => Metrics.AwakeSymbols > MostAwakeForNothing || Memory.IsCrowded;

    /// <summary>The settings of a new symbol, as requests. They go in its journal, so it keeps them on any node.</summary>
    public Submission OpeningRequests(Symbol symbol)
    {
        List<Request> requests = [.. RouteDelaysMs.Select(delay => new ConductRequest(delay.Key, delay.Value))];
        if (RpiSymbols?.Contains(symbol) == false)
            requests.Add(new ProfileRequest(Exchange.Edgx, Rpi: false));
        return new Submission(Caller.Default, requests);
    }
}
