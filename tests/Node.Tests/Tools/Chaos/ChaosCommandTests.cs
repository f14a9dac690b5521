using Halftick.Node.Cluster.Storage;
using Halftick.Node.Host.Cli;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tests.Tools.Chaos;

public class ChaosCommandTests(TestNode node) : IClassFixture<TestNode>
{
    [Theory]
    [InlineData(1, 0, 0, 0)]
    [InlineData(0, 1, 1, 0)]
    [InlineData(2, 1, 0, 1)]
    public async Task The_verdict_fails_unless_the_database_has_each_fill_once(int copies, int status, long lost, long duplicated)
    {
        using var scratch = new ScratchFolder();
        var journal = new JournalReader(node.Running.Database);
        var earlier = await journal.SymbolsAsync(default);
        var report = scratch.File("report.html");
        string[] flags = ["--url", $"{node.Url}", "--symbols", "1", "--duration", "0.1s", "--report", report, "--json"];

        var run = await WatchedRun.Of(["chaos", .. flags], async line =>
        {
            if (line.Contains("Trading"))
                await Eventually.True(async () => await FirstTradeAsync() is not null);
            if (line.Contains("Checking") && await FirstTradeAsync() is { } row)
                await RewriteAsync(row, copies);
        });

        Assert.Equal((status, status == 0), (run.Status, run.Json.GetProperty("passed").GetBoolean()));
        Assert.Equal([lost, duplicated], run.Numbers("lost", "duplicated"));
        Assert.Contains($"<title>Halftick chaos: {(status == 0 ? "passed" : "failed")}", File.ReadAllText(report));

        async Task<JournalRow?> FirstTradeAsync() => await journal
            .RowsAsync((await journal.SymbolsAsync(default)).Except(earlier).Single(), 0, default)
            .FirstOrDefaultAsync(row => row.Entries().Any(entry => entry.Event is Traded));
    }

    [Theory]
    [InlineData("--faults nonsense", "'nonsense'. The choices are kill, ")]
    [InlineData("--faults kill,freze", "'freze'. Did you mean freeze?")]
    [InlineData("--faults none,kill", "--faults has none beside others")]
    [InlineData("--faults ,", "--faults is empty")]
    [InlineData("--duration 1d", "--duration '1d' must be a time")]
    [InlineData("--duration 0s", "--duration '0s' must be a time")]
    [InlineData("--duration NaN", "--duration 'NaN' must be a time")]
    [InlineData("--duration 9s --fault-count 2", "both say when to end")]
    [InlineData("--faults none --fault-count 2", "--fault-count needs some faults")]
    [InlineData("--symbols 100", "--symbols '100' must be from 1 to 99")]
    [InlineData("--rate 10", "--rate 10 is too slow to time 8 symbols")]
    [InlineData("--url NODE --faults kill", "--faults is for a cluster that chaos starts")]
    [InlineData("--url NODE --postgres Host=127.0.0.1", "--postgres is for a cluster that chaos starts")]
    [InlineData("--url NODE --keep x", "--keep is for a cluster that chaos starts")]
    [InlineData("--stop-with-input", "give it with --url")]
    [InlineData("--url NODE --stop-with-input --duration 9s", "without --duration")]
    [InlineData("--url ftp://x", "is not an HTTP address")]
    [InlineData("--url NODE/elsewhere", "There is no such route")]
    [InlineData("--postgres nonsense", "--postgres is not a connection string")]
    [InlineData("--postgres Host=127.0.0.1;SslMode=VerifyFull", "leave database out of --faults")]
    [InlineData("--report DATA", "give --report a file that you can write to")]
    [InlineData("--keep DATA", "already has files in it")]
    public async Task Bad_input_is_refused_before_anything_starts(string flags, string message)
    {
        var filled = flags.Split(' ').Select(flag => flag.Replace("NODE", node.Url.Authority).Replace("DATA", node.Options.DataFolder));
        var run = await CommandRun.Of(["chaos", .. filled]);

        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.StartsWith("halftick: ", run.Error);
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public async Task A_database_that_is_only_a_setting_does_not_stop_a_run_with_a_url()
    {
        using var error = new StringWriter();
        var terminal = new Terminal(() => Stream.Null, TextWriter.Null, error, IsInteractive: false)
        {
            Variables = new Dictionary<string, string> { ["HALFTICK_POSTGRES"] = "Host=127.0.0.1" },
        };

        await HalftickCommand.RunAsync(["chaos", "--url", $"{node.Url}elsewhere"], terminal);

        Assert.Contains("There is no such route", error.ToString());
    }

    private async Task RewriteAsync(JournalRow row, int copies)
    {
        var trade = row.Entries().First(entry => entry.Event is Traded);
        var entries = row.Entries().SelectMany(entry => Enumerable.Repeat(entry, entry.Number == trade.Number ? copies : 1)).ToList();
        await using var connection = await node.Running.Database.OpenAsync(default);
        await (entries.Count == 0
            ? connection.ExecuteAsync("DELETE FROM journal WHERE message = @p0", default, row.Bytes)
            : connection.ExecuteAsync(
                "UPDATE journal SET message = @p1 WHERE message = @p0", default, row.Bytes, JournalRow.Of(entries).Bytes));
    }
}
