using Halftick.Node.Cluster.Memory;

namespace Halftick.Node.Gateways.Fix;

/// <summary>Counts one session's ledger against its node's <see cref="MemoryBudget"/>.</summary>
internal sealed class SessionMemory(MemoryBudget budget, SessionLedger ledger) : IDisposable
{
    /// <summary>Its actor, and its QuickFIX session.</summary>
    public const int OwnBytes = 64 << 10;

    private const int OrderBytes = 700, ClosedBytes = 380, SymbolBytes = 4 << 10, RequestBytes = 400, ReportBytes = 1_500;

    private readonly MemoryLease lease = budget.Open(MemoryUse.Market);

    public void Count() => lease.Set(
        OwnBytes + ((long)ledger.Orders.Count * OrderBytes) + ((long)ledger.Ids.Closed.Count * ClosedBytes)
        + ((long)ledger.Symbols.Count * SymbolBytes) + ((long)ledger.InFlight * RequestBytes) + ((long)ledger.Delayed.Count * ReportBytes));

    /// <summary>Why the session cannot take a new order, if it cannot.</summary>
    public Reason? RefusalOfOrder() =>
        budget.HasRoom(MemoryUse.Market) ? null : new Reason('K', budget.Refuse(MemoryUse.Market).Message);

    public void Dispose() => lease.Dispose();
}
