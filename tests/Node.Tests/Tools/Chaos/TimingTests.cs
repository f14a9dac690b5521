using Halftick.Node.Api;
using Halftick.Node.Tools.Chaos;
using Halftick.Node.Tools.Flow;

namespace Halftick.Node.Tests.Tools.Chaos;

public class TimingTests
{
    // This clock is never started, so it puts the present at second 0, and these stories lie in its future.
    private readonly RunClock clock = new();

    [Fact]
    public void Recovery_counts_only_orders_sent_after_the_fault_and_acknowledged_by_the_next_copy()
    {
        var first = Traded("A", (990, 2_100), (1_010, 1_020), (1_900, 2_300), (2_150, 2_200));
        var slowest = Traded("B", (1_500, 4_000));
        var fault = new InjectedFault(1_000, "node 1", [first, slowest], [], clock) { Node = "victim" };

        Starts(first, 1_005, "victim");
        Starts(first, 2_000, "other");
        Assert.False(fault.HasFailedOver);
        Starts(slowest, 3_000, "other");

        Assert.True(fault.HasFailedOver);
        Assert.Equal((1_200, 3_000), (fault.RecoverySeconds, fault.SlowestSeconds));
    }

    [Fact]
    public void A_venue_has_recovered_only_when_an_order_on_it_is_acknowledged()
    {
        var history = Traded("A", (2, 3));
        var fault = new InjectedFault(1, "BZX", [history], [], clock) { Venue = "BZX" };
        history.Add(new Call(Order("BZX"), null, 3)).Add(new Answer(4, "unavailable"));
        Assert.Equal((null, null), (fault.RecoverySeconds, fault.SlowestSeconds));

        history.Add(new Call(Order("BZX"), null, 5)).Add(new Answer(6));
        Assert.Equal(5, fault.RecoverySeconds);
    }

    [Fact]
    public void The_other_symbols_are_watched_until_the_affected_ones_are_back()
    {
        var other = Traded("B", (1, 9), (9, 12), (12, 13), (13, 14), (20, 30));
        var fault = new InjectedFault(10, "node 1", [Traded("A", (11, 15))], [other], clock);

        Assert.Equal((2, 2), (fault.OthersAcknowledged, fault.OthersPauseSeconds));
    }

    [Fact]
    public void Silences_that_overlap_are_one_interruption_and_idleness_is_none()
    {
        var waiting = Traded("C", (30, 30.5));
        waiting.Add(new Call(Order("BZX"), null, 31) { IsProbe = true });
        waiting.Add(new Call(Order("BZX"), null, 38));
        var timeline = new Timeline([Traded("A", (1, 1.5), (10, 13), (11, 13.25)), Traded("B", (12, 15)), waiting], 40);

        Assert.Equal(
            ["10 for 5: A B", "38 for 2: C"],
            timeline.Interruptions().Select(one => $"{one.AtSeconds} for {one.Seconds}: {string.Join(' ', one.Symbols)}"));
        Assert.Equal(new Slice(13.25, PerSecond: 4, MedianMs: 2_250, P99Ms: 3_000), timeline.Slices[26]);
        Assert.Equal(new Slice(13.75, PerSecond: 0, null, null), timeline.Slices[27]);
    }

    [Fact]
    public void Each_kind_of_fault_comes_once_in_a_round_in_an_order_that_the_seed_decides()
    {
        var kinds = Enum.GetValues<FaultKind>();
        Assert.All(Faults(1).Chunk(kinds.Length), round => Assert.Equal(kinds, round.Order()));
        Assert.Equal(Faults(1), Faults(1));
        Assert.NotEqual(Faults(1), Faults(2));

        List<FaultKind> Faults(ulong seed) => [.. FaultInjector.Schedule(kinds, new Dice(seed)).Take(3 * kinds.Length)];
    }

    [Fact]
    public void The_report_marks_each_fault_keeps_text_as_text_and_fetches_nothing()
    {
        var history = Traded("A", (1, 1.25), (5.5, 7), (20, 23));
        var report = new ChaosReport
        {
            Acknowledged = 3,
            Lost = 0,
            Duplicated = 0,
            Violations = 1,
            Faults = [Kill(5), Kill(19)],
            FalseAlarms = [new FalseAlarm(65, "node 2", 1, FaultKind.Freeze)],
            Findings = ["<script>alert(1)</script>"],
            Commands = 3,
            Trades = 0,
            Events = 0,
            Seed = 1,
            Rate = 200,
            Started = DateTimeOffset.UnixEpoch,
            Cluster = "<img src=x>",
            Timeline = new Timeline([history], 30),
        };
        var page = HtmlReport.Of(report);

        Assert.Equal([new KindReport(FaultKind.Kill, 2, MedianSeconds: 3, WorstSeconds: 4, SlowestSymbolSeconds: 4)], report.Recovery);
        Assert.Equal(3, page.Split(">2 kill</text>").Length - 1);
        Assert.Contains("<b>4.00 s</b>", page);
        Assert.Contains("At 1:05, node 2 exited with status 1, during a freeze fault", page);
        Assert.Contains("&lt;script&gt;alert(1)", page);
        Assert.DoesNotMatch(@"<script|<img|<link|url\(|https?:|NaN|Infinity", page);
        Assert.StartsWith("Only 40 of the 200 commands a second", (report with { Commands = 30 * 40 }).Shortfall);
        Assert.Null((report with { Commands = 30 * 100 }).Shortfall);

        FaultReport Kill(double at) => FaultReport.Of(FaultKind.Kill, [new InjectedFault(at, "node 1", [history], [], clock)], at + 6);
    }

    private static OrderCommand Order(string venue) => new() { Id = "O", Venue = venue, Side = Side.Buy, Quantity = 1 };

    private static History Traded(string symbol, params (double Sent, double Acknowledged)[] orders)
    {
        var history = new History(Symbol.Parse(symbol));
        foreach (var (sent, acknowledged) in orders)
            history.Add(new Call(Order("EDGX"), null, sent)).Add(new Answer(acknowledged));
        return history;
    }

    private static void Starts(History history, double at, string node) => history.Add(new EventView
    {
        Event = EventKind.Started,
        Symbol = $"{history.Symbol}",
        Number = 1,
        CommandNumber = 1,
        Time = DateTimeOffset.UtcNow.AddSeconds(at),
        Detail = node,
    });
}
