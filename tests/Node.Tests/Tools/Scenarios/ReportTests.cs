using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using Halftick.Node.Api;
using Halftick.Node.Tools.Scenarios;

namespace Halftick.Node.Tests.Tools.Scenarios;

public class ReportTests
{
    private const string ThreeScenarios = """
        scenario Wrong
        H: buy 200 @ 10.00 hidden
        S: sell 50 @ 10.00
        expect trade S H 50 @ 10.01

        scenario Right
        expect nbbo - x -

        scenario Told
        a: buy 100 @ 10.00  # rests
        B: sell 100 @ 10.00
        cancel A
        """;

    [Fact]
    public async Task A_failure_does_not_stop_the_others_and_a_scenario_without_expectations_is_told()
    {
        var run = await CommandRun.Of(["run", "-"], ThreeScenarios);

        Assert.Equal(1, run.Status);
        Assert.Equal(
            """
            FAIL  Wrong
                  standard input:4
                    expected  trade S H 50 @ 10.01
                    actual    trade S H 50 @ 10.00 on EDGX

                  The command at line 3:
                    S: sell 50 @ 10.00
                        trade S H 50 @ 10.00 on EDGX

                  The book after line 3, with hidden orders:
                    ABC  NBBO - x -

                    EDGX
                                 bids | price | offers
                      hidden  H   150 | 10.00 |

                    No orders on BZX, BYX, EDGA.

            PASS  Right

            Told  (standard input:9)
              a: buy 100 @ 10.00
                  a resting 100 ranked 10.00 displayed 10.00 on EDGX
              B: sell 100 @ 10.00
                  trade B a 100 @ 10.00 on EDGX
              cancel A
                  a rejected too-late: The order is already filled or cancelled.

              ABC  NBBO - x -

              No orders on BZX, BYX, EDGA, EDGX.

            2 passed, 1 failed

            """,
            run.Out,
            ignoreLineEndingDifferences: true);
    }

    [Fact]
    public async Task Quiet_prints_failures_and_the_count()
    {
        var run = await CommandRun.Of(["run", "-", "--quiet"], ThreeScenarios);
        Assert.Equal(["FAIL  Wrong", "2 passed, 1 failed"], Lines(run.Out).Where(line => line[0] != ' '));
    }

    [Fact]
    public async Task Explain_gives_the_rule_for_each_event_even_where_there_are_expectations()
    {
        var run = await CommandRun.Of(["run", "-", "--explain"], "scenario T\nA: buy 1 @ 1 ioc\nexpect A cancelled");

        Assert.Collection(
            Lines(run.Out)[1..^1],
            line => Assert.Equal("  A: buy 1 @ 1 ioc", line),
            line => Assert.StartsWith("      EDGX accepted A", line, StringComparison.Ordinal),
            line => Assert.Contains("EDGX 11.6(q)(1)", line, StringComparison.Ordinal),
            line => Assert.Equal("  expect A cancelled", line),
            line => Assert.Equal("PASS  T", line));
    }

    [Fact]
    public async Task Json_has_a_line_for_every_event_and_rejection_and_nothing_else()
    {
        var run = await CommandRun.Of(["run", "-", "--json"], "venue EDGA\nU2: sell 100 @ 10.02\nU3: buy 100 @ 10.05\nZ: buy 0 @ 1");

        var lines = Lines(run.Out);
        Assert.Equal(
            ["scenario", "accepted", "placed", "accepted", "trade", "rejected", "verdict", "summary"],
            lines.Select(line => JsonElement.Parse(line).GetProperty("event").GetString()));
        Assert.StartsWith(
            """{"event":"trade","symbol":"ABC","venue":"EDGA","taker":"U3","maker":"U2","quantity":100,"price":10.02,""",
            lines[4],
            StringComparison.Ordinal);
        Assert.EndsWith("\"line\":3}", lines[4], StringComparison.Ordinal);
    }

    [Fact]
    public async Task JUnit_has_a_case_for_each_scenario_and_one_for_bad_input()
    {
        using var folder = new ScratchFolder();
        var report = folder.File("new/report.xml");

        var run = await CommandRun.Of(["run", "-", "--junit", report], ThreeScenarios + "\nscenario <b>&\"\uFFFF\u001b\nhalt now");

        var root = XElement.Load(report);
        Assert.Equal(2, run.Status);
        Assert.Equal(
            [("Wrong", "failure"), ("Right", null), ("Told", null), ("<b>&\"??", "error")],
            root.Descendants("testcase")
                .Select(each => ((string?)each.Attribute("name"), each.Elements().SingleOrDefault()?.Name.LocalName)));
        Assert.Equal((4, 1, 1), ((int)root.Attribute("tests")!, (int)root.Attribute("failures")!, (int)root.Attribute("errors")!));
    }

    [Fact]
    public async Task JUnit_does_not_overwrite_a_scenario()
    {
        using var folder = new ScratchFolder();
        var (first, second) = (folder.File("a.scn", "halt"), folder.File("b.scn", "halt"));

        Assert.Equal(2, (await CommandRun.Of(["run", "--junit", first, second])).Status);
        Assert.Equal("halt", await File.ReadAllTextAsync(first));
    }

    [Theory]
    [InlineData("expect no trade")]
    [InlineData("expect rejected")]
    [InlineData("halt")]
    public async Task A_title_cannot_send_codes_to_the_terminal(string statement)
    {
        var run = await CommandRun.Of(["run", "-"], $"scenario [red]\u001b[2J\n{statement}");
        Assert.Contains("[red]?[2J", Lines(run.Out)[0], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_folder_stands_for_its_scenario_files_by_name()
    {
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder.File("c"));
        foreach (var name in new[] { "b.SCN", "c/d.scn", "a.scn", "notes.txt" })
            folder.File(name, "expect no trade");

        var run = await CommandRun.Of(["run", folder.File("")]);

        Assert.Equal(["PASS  a.scn", "PASS  b.SCN", "PASS  d.scn", "3 passed, 0 failed"], Lines(run.Out));
    }

    [Theory]
    [InlineData("missing.scn", "missing.scn: there is no such file or folder.")]
    [InlineData("--quite", "'--quite' is not a flag. Did you mean --quiet?")]
    public async Task A_wrong_argument_is_found_before_anything_runs(string argument, string message)
    {
        var run = await CommandRun.Of(["run", "-", argument], "halt");
        Assert.Equal((2, "", $"halftick: {message}"), (run.Status, run.Out, run.Error.Trim()));
    }

    [Fact]
    public void Held_text_comes_back_whole_from_its_file_unless_it_was_dropped()
    {
        using var held = new HeldText(mostInMemory: 4);
        using var output = new StringWriter();
        held.Append(new StringBuilder("dropped"));
        held.Dispose();
        foreach (var piece in new[] { "one ", "twö ", "three ", "4" })
            held.Append(new StringBuilder(piece));

        held.MoveTo(output);

        Assert.Equal("one twö three 4", output.ToString());
    }

    [Fact]
    public async Task Ids_are_kept_for_live_orders_and_only_the_latest_finished_ones()
    {
        using var market = new LocalMarketClient();
        var ids = new OrderIds(finishedKept: 2);
        var sell = new OrderCommand { Id = "Live", Side = Side.Sell, Quantity = 100, Price = 10 };
        var buys = Enumerable.Range(0, 50).Select(number => sell with { Id = $"b{number}", Side = Side.Buy, Quantity = 1 });

        var answer = await market.SendAsync(Symbol.Parse("ABC"), new CommandBatch([sell, .. buys]) { Events = true }, default);
        foreach (var fact in answer.Results.SelectMany(result => result.Events!))
            ids.Follow(fact);
        ids.Rejected(ids.Introduce("refused"));

        Assert.Equal((3, "Live", "b49", "B47"), (ids.Count, ids.Spelling("LIVE"), ids.Spelling("B49"), ids.Spelling("B47")));
    }

    private static string[] Lines(string text) => text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
}
