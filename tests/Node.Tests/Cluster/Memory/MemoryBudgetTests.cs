using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Metrics;

namespace Halftick.Node.Tests.Cluster.Memory;

public sealed class MemoryBudgetTests : IDisposable
{
    private const long Usable = 1_000_000_000;

    private readonly NodeMeter meter = new();
    private readonly MemoryBudget budget;
    private bool isHeapFull;

    public MemoryBudgetTests() => budget = new MemoryBudget(Usable + MemoryBudget.OwnBytes, meter, () => isHeapFull);

    public void Dispose() => meter.Dispose();

    [Fact]
    public void A_use_is_refused_past_its_own_share_until_some_is_given_back()
    {
        using MemoryLease first = budget.Open(MemoryUse.Reads), second = budget.Open(MemoryUse.Reads);
        first.Need(budget.ShareOf(MemoryUse.Reads));

        Assert.Throws<NoMemoryException>(() => second.Need(1));
        Assert.True(budget.HasRoom(MemoryUse.Commands, 1));
        first.Dispose();
        first.Set(7);
        second.Need(1);
        Assert.Equal(1, budget.UsedBy(MemoryUse.Reads));
    }

    [Fact]
    public void A_full_heap_refuses_whatever_the_counts_say_but_for_what_is_assured()
    {
        using var lease = budget.Open(MemoryUse.Commands, assuredBytes: 100);
        isHeapFull = true;

        Assert.Equal((true, false), (lease.TrySet(100), lease.TrySet(101)));
        Assert.False(budget.HasRoom(MemoryUse.Market));
    }

    [Fact]
    public async Task One_that_is_larger_than_its_share_waits_to_go_alone()
    {
        var share = budget.ShareOf(MemoryUse.Commands);
        using MemoryLease other = budget.Open(MemoryUse.Commands), large = budget.Open(MemoryUse.Commands);
        other.Need(share / 2);
        budget.Patience = Eventually.Deadline;

        var waiting = large.NeedAsync(share + 1, default).AsTask();
        Assert.False(waiting.IsCompleted);
        other.Dispose();

        await waiting;
        await Assert.ThrowsAsync<NoMemoryException>(() => large.NeedAsync((2 * share) + 1, default).AsTask());
    }

    [Fact]
    public void A_full_market_can_take_over_another_as_large_if_the_other_uses_leave_room()
    {
        using MemoryLease market = budget.Open(MemoryUse.Market), others = budget.Open(MemoryUse.Subscribers);
        var share = budget.ShareOf(MemoryUse.Market);

        Assert.Equal((true, false), (Loads(2 * share, beside: 0), Loads(3 * share, beside: 0)));
        Assert.Equal((true, false), (Loads(share, beside: Usable), Loads(2 * share, beside: Usable / 4)));

        bool Loads(long bytes, long beside)
        {
            market.Set(bytes);
            others.Set(beside);
            return budget.HasRoomToLoad();
        }
    }
}
