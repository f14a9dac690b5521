using System.Threading.Channels;
using Halftick.EndToEnd.Tests.Clustering;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Fix;
using QuickFix;

namespace Halftick.EndToEnd.Tests.Upgrades;

/// <summary>The first release meets a build that has a later format, with the instruction <c>trial</c> and a detail in a hold.</summary>
public sealed class NewFormatTests(PostgresServer postgres) : IClassFixture<PostgresServer>, IAsyncLifetime
{
    private const int Next = OtherBuilds.NextFormat;

    private static readonly StoredFormats Unraised = new(1, 1), Raised = new(Next, Next);

    private PostgresDatabase? database;
    private TestCluster? cluster;

    private Member New => cluster!.Members[0];

    private Member Old => cluster!.Members[1];

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await (cluster?.DisposeAsync() ?? default);
        await (database?.DisposeAsync() ?? default);
    }

    [SkippableFact]
    public async Task Only_a_new_feature_is_refused_while_an_old_node_is_a_member_and_its_first_use_shuts_old_nodes_out()
    {
        await StartAsync(withOld: true);
        var refusal = $"'trial' needs format {Next}, and a node of this cluster reads only format 1: "
            + "send it again when every node has been upgraded.";

        // Symbols on both nodes, and each is read through the other.
        await Eventually.True(async () => (await New.ViewAsync()).Members.Count == 2);
        foreach (var symbol in Enumerable.Range(0, 12).Select(number => $"S{number}"))
        {
            var answer = await New.Http.RunAsync(symbol, Order("PLAIN"), Order("NEW", ""","trial":true"""), """{"command":"hold"}""");
            Assert.Equal(["true", "false", "true"], answer.Each("results", "accepted"));
            Assert.Contains(refusal, answer.Json.GetProperty("results")[1].GetProperty("detail").GetString(), StringComparison.Ordinal);
            Assert.Equal("hold", (await Old.Http.CallAsync($"GET /v1/symbols/{symbol}/events")).Each("events", "event")[^1]);
        }

        Assert.Equal($"Z: {refusal}", (await SendOverFixAsync()).Find(Tag.Text));
        var view = await New.ViewAsync();
        Assert.All(view.Members, member => Assert.NotEmpty(member.Symbols));
        Assert.Equal([1, Next], view.Members.Select(member => member.Format).Order());
        Assert.Equal(Unraised, await StoredFormats.OfAsync(database!));

        // With no old node left, a rollback is still possible until something new is written.
        await StopOldAsync();
        await cluster!.StartAsync(Old);
        await StopOldAsync();
        Assert.Equal(Unraised, await StoredFormats.OfAsync(database!));

        Assert.Equal(["true"], (await New.Http.RunAsync("S0", Order("NEW", ""","trial":true"""))).Each("results", "accepted"));
        Assert.Equal(Raised, await StoredFormats.OfAsync(database!));
        Assert.Equal(Next, (await New.ViewAsync()).Format);
        Old.Start([New.Address]);
        Assert.Equal(2, await Old.Process.Exited.WaitAsync(Eventually.Deadline));
        Assert.Contains(
            $"it is in format {Next}, and this one reads up to 1. Upgrade Halftick.", Old.Process.Log, StringComparison.Ordinal);

        await New.Process.KillAsync();
        await cluster.StartAsync(New);
        var recovered = await New.Http.CallAsync("GET /v1/symbols/S0/orders/NEW");
        Assert.True(recovered.Json.GetProperty("sent").GetProperty("trial").GetBoolean());
    }

    [SkippableTheory]
    [InlineData("a detail in a symbol's row")]
    [InlineData("a feature in a session's row")]
    public async Task Whichever_write_is_first_raises_the_format(string write)
    {
        await StartAsync(withOld: false);
        await New.Http.RunAsync("S0", Order("PLAIN"));
        Assert.Equal(Unraised, await StoredFormats.OfAsync(database!));

        if (write.Contains("session", StringComparison.Ordinal))
            Assert.Equal(Status.New, (await SendOverFixAsync()).Find(Tag.ExecType));
        else
            Assert.Equal(["true"], (await New.Http.RunAsync("S0", """{"command":"hold"}""")).Each("results", "accepted"));

        Assert.Equal(Raised, await StoredFormats.OfAsync(database!));
    }

    [SkippableFact]
    public async Task An_old_node_that_got_in_as_the_format_was_raised_is_downed()
    {
        await StartAsync(withOld: true);

        await database!.RaiseFormatAsync(Next);

        Assert.Equal(1, await Old.Process.Exited.WaitAsync(Eventually.Deadline));
        Assert.Contains($"Downing {Old.Address}: it reads up to format 1", New.Process.Log, StringComparison.Ordinal);
        await Eventually.True(async () => (await New.Http.RunAsync("S0", Order("NEW", ""","trial":true"""))).Status == 200);
    }

    private static string Order(string id, string more = "") =>
        $$"""{"command":"order","id":"{{id}}","side":"buy","quantity":100,"price":10{{more}}}""";

    private async Task StartAsync(bool withOld)
    {
        var connection = await postgres.NewDatabaseAsync();
        (database, cluster) = (new PostgresDatabase(connection), new TestCluster(connection));
        (New.Program, Old.Program) = (await OtherBuilds.NextAsync(), await OtherBuilds.ReleasedAsync(OtherBuilds.FirstRelease));
        await cluster.StartAsync(withOld ? [New, Old] : [New]);
    }

    private async Task StopOldAsync()
    {
        await Old.StopAsync();
        await Eventually.True(async () => (await New.ViewAsync()).Members.Count == 1);
    }

    private async Task<Message> SendOverFixAsync()
    {
        var reports = Channel.CreateUnbounded<Message>();
        using var client = new FixClient(
            new SessionName("CLIENT1", Exchange.Edgx), [new HostPort("127.0.0.1", New.FixPort)],
            report => reports.Writer.TryWrite(report), heartbeatSeconds: 30);
        await Eventually.True(() => client.Logons > 0);
        client.Send(FixClient.Request(MsgType.NewOrder, "NEW").With(Tag.Symbol, "S0").With(Tag.Side, "1").With(Tag.OrderQty, 100)
            .With(Tag.OrdType, "2").With(Tag.Price, 9m).With(Tag.ExecInst, "T"));
        return await reports.Reader.ReadAsync().AsTask().WaitAsync(Eventually.Deadline);
    }
}
