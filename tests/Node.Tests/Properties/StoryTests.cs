using System.Text.Json;
using Xunit.Sdk;

namespace Halftick.Node.Tests.Properties;

/// <summary>The properties are only as good as the stories that they are tried on, and the report of a failure.</summary>
public sealed class StoryTests
{
    [Fact]
    public void The_stories_reach_every_cause()
    {
        Type[] kinds =
        [
            typeof(PositionCause), typeof(TakerRole), typeof(TradePricing), typeof(TradeThroughExemption), typeof(PriorityClass),
            typeof(DeclineCause), typeof(CancelCause), typeof(ChildOutcome), typeof(ReturnCause), typeof(RetailLiquidity),
            typeof(RejectReason), typeof(HandoffCause),
        ];

        // Every sender in a story, as in a scenario, is a Retail Member Organization without limits.
        var unreached = kinds.SelectMany(kind => Enum.GetValues(kind).Cast<Enum>())
            .Except([RejectReason.NotEntitled, RejectReason.OrderLimit]).ToHashSet();
        foreach (var story in Trial.Stories(ReferenceTests.Commands))
            unreached.ExceptWith(story.Journal().SelectMany(entry => Causes(entry.Event)));

        Assert.Empty(unreached.Select(cause => $"{cause.GetType().Name}.{cause}"));
    }

    [Fact]
    public async Task A_printed_story_makes_the_same_trades_under_halftick_run()
    {
        var stories = Trial.Stories(commands: 5_000).Select(AsAScenarioCanTellIt).ToList();

        var run = await CommandRun.Of(["run", "-", "--json"], string.Concat(stories.Select(story => story.ToScenario("A story"))));

        Assert.True(run.Status == 0, run.Error);
        var printed = run.Out.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))
            .Where(line => line.GetProperty("event").GetString() == "trade")
            .Select(trade => (trade.GetProperty("taker").GetString(), trade.GetProperty("quantity").GetInt32(),
                trade.GetProperty("price").GetDecimal()));
        var made = stories.SelectMany(story => story.Journal()).Where(entry => entry.Event is Traded)
            .Select(entry => (entry.Order?.Id, Trade: (Traded)entry.Event))
            .Select(one => ((string?)(one.Id ?? one.Trade.Venue.ToString()), one.Trade.Quantity.Shares, one.Trade.Price.Dollars));
        Assert.NotEmpty(printed);
        Trial.Same(made, printed, "The trades");
    }

    [Fact]
    public async Task A_failure_prints_its_seed_and_a_shrunk_scenario()
    {
        static void NothingTrades(Story story) => Assert.False(story.Journal().Exists(entry => entry.Event is Traded), "Something traded.");

        var report = Assert.Throws<FailException>(() => Trial.Holds(NothingTrades, commands: 5_000)).Message.Split("\n\n");

        Assert.Matches(@"^scenario Story \d+ of STORY_SEED=\d+\n", report[1]);
        Assert.InRange(report[1].Split('\n').Length, 3, 6);
        Assert.Contains("\"event\":\"trade\"", (await CommandRun.Of(["run", "-", "--json"], report[1])).Out, StringComparison.Ordinal);
        Assert.Equal("Something traded.", report[2]);
    }

    // A scenario always waits for delayed children. Nor are its lines a millisecond apart, which would run down a held child's delay.
    // It has no word for a venue that is rejecting, and stops at a venue that the symbol does not know.
    private static Story AsAScenarioCanTellIt(Story story)
    {
        var hasDelays = story.Lines.Any(line => line.Command is SetConduct { Conduct.DelayMs: > 0 });
        var lines = story.Lines.Where(line => line.Command is not SetRejecting && (!hasDelays || line.Command is not SetHold))
            .Select(line => line.Command is CancelOrder cancel ? line with { Command = new CancelOrder(cancel.Id) } : line);
        var known = new Line(new SetDark(StoryGenerator.Pool, default));
        return story with { Lines = [story.Lines[0], known, .. lines.Skip(1).Select(line => line with { Hurried = false })] };
    }

    private static Enum[] Causes(IMarketEvent fact) => fact switch
    {
        OrderPlaced placed => [placed.Cause],
        OrderRepriced repriced => [repriced.Cause],
        OrderCancelled cancelled => [cancelled.Cause],
        Traded trade => [trade.Role, trade.Pricing, trade.Exemption, trade.MakerClass],
        TakeDeclined declined => [declined.Cause],
        RouteRequested requested => [requested.Cause],
        ChildReturned child => [child.Outcome],
        OrderReturned returned => [returned.Cause],
        RetailLiquidityChanged identifier => [identifier.Sides],
        CommandRejected rejected => [rejected.Fault.Reason()],
        _ => [],
    };
}
