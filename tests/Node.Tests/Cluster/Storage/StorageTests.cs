using System.Data.Common;
using Akka.Actor;
using Akka.Hosting;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Formats.Text;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using static Halftick.Node.Tests.Trading.Sample;

namespace Halftick.Node.Tests.Cluster.Storage;

public sealed class SqliteStorageTests : StorageTests
{
    protected override string LockJournal => "BEGIN IMMEDIATE";

    protected override string DropGuard => "DROP TRIGGER journal_no_gap";

    protected override Task<string?> PostgresAsync() => Task.FromResult<string?>(null);
}

public sealed class PostgresStorageTests(PostgresServer server) : StorageTests, IClassFixture<PostgresServer>
{
    protected override string LockJournal => "BEGIN; SET LOCAL idle_in_transaction_session_timeout = 0; LOCK journal IN EXCLUSIVE MODE";

    protected override string DropGuard => "DROP FUNCTION journal_no_gap CASCADE";

    protected override async Task<string?> PostgresAsync() => await server.NewDatabaseAsync();
}

/// <summary>What the node relies on its database and Akka.Persistence.Sql for.</summary>
public abstract class StorageTests : IAsyncLifetime
{
    private TestNode? node;

    /// <summary>Begins a transaction that keeps every other writer waiting.</summary>
    protected abstract string LockJournal { get; }

    protected abstract string DropGuard { get; }

    private HttpClient Http => node!.Http;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await (node?.DisposeAsync() ?? default);

    [SkippableFact]
    public async Task A_node_does_not_start_without_the_unique_key_or_on_a_later_format()
    {
        await StartAsync();
        await ExecuteAsync("DROP INDEX journal_uq; CREATE INDEX journal_uq ON journal (persistence_id, sequence_number)");
        var refusal = await Assert.ThrowsAsync<BadInputException>(RestartAsync);
        Assert.Contains("has lost the unique key", refusal.Message);

        await ExecuteAsync("UPDATE halftick_format SET version = 99");
        refusal = await Assert.ThrowsAsync<BadInputException>(RestartAsync);
        Assert.Matches("^A later release wrote .* format 99.* Upgrade Halftick.$", refusal.Message);
    }

    [SkippableFact]
    public async Task Snapshots_replace_each_other_and_journal_rows_are_never_deleted()
    {
        await StartAsync();

        for (var size = 101; size <= 120; size++)
            await Http.CallAsync("PUT /v1/symbols/ABC/quotes/NYSE", $$"""{"bid":10.00,"bidSize":{{size}}}""");

        await Eventually.True(async () => await NumberAsync("SELECT min(sequence_number) FROM snapshot") > 10);
        Assert.Equal(20, await NumberAsync("SELECT count(*) FROM journal WHERE persistence_id = 'symbol-ABC' AND NOT deleted"));
        await RestartAsync();
        var events = await Http.CallAsync("GET /v1/symbols/ABC/events?after=4&limit=3");
        Assert.Equal(["5 104", "6 105", "7 106"], events.Each("events", "number", "bidSize"));

        await ExecuteAsync("UPDATE journal SET message = substr(message, 1, 9) WHERE sequence_number = 2");
        Assert.Equal("500 damaged", (await Http.CallAsync("GET /v1/symbols/ABC/events")).Fields("status", "reason"));
        Assert.Equal(201, (await Http.PlaceAsync("ABC", "A", "buy", "10.00")).Status);
    }

    [SkippableFact]
    public async Task A_deep_book_is_saved_in_parts_which_are_read_back_replaced_and_done_without_if_one_is_lost()
    {
        const string Parts = "FROM snapshot WHERE persistence_id = 'part-of-symbol-ABC'";
        const string Whole = "FROM snapshot WHERE persistence_id = 'symbol-ABC' AND manifest = 'parts'";
        await StartAsync();
        for (var row = 0; row < 10; row++)
            await SubmitAsync([.. Enumerable.Range(row * 1_000, 1_000).Select(id => Buy($"{id}"))]);
        var rows = await NumberAsync("SELECT count(*) FROM journal");

        // Rejected cancels make events and leave the book alone.
        for (var snapshots = 0; snapshots < 2; snapshots++)
        {
            await Eventually.True(async () =>
            {
                await SubmitAsync([.. Enumerable.Repeat(new CancelRequest("unknown"), 1_000)]);
                return await NumberAsync($"SELECT count(*) {Whole} AND sequence_number > {rows}") > 0;
            });
            rows = await NumberAsync($"SELECT max(sequence_number) {Whole}");
        }

        await Eventually.True(async () => await NumberAsync($"SELECT min(sequence_number) / 1000 {Parts}") >= rows);
        Assert.InRange(await NumberAsync($"SELECT max(length(snapshot)) {Parts}"), 1, PartedSnapshotStore.PartBytes);

        // Only a recovery that uses the snapshot gets past this row.
        await ExecuteAsync("UPDATE journal SET sequence_number = -2 WHERE sequence_number = 2");
        await RestartAsync();
        Assert.Equal("1000000", await BidSizeAsync());

        await ExecuteAsync("UPDATE journal SET sequence_number = 2 WHERE sequence_number = -2");
        await ExecuteAsync($"DELETE {Parts} AND sequence_number % 1000 = 1");
        rows = await NumberAsync("SELECT count(*) FROM journal");
        await RestartAsync();
        Assert.Equal("1000000", await BidSizeAsync());

        // The recovery takes a new snapshot by itself, which clears away what is left of the broken one.
        await Eventually.True(async () => await NumberAsync($"SELECT coalesce(min(sequence_number), 0) / 1000 {Parts}") > rows);

        Task SubmitAsync(Request[] requests) => Region.Ask<Submitted>(new Submit(Abc, Sent(requests)), Eventually.Deadline);

        async Task<string> BidSizeAsync() => (await Http.CallAsync("GET /v1/symbols/ABC/nbbo")).Fields("bidSize");
    }

    [SkippableFact]
    public async Task Two_live_copies_of_a_symbol_cannot_both_acknowledge()
    {
        await StartAsync();
        await Http.PlaceAsync("ABC", "offer", "sell", "10.00");
        var newer = await StartSecondCopyAsync(Abc);

        var sold = await newer.Ask<Submitted>(new Submit(Abc, Sent(Buy("first"))), Eventually.Deadline);
        var stale = await Http.CallAsync("DELETE /v1/symbols/ABC/orders/offer");

        Assert.Equal(OrderStatus.Filled, sold.Outcomes[0].Order!.State.Status);
        Assert.Matches(
            "^503 outcome-unknown ABC could not write its journal.* a retry is safe", stale.Fields("status", "reason", "detail"));
        Assert.NotNull(stale.Headers.RetryAfter);
        Assert.Equal("resting 0", (await Http.PlaceAsync("ABC", "second", "buy", "10.00")).Fields("status", "filled"));
        Assert.IsType<Declined>(await newer.Ask<object>(new Submit(Abc, Sent(Buy("third"))), Eventually.Deadline));
    }

    [SkippableFact]
    public async Task Symbols_whose_writes_shared_a_failed_batch_come_back_by_themselves()
    {
        await StartAsync();
        var innocents = Enumerable.Range(1, 8).Select(number => Symbol.Parse($"S{number}")).ToList();
        Symbol[] all = [.. innocents, Abc];
        await Task.WhenAll(all.Select(symbol => Http.PlaceAsync($"{symbol}", "first", "buy", "10.00")));

        // Which writes share a batch is the journal's choice, so the collision is staged until an innocent symbol is caught in it.
        List<Symbol> caught = [];
        await Eventually.True(async () =>
        {
            await Http.PlaceAsync("ABC", $"{Guid.NewGuid()}", "buy", "10.00");
            await (await StartSecondCopyAsync(Abc)).GracefulStop(Eventually.Deadline);
            await using var blocker = await node!.Running.Database.OpenAsync(default);
            await blocker.ExecuteAsync(LockJournal, default);
            var answers = all.ToDictionary(symbol => symbol, symbol => Ask(new Submit(symbol, Sent(Buy($"{Guid.NewGuid()}")))));
            await Task.WhenAll(all.Select(symbol => Ask(new ReadRows(symbol, 0, Wait: false))));
            await blocker.ExecuteAsync("COMMIT", default);
            await Task.WhenAll(answers.Values);
            caught = innocents.FindAll(symbol => answers[symbol].Result is Declined);
            return caught.Count > 0;
        });

        var journal = new JournalReader(node!.Running.Database);
        foreach (var symbol in caught)
            await Eventually.True(
                async () => (await journal.RowsAsync(symbol, 0, default).LastAsync()).Entries() is [{ Event: SymbolStarted }]);

        Task<object> Ask(SymbolMessage message) => Region.Ask<object>(message, Eventually.Deadline);
    }

    [SkippableFact]
    public async Task A_damaged_snapshot_falls_back_to_the_journal_and_a_damaged_row_stops_only_its_symbol()
    {
        await StartAsync();
        node!.Errors.Expect("Row 1 of the journal of BAD cannot be read");
        foreach (var id in new[] { "A", "B", "C" })
            await Http.PlaceAsync("ABC", id, "buy", "10.00");
        await Http.PlaceAsync("BAD", "A", "buy", "10.00");
        await Eventually.True(async () => await NumberAsync("SELECT count(*) FROM snapshot") > 0);
        await ExecuteAsync("UPDATE snapshot SET snapshot = substr(snapshot, 2)");
        await ExecuteAsync("UPDATE journal SET message = substr(message, 1, 20) WHERE persistence_id = 'symbol-BAD'");

        await RestartAsync();

        Assert.Equal(["A", "B", "C"], (await Http.CallAsync("GET /v1/symbols/ABC/books/EDGX?hidden")).Each("orders", "id"));
        Assert.StartsWith(
            "500 damaged Row 1 of the journal of BAD cannot be read: its checksum is wrong.",
            (await Http.PlaceAsync("BAD", "B", "sell", "10.00")).Fields("status", "reason", "detail"));
        Assert.Equal(1, await NumberAsync("SELECT count(*) FROM journal WHERE persistence_id = 'symbol-BAD'"));
        await node.UntilWarnedAsync("is damaged: its checksum is wrong. Its whole journal is replayed instead");
    }

    [SkippableFact]
    public async Task Records_that_decode_but_do_not_fit_count_as_damage_too()
    {
        await StartAsync();
        node!.Errors.Expect("Row 1 of the journal of BAD cannot be read");
        foreach (var id in new[] { "A", "B", "C" })
            await Http.PlaceAsync("ABC", id, "buy", "10.00");
        await Http.PlaceAsync("BAD", "A", "buy", "10.00");
        await Eventually.True(async () => await NumberAsync("SELECT count(*) FROM snapshot WHERE persistence_id = 'symbol-ABC'") > 0);

        var stray = new OrderReloaded(new OrderId(99), Exchange.Edgx, 100);
        await ExecuteAsync("UPDATE snapshot SET snapshot = @p0", (new Desk().Capture() with { Market = [stray] }).ToBytes());
        await ExecuteAsync(
            "UPDATE journal SET message = @p0 WHERE persistence_id = 'symbol-BAD'", JournalRow.Of([new(1, 1, default, stray)]).Bytes);
        await RestartAsync();

        Assert.Equal(["A", "B", "C"], (await Http.CallAsync("GET /v1/symbols/ABC/books/EDGX?hidden")).Each("orders", "id"));
        Assert.StartsWith(
            "500 damaged Row 1 of the journal of BAD cannot be read: event 1 does not fit the events before it.",
            (await Http.PlaceAsync("BAD", "B", "sell", "10.00")).Fields("status", "reason", "detail"));
    }

    [SkippableFact]
    public async Task The_journal_refuses_a_row_after_a_gap_and_a_database_without_that_guard_is_given_it()
    {
        const string Insert = "INSERT INTO journal (deleted, persistence_id, sequence_number, created, message) VALUES ";
        await StartAsync();
        await ExecuteAsync(DropGuard);
        await RestartAsync();

        await ExecuteAsync($"{Insert} (false, 'one', 1, 0, @p0), (false, 'one', 2, 0, @p0), (false, 'other', 1, 0, @p0)", new byte[1]);
        var gap = await Assert.ThrowsAnyAsync<DbException>(() => ExecuteAsync($"{Insert} (false, 'other', 3, 0, @p0)", new byte[1]));

        Assert.Contains("the journal lacks the row before this one", gap.Message);
        var database = node!.Running.Database;
        var epoch = database.Status.Epoch;
        Assert.True(database.NoteWriteFailure(gap));
        Assert.Equal(epoch + 1, database.Status.Epoch);
    }

    [SkippableFact]
    public async Task A_snapshot_beyond_the_end_of_its_journal_is_removed_and_not_used()
    {
        await StartAsync();
        await Http.PlaceAsync("ABC", "kept", "buy", "10.00");
        var kept = await NumberAsync("SELECT max(sequence_number) FROM journal");
        await Http.PlaceAsync("ABC", "lost", "buy", "10.00");
        await Eventually.True(async () =>
        {
            await Http.CallAsync("DELETE /v1/symbols/ABC/orders/unknown");
            return await NumberAsync("SELECT min(sequence_number) FROM snapshot") > kept + 2;
        });
        await node!.StopAsync();
        await using (var database = Reopen())
        await using (var connection = await database.OpenAsync(default))
            await connection.ExecuteAsync($"DELETE FROM journal WHERE sequence_number > {kept}", default);

        await node.InitializeAsync();

        Assert.Equal(["kept"], (await Http.CallAsync("GET /v1/symbols/ABC/books/EDGX?hidden")).Each("orders", "id"));
        Assert.Equal(0, await NumberAsync($"SELECT count(*) FROM snapshot WHERE sequence_number > {kept + 2}"));
        await node.UntilWarnedAsync("was beyond the end of its journal");
    }

    [SkippableFact]
    public async Task A_journal_without_a_snapshot_is_replayed_in_pages_that_are_bounded_in_bytes()
    {
        await StartAsync(eventsBetweenSnapshots: int.MaxValue);
        for (var row = 0; row < 16; row++)
        {
            Request[] orders = [.. Enumerable.Range(row * 1_000, 1_000).Select(id => Buy($"{id:D20}"))];
            await Region.Ask<Submitted>(new Submit(Abc, Sent(orders)), Eventually.Deadline);
        }

        var page = await node!.Running.Database.PageAsync("symbol-ABC", from: 1, mostRows: 500, default);
        Assert.InRange(page.Count, 2, await NumberAsync("SELECT count(*) FROM journal") / 2);
        Assert.InRange(page.SkipLast(1).Sum(row => row.Bytes.Length), 1, JournalPages.PageBytes);

        await RestartAsync();
        Assert.Equal("1600000", (await Http.CallAsync("GET /v1/symbols/ABC/nbbo")).Fields("bidSize"));
    }

    [SkippableFact]
    public async Task A_node_is_not_ready_while_another_program_keeps_the_journal_locked()
    {
        await StartAsync();
        await using (var blocker = await node!.Running.Database.OpenAsync(default))
        {
            await blocker.ExecuteAsync(LockJournal, default);
            await node.UntilReadyAsync(false);
            Assert.Contains("lock", node.Running.Database.Status.Trouble);
            await blocker.ExecuteAsync("COMMIT", default);
        }

        await node.UntilReadyAsync();
        Assert.Equal(201, (await Http.PlaceAsync("ABC", "A", "buy", "10.00")).Status);
    }

    protected abstract Task<string?> PostgresAsync();

    private IActorRef Region => node!.Running.Services.GetRequiredService<ActorRegistry>().Get<SymbolActor>();

    private async Task StartAsync(int eventsBetweenSnapshots = 4)
    {
        var postgres = await PostgresAsync();
        node = await TestNode.StartAsync(options => options with
        {
            Postgres = postgres,
            Symbols = new() { EventsBetweenSnapshots = eventsBetweenSnapshots },
            LogLevel = LogLevel.Warning,
        });
    }

    private Database Reopen() => node!.Options.Postgres is { } postgres
        ? new PostgresDatabase(postgres)
        : SqliteDatabase.Claim(node.Options.DataFolder, alone: true);

    private async Task RestartAsync()
    {
        await node!.StopAsync();
        await node.InitializeAsync();
    }

    // Outside sharding, as a node that wrongly thinks the symbol its own would run it. It has written its fence when this returns.
    private async Task<IActorRef> StartSecondCopyAsync(Symbol symbol)
    {
        var system = node!.Running.Services.GetRequiredService<ActorSystem>();
        var copy = system.ActorOf(Props.Create<SymbolActor>(symbol, new SymbolSettings(), "elsewhere", system.DeadLetters));
        await copy.Ask<Awake>(new Wake(symbol), Eventually.Deadline);
        return copy;
    }

    private async Task ExecuteAsync(string sql, params object[] values)
    {
        await using var connection = await node!.Running.Database.OpenAsync(default);
        await connection.ExecuteAsync(sql, default, values);
    }

    private async Task<long> NumberAsync(string sql)
    {
        await using var connection = await node!.Running.Database.OpenAsync(default);
        return await connection.NumberAsync(sql, default);
    }
}
