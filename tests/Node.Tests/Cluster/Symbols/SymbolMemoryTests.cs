using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Metrics;
using Halftick.Node.Cluster.Symbols;
using static Halftick.Node.Tests.Trading.Sample;

namespace Halftick.Node.Tests.Cluster.Symbols;

public sealed class SymbolMemoryTests : SymbolTestKit
{
    private readonly MemoryBudget budget = new(64 << 20, new NodeMeter());

    [Fact]
    public async Task Books_do_not_pile_up_behind_a_slow_write()
    {
        var read = new ReadBook(Abc, Exchange.Edgx, WithOrders: true, Depth: 2_000);
        await StartAsync(new SymbolSettings { Memory = budget });
        await SubmitAsync([.. Enumerable.Range(0, 2_000).Select(id => Buy($"{id}"))]);
        HoldWrites();
        Send(Buy("late"));
        var write = await NextWriteAsync();

        var readers = Enumerable.Range(0, 20).Select(_ => Send(read)).ToList();

        Assert.Equal(SymbolMemory.RefusalOfRead, await readers[^1].ExpectMsgAsync<Declined>());
        write.Complete();
        Assert.Equal(2_000, (await readers[1].ExpectMsgAsync<BookRead>()).Book.Orders!.Count);
        await AskAsync<BookRead>(read);
    }

    [Fact]
    public async Task A_symbol_that_stops_leaves_nothing_counted()
    {
        await StartAsync(new SymbolSettings { Memory = budget });
        await SubmitAsync(Buy("A"));
        Assert.InRange(budget.UsedBy(MemoryUse.Market), SymbolMemory.OwnBytes + 700, SymbolMemory.OwnBytes + 800);

        await StartAsync();

        Assert.All(Enum.GetValues<MemoryUse>(), use => Assert.Equal(0, budget.UsedBy(use)));
    }
}
