using Halftick.Node.Api;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Tests.Gateways.Fix;

/// <summary>One short day of two sessions, looked at through the API and the export after a restart.</summary>
public sealed class ClOrdIdSearchTests(ClOrdIdSearchTests.Day day) : IClassFixture<ClOrdIdSearchTests.Day>
{
    private HttpClient Http => day.Node.Http;

    [Theory]
    [InlineData("FIRST")]
    [InlineData("%3DLAST")]
    public async Task An_order_is_found_by_its_first_or_latest_id(string id)
    {
        var orders = (await Http.CallAsync($"GET /v1/symbols/ABC/orders?clOrdId={id}")).Json.GetProperty("orders");

        Assert.Equal(
            "CLIENT1-EDGX-2 CLIENT1-EDGX =LAST FIRST filled",
            Assert.Single(orders.EnumerateArray()).Fields("id", "session", "clOrdId", "firstClOrdId", "status"));
    }

    [Fact]
    public async Task Its_events_are_found_as_a_maker_too_and_a_rejection_has_the_id_of_its_request()
    {
        var events = await Http.CallAsync("GET /v1/symbols/ABC/events?clOrdId=FIRST");

        Assert.Equal(["accepted", "placed", "rejected", "replaced", "replaced", "trade"], events.Each("events", "event"));
        Assert.Equal(["FIRST", "FIRST", "OFFTICK", "MIDDLE", "=LAST", "TAKER"], events.Each("events", "clOrdId"));
        Assert.Equal(
            "CLIENT2-EDGX CLIENT1-EDGX =LAST", events.Json.GetProperty("events")[5].Fields("session", "makerSession", "makerClOrdId"));
    }

    [Theory]
    [InlineData("STOP", "rejected", "Z: Tag 40='3': Stop orders are not modelled.")]
    [InlineData("NOSYMBOL", "rejected", "Tag 55 must be given.")]
    [InlineData("PLUS", "rejected", "Incorrect data format for value")]
    [InlineData("LIST", "rejected", "Only the requests*")]
    [InlineData("OFFTICK", "rejected", "Z: Tag 44*")]
    [InlineData("MIDDLE", "replaced replaced", null)]
    public async Task Every_answer_is_found_among_the_reports(string id, string kinds, string? text)
    {
        var page = await Http.CallAsync($"GET /v1/fix/reports?clOrdId={id}");

        Assert.Equal(kinds, string.Join(' ', page.Each("reports", "report")));
        if (text is not null)
            Assert.StartsWith(text.TrimEnd('*'), page.Each("reports", "text")[0]);
    }

    [Fact]
    public async Task Pages_of_reports_run_through_the_sessions_without_a_gap_or_a_repeat()
    {
        List<string> paged = [];
        for (var after = ""; after is not null;)
        {
            var page = await Http.CallAsync($"GET /v1/fix/reports?limit=3{after}");
            paged.AddRange(page.Each("reports", "message"));
            after = page.Json.TryGetProperty("next", out var next) ? $"&after={next}" : null;
        }

        Assert.Equal(11, paged.Count);
        Assert.Equal((await Http.CallAsync("GET /v1/fix/reports")).Each("reports", "message"), paged);
        Assert.Equal(
            ["100"], (await Http.CallAsync("GET /v1/fix/reports?session=CLIENT2-EDGX&report=fill")).Each("reports", "fillQuantity"));
    }

    [Theory]
    [InlineData("session=CLIENT9-EDGX", 404)]
    [InlineData("after=5", 400)]
    [InlineData("report=filled", 400)]
    [InlineData("clOrdId=", 400)]
    public async Task A_bad_search_is_refused(string query, int status) =>
        Assert.Equal(status, (await Http.CallAsync($"GET /v1/fix/reports?{query}")).Status);

    [Fact]
    public async Task The_export_has_both_sides_ids_on_a_trade_and_the_refusals_among_its_reports()
    {
        var trades = (await CommandRun.Of(["export", "trades", "--data", day.Data])).Out.Split('\n');
        var reports = (await CommandRun.Of(["export", "reports", "--data", day.Data])).Out.Split('\n');
        var ofSymbol = (await CommandRun.Of(["export", "reports", "--data", day.Data, "--symbol", "never", "--json"])).Out;

        Assert.EndsWith(",CLIENT2-EDGX,TAKER,,CLIENT1-EDGX,'=LAST,FIRST", trades[1]);
        Assert.Equal(ApiJson.Default.FixReportView.Properties.Select(field => field.Name), reports[0].Split(','));
        Assert.Contains(reports, line => line.Contains(",rejected,NOSYMBOL,", StringComparison.Ordinal));
        Assert.Contains("\"clOrdId\":\"STOP\"", Assert.Single(ofSymbol.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    [Fact]
    public void A_trader_is_not_told_the_other_sides_ids()
    {
        var trade = new JournalEntry(
            1, 1, default, default(Traded) with { Maker = new(1) }, new("me", "M-EDGX-1"), new("other", "O-EDGX-1"))
        {
            Labels = new OrderLabels("mine"),
            OtherLabels = new OrderLabels("secret", "secret"),
        };

        Assert.Equal(("mine", null, null, null), IdsShownTo("me"));
        Assert.Equal((null, "O-EDGX", "secret", "secret"), IdsShownTo("other"));

        (string?, string?, string?, string?) IdsShownTo(string account) =>
            trade.ShownTo(new Caller(account, IsOperator: false, IsRetailMember: false), "ABC", explain: false) is { } view
                ? (view.ClOrdId, view.MakerSession, view.MakerClOrdId, view.MakerFirstClOrdId)
                : default;
    }

    public sealed class Day : IAsyncLifetime, IDisposable
    {
        private readonly ScratchFolder scratch = new();

        internal TestNode Node { get; private set; } = null!;

        internal string Data => scratch.File("");

        public async Task InitializeAsync()
        {
            await using (var node = await StartAsync())
            {
                using FixPeer maker = new(node, "CLIENT1"), taker = new(node, "CLIENT2");
                await maker.LogOnAsync();
                await maker.SendAsync(
                    "35=D|11=STOP|55=NEVER|54=1|38=100|40=3", "35=D|11=NOSYMBOL|54=1", "35=D|11=PLUS|55=ABC|54=1|38=+1", "35=E|11=LIST",
                    "35=D|11=FIRST|55=ABC|54=1|38=300|40=2|44=10.01", "35=G|11=OFFTICK|41=FIRST|44=10.011",
                    "35=G|11=MIDDLE|41=FIRST|38=200", "35=G|11==LAST|41=MIDDLE|38=100");
                await maker.ExpectAllAsync("150=8", "35=3", "35=3", "35=j", "150=0", "35=9", "150=5", "150=5");
                await taker.LogOnAsync();
                await taker.SendAsync("35=D|11=TAKER|55=ABC|54=2|38=100|40=2|44=10.01");
                await taker.ExpectAllAsync("150=0", "150=2");
                await maker.ExpectAsync("150=2");
            }

            Node = await StartAsync();
        }

        public Task DisposeAsync() => Node.DisposeAsync().AsTask();

        public void Dispose() => scratch.Dispose();

        private Task<TestNode> StartAsync() =>
            TestNode.StartAsync(options => options with { DataFolder = Data, Symbols = new() { EventsBetweenSnapshots = 4 } });
    }
}
