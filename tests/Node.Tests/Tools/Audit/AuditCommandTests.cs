namespace Halftick.Node.Tests.Tools.Audit;

public sealed class AuditCommandTests(StoredJournal stored, PostgresServer postgres)
    : IClassFixture<StoredJournal>, IClassFixture<PostgresServer>, IDisposable
{
    private const string Passed = """
        symbol           events        orders        trades           shares
        ABC                   7             3             2              150  ok
        XYZ                   7             1             1              100  ok
        The audit passed.

        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_running_node_s_journal_passes() =>
        Assert.Equal(new CommandRun(0, Passed, ""), await CommandRun.Of(["audit", "--data", stored.Folder]));

    [Fact]
    public async Task Symbols_can_be_listed_with_commas_but_an_empty_list_is_not_all_of_them()
    {
        Assert.Equal(new CommandRun(0, Passed, ""), await CommandRun.Of(["audit", "--data", stored.Folder, "--symbol", "abc,XYZ"]));
        Assert.Equal(2, (await CommandRun.Of(["audit", "--data", stored.Folder, "--symbol", ","])).Status);
    }

    [SkippableFact]
    public async Task A_journal_in_postgres_passes()
    {
        var database = await postgres.NewDatabaseAsync();
        await using (var node = await TestNode.StartAsync(options => options with { Postgres = database }))
            await StoredJournal.TradeAsync(node);

        Assert.Equal(new CommandRun(0, Passed, ""), await CommandRun.Of(["audit", "--postgres", database]));
    }

    [Fact]
    public async Task Json_is_one_object_for_the_symbols_asked_for()
    {
        var run = await CommandRun.Of(["audit", "--data", stored.Folder, "--symbol", "xyz", "--json"]);

        Assert.Equal(
            """{"passed":true,"violations":0,"events":7,"trades":1,"symbols":"""
            + """[{"symbol":"XYZ","events":7,"orders":1,"trades":1,"shares":100}]}""",
            run.Out.TrimEnd());
    }

    [Theory]
    [InlineData("UPDATE journal SET message = substr(message, 1, 9) WHERE {0} = {1}", 6, "readable")]
    [InlineData("UPDATE journal SET message = x'' WHERE {0} = 1", 1, "readable")]
    [InlineData("UPDATE journal SET message = 'text' WHERE {0} = 1", 1, "readable")]
    [InlineData("DELETE FROM journal WHERE {0} = {1} - 1", 4, "numbering")]
    [InlineData("DELETE FROM journal WHERE {0} = 1", 1, "numbering")]
    public async Task Damage_fails_its_symbol_and_the_others_are_still_checked(string sql, int number, string check)
    {
        const string OfAbc = "persistence_id = 'symbol-ABC'";
        const string LastRow = $"(SELECT max(sequence_number) FROM journal WHERE {OfAbc})";
        var folder = stored.Damaged(scratch, sql.Replace("{0}", $"{OfAbc} AND sequence_number").Replace("{1}", LastRow));

        var (text, json) = (await CommandRun.Of(["audit", "--data", folder]), await CommandRun.Of(["audit", "--data", folder, "--json"]));

        Assert.Equal((1, 1, ""), (text.Status, json.Status, text.Error));
        Assert.Matches($"ABC .* FAILED\n  event {number} fails the {check} check: .*\nXYZ .* ok\nThe audit failed for 1 of 2", text.Out);
        var violation = json.Json.GetProperty("symbols")[0].GetProperty("violation");
        Assert.Equal((number, check), (violation.GetProperty("number").GetInt32(), violation.GetProperty("check").GetString()));
    }

    [Fact]
    public async Task A_symbol_that_is_not_there_is_bad_input_and_not_a_pass() => Assert.Equal(
        new CommandRun(2, "", "halftick: --symbol 'ABD' is not in the journal. The nearest is ABC.\n"),
        await CommandRun.Of(["audit", "--data", stored.Folder, "--symbol", "ABD"]));

    [Fact]
    public async Task A_database_that_cannot_be_read_is_bad_input()
    {
        var run = await CommandRun.Of(["audit", "--data", stored.Damaged(scratch, "DELETE FROM journal; DROP TABLE journal")]);

        Assert.Equal(2, run.Status);
        Assert.StartsWith("halftick: The database could not be read to its end: ", run.Error);
    }
}
