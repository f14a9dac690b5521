using Halftick.Node.Cluster.Memory;
using Microsoft.Extensions.DependencyInjection;

namespace Halftick.Node.Tests.Cluster.Memory;

internal static class NodeMemory
{
    public static MemoryBudget Memory(this TestNode node) => node.Running.Services.GetRequiredService<MemoryBudget>();

    /// <summary>Takes all of a share but some bytes, until the result is disposed. Nothing then waits for room.</summary>
    public static MemoryLease Fill(this TestNode node, MemoryUse use, long leftBytes = 0)
    {
        var (memory, lease) = (node.Memory(), node.Memory().Open(use));
        memory.Patience = TimeSpan.Zero;
        lease.Set(memory.ShareOf(use) - memory.UsedBy(use) - leftBytes);
        return lease;
    }
}
