using Halftick.Node.Api;
using Halftick.Node.Tools.Chaos;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tests.Tools.Chaos;

/// <summary>What real clients saw of one symbol on a real node, through a venue's outage, and its journal.</summary>
public sealed class RecordedRun : IAsyncLifetime
{
    internal TestNode Node { get; private set; } = null!;

    internal History History { get; private set; } = null!;

    internal List<JournalRow> Rows { get; private set; } = null!;

    internal List<JournalEntry> Journal => [.. Rows.SelectMany(row => row.Entries())];

    public async Task InitializeAsync()
    {
        Node = await TestNode.StartAsync();
        var clock = new RunClock();
        await using var pool = new NodePool([Node.Url]);
        await using var load = new Load(pool, "ABC", new ChaosOptions { Symbols = 1, Rate = 1_000 }, clock);
        History = load.Histories[0];
        await load.OpenAsync(default);
        clock.Start();
        load.Start();
        await Eventually.True(() => load.Acknowledged >= 400);
        await load.TellAllAsync(new OutageCommand("BZX"), default);
        await Eventually.True(() => History.SentSince(0).Count(call => call.Answers is [{ Rejection: "unavailable" }, ..]) >= 20);
        await load.TellAllAsync(new RestoreCommand("BZX"), default);
        await load.FinishAsync(default);
        var rows = await pool.ReadAsync($"v1/symbols/{History.Symbol}/journal", ApiJson.Default.ListJournalRowView, default);
        Rows = rows.ConvertAll(row => new JournalRow(row.Bytes));
    }

    public Task DisposeAsync() => Node.DisposeAsync().AsTask();
}
