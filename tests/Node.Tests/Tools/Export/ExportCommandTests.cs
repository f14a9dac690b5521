using System.Text.Json;
using System.Text.RegularExpressions;
using Halftick.Node.Api;
using Halftick.Node.Tests.Tools.Audit;
using Halftick.Node.Tools.Export;

namespace Halftick.Node.Tests.Tools.Export;

public sealed class ExportCommandTests(StoredJournal stored) : IClassFixture<StoredJournal>, IDisposable
{
    private const string Header =
        "symbol,number,commandNumber,time,venue,side,quantity,price,taker,maker,account,makerAccount,cause,reference,"
        + "takerFee,makerFee,bid,offer,exemption,rpi,session,clOrdId,firstClOrdId,makerSession,makerClOrdId,makerFirstClOrdId";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Trades_as_csv_keep_text_as_text_and_rebates_as_numbers()
    {
        var run = await Export();

        Assert.Equal(
            $""""
            {Header}
            ABC,5,4,TIME,EDGX,buy,100,10.05,"'=1+1,""é""",S,default,default,ranked,,0.3,-0.16,,10.05,,,,,,,,
            ABC,7,6,TIME,EDGX,buy,50,10.05,'-7,S,default,default,ranked,,0.15,-0.08,,10.05,,,,,,,,
            XYZ,6,3,TIME,NYSE,buy,100,2.00,B,NYSE,default,,outside-quote,,0.3,0,1.00,2.00,,,,,,,,

            """",
            Regex.Replace(run.Out, @"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}Z", "TIME"));
    }

    [Theory]
    [InlineData("+1", "'+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("  =1", "'  =1")]
    [InlineData("＝1", "'＝1")]
    [InlineData("a;=1", "a;'=1")]
    [InlineData("a-1=b", "a-1=b")]
    public void Text_is_marked_wherever_a_spreadsheet_could_start_a_formula(string text, string cell)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using (var table = new CsvTable<EventView>(output, [new("text", _ => text), new("number", _ => -1.5m)]))
            table.Write(new EventView { Event = default, Symbol = "ABC", Number = 1, CommandNumber = 1, Time = default });

        Assert.Equal($"text,number\n{cell},-1.5\n", output.ToString());
    }

    [Fact]
    public async Task Events_as_json_lines_are_exact_and_explained()
    {
        var path = scratch.File("events.jsonl");

        var run = await Export("events", "--symbol", "ABC", "--explain", "--output", path);

        var events = File.ReadLines(path).Select(line => JsonSerializer.Deserialize(line, ApiJson.Default.EventView)!).ToList();
        Assert.Equal(new CommandRun(0, "", $"Wrote 7 events to {path}.\n"), run);
        Assert.Equal([1, 2, 3, 4, 5, 6, 7], events.Select(view => view.Number));
        Assert.Equal(StoredJournal.Formula, events[4].Taker);
        Assert.Equal("-7 bought 50 from S on EDGX at 10.05, the price of S's displayed shares (EDGX 11.10(a)(4)).", events[6].Explanation);
    }

    [Fact]
    public async Task Events_as_csv_have_a_column_for_every_field_of_an_event()
    {
        var lines = (await Export("events", "--explain")).Out.TrimEnd().Split('\n');

        Assert.Equal(ApiJson.Default.EventView.Properties.Select(field => field.Name).Order(), lines[0].Split(',').Order());
        Assert.Equal(15, lines.Length);
        Assert.Contains("\"{\"\"command\"\":\"\"order\"\",\"\"id\"\":\"\"S\"\"", lines[2]);
        Assert.Contains(",\"'-7 bought 50 from S", lines[7]);
    }

    [Fact]
    public async Task A_table_with_no_rows_has_its_header() => Assert.Equal(
        new CommandRun(0, Header + "\n", ""), await CommandRun.Of(["export", "--data", stored.Damaged(scratch, "DELETE FROM journal")]));

    [Theory]
    [InlineData("UPDATE journal SET message = x'00'", "its checksum is wrong")]
    [InlineData("DELETE FROM journal", "it starts at event ")]
    public async Task Damage_stops_the_export_and_says_where(string change, string cause)
    {
        var folder = stored.Damaged(scratch, $"{change} WHERE persistence_id = 'symbol-ABC' AND sequence_number = 1");

        var run = await CommandRun.Of(["export", "--data", folder, "--json"]);

        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.StartsWith(
            $"halftick: The export stops before event 1 of ABC: the row that should hold it is wrong, because {cause}", run.Error);
    }

    [Theory]
    [InlineData("orders", "'orders' cannot be exported. Use trades, events or reports.")]
    [InlineData("--format xml", "--format 'xml' is not a format that export writes. Use csv or jsonl.")]
    [InlineData("--format csv --json", "--json and --format csv name two formats: give one of them.")]
    [InlineData("--symbol XY", "--symbol 'XY' is not in the journal. The nearest is XYZ.")]
    public async Task A_mistake_leaves_the_output_file_alone(string arguments, string error)
    {
        var path = scratch.File("out.csv", "earlier");

        Assert.Equal(new CommandRun(2, "", $"halftick: {error}\n"), await Export([.. arguments.Split(' '), "--output", path]));
        Assert.Equal("earlier", await File.ReadAllTextAsync(path));
    }

    [Theory]
    [InlineData("halftick.db", "has the name of a node's database")]
    [InlineData("", "is a folder")]
    [InlineData("missing/out.csv", "Cannot write")]
    public async Task An_output_that_must_not_or_cannot_be_written_is_refused(string name, string error)
    {
        var run = await Export("--output", scratch.File(name));

        Assert.Equal(2, run.Status);
        Assert.Contains(error, run.Error);
    }

    private Task<CommandRun> Export(params string[] arguments) => CommandRun.Of(["export", "--data", stored.Folder, .. arguments]);
}
