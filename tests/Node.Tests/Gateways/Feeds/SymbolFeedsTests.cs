using System.Runtime.CompilerServices;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Metrics;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Gateways.Feeds;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.MarketData;

namespace Halftick.Node.Tests.Gateways.Feeds;

/// <summary>Each entry of the journal here makes one update, with the same number.</summary>
public sealed class SymbolFeedsTests : IDisposable
{
    private const int Far = 2 * SymbolFeeds.MostBehind;

    private readonly NodeMeter meter = new();
    private readonly MemoryBudget memory;
    private readonly SymbolFeeds feeds;
    private readonly FeedReader fast = new(), slow = new();
    private volatile int durable;
    private volatile Exception? failure;

    public SymbolFeedsTests()
    {
        memory = new MemoryBudget(1 << 30, meter);
        feeds = new SymbolFeeds(memory, FollowAsync);
        feeds.Start(fast, after: 0, new PublisherState(), memory.Open(MemoryUse.Subscribers));
        Assert.True(feeds.TryResume(slow, after: 0));
    }

    public void Dispose()
    {
        feeds.Leave(fast);
        feeds.Leave(slow);
        meter.Dispose();
    }

    [Fact]
    public async Task Readers_that_keep_up_are_given_the_same_updates_and_the_same_image()
    {
        durable = 10;
        var (first, second) = (await ReadToAsync(fast, 10), await ReadToAsync(slow, 10));
        FeedReader[] late = [new(), new()];
        Assert.All(late, reader => Assert.True(feeds.TryJoin(reader, entry: 12)));
        var images = Task.WhenAll(late.Select(reader => feeds.ImageAsync(reader, entry: 12, default)));
        durable = 12;

        Assert.All(first.Zip(second), pair => Assert.Same(pair.Item1, pair.Item2));
        Assert.Equal(12, Assert.Single((await images.WaitAsync(Eventually.Deadline)).Distinct()).Image.Number);
        Array.ForEach(late, feeds.Leave);
    }

    [Fact]
    public async Task A_slow_reader_holds_up_nobody_misses_nothing_and_shares_again_when_it_has_caught_up()
    {
        durable = Far;
        await ReadToAsync(fast, Far);
        Assert.Equal(2, feeds.Count);

        await ReadToAsync(slow, Far);
        durable = Far + 1;
        await Task.WhenAll(ReadToAsync(slow, Far + 1), ReadToAsync(fast, Far + 1));

        Assert.Equal(1, feeds.Count);
        feeds.Leave(fast);
        feeds.Leave(slow);
        Assert.Equal((0, 0), (feeds.Count, memory.UsedBy(MemoryUse.Subscribers)));
    }

    [Fact]
    public async Task With_no_room_for_a_slow_reader_only_that_one_is_dropped()
    {
        using var others = memory.Open(MemoryUse.Subscribers);
        others.Set(memory.ShareOf(MemoryUse.Subscribers));
        durable = Far;

        await ReadToAsync(fast, Far);

        await Assert.ThrowsAsync<NoMemoryException>(() => ReadToAsync(slow, 1));
    }

    [Fact]
    public async Task A_failure_of_the_journal_ends_every_feed_of_it()
    {
        durable = Far;
        await ReadToAsync(fast, Far);
        failure = new InvalidDataException();

        await Assert.ThrowsAsync<InvalidDataException>(() => ReadToAsync(fast, Far + 1));
        await Assert.ThrowsAsync<InvalidDataException>(() => ReadToAsync(slow, 1));
        Assert.Equal((0, 0), (feeds.Count, memory.UsedBy(MemoryUse.Subscribers)));
    }

    private async Task<List<Published>> ReadToAsync(FeedReader reader, int last)
    {
        var (first, read) = ((int)reader.After!.Value + 1, new List<Published>());
        while (reader.After < last)
            read.AddRange(await feeds.ReadAsync(reader, default).AsTask().WaitAsync(Eventually.Deadline));
        Assert.Equal(Enumerable.Range(first, last - first + 1), read.Select(each => (int)each.Update.Number));
        return read;
    }

    private async IAsyncEnumerable<EntryPage> FollowAsync(long after, [EnumeratorCancellation] CancellationToken cancellation)
    {
        for (; failure is null; await Task.Delay(1, cancellation))
        {
            var (first, last) = ((int)after + 1, durable);
            var entries = Enumerable.Range(first, Math.Min(last - first + 1, 3_000))
                .Select(number => new JournalEntry(number, number, default, new HaltChanged(true))).ToArray();
            after += entries.Length;
            yield return new EntryPage(entries, last);
        }

        throw failure;
    }
}
