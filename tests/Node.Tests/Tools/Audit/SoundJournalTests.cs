using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tests.Properties;
using Halftick.Node.Tools.Audit;
using Halftick.Node.Tools.Replay;
using Halftick.Node.Tools.Scenarios;
using static Halftick.Node.Tests.Tools.Audit.Journals;

namespace Halftick.Node.Tests.Tools.Audit;

public class SoundJournalTests
{
    private readonly Dictionary<Symbol, SymbolAudit> audits = [];

    [Fact]
    public void Long_random_stories_pass()
    {
        for (var seed = 0UL; seed < 30; seed++)
        {
            var journal = Trial.LongStory(seed, commands: 2_000).Journal();

            Assert.Contains(journal, entry => entry.Event is Traded);
            Assert.Equal((seed, null), (seed, FirstViolation(journal)));
        }
    }

    [Fact]
    public Task The_example_scenarios_pass() =>
        AuditScenariosAsync(Directory.GetFiles(Checkout.File("examples/scenarios"), "*.scn", SearchOption.AllDirectories));

    [SkippableFact]
    public async Task The_generated_scenarios_pass()
    {
        var path = SharedData.Need("scenarios/generated.scn");

        await AuditScenariosAsync(path);

        Assert.True(audits.Count >= 400);
    }

    [SkippableFact]
    public async Task An_hour_of_real_order_flow_passes()
    {
        var path = SharedData.Need("data/AAPL_2012-06-21_34200000_37800000_message_50.csv");
        using var market = AuditedMarket();
        using var file = TextFile.Open(path);
        var replayer = new Replayer(market, speed: null, TimeProvider.System);

        await replayer.PlayAsync(ReplayFormat.Steps(file, null, new ReplayTarget(Exchange.Edgx, Abc, IsLive: false)), () => { }, default);

        Assert.Null(audits[Abc].Finish());
        Assert.Equal((4_055, 349_624), (audits[Abc].Trades, audits[Abc].Shares));
    }

    // On a market that is shared, each scenario trades a symbol of its own.
    private async Task AuditScenariosAsync(params string[] paths)
    {
        using var market = AuditedMarket();
        await new ScenarioRunner(market, explain: true).RunAsync(paths.Select(TextFile.Open), default);

        Assert.Contains(audits.Values, audit => audit.Trades > 0);
        Assert.All(audits.Values, audit => Assert.Null(audit.Finish()));
    }

    private LocalMarketClient AuditedMarket() => new((symbol, entries) =>
    {
        audits.TryAdd(symbol, new SymbolAudit(symbol));
        foreach (var entry in entries)
            audits[symbol].Read(entry);
    });
}
