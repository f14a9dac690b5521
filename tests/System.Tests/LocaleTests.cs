using System.Diagnostics;
using System.Text;
using Halftick.Node.Tools.Processes;

namespace Halftick.EndToEnd.Tests;

/// <summary>The program runs 14 hours from UTC, in a locale with a decimal comma, a dotless i and no euro sign.</summary>
public class LocaleTests
{
    private const string Scenario = """
        scenario Midpoint in €
        QUOTE NYSE 1,000.00 x 1,000.05
        I: BUY 1,200 @ 1,000.03 PEG=MID
        J: SELL 1,100 @ 1,000.02 IOC
        EXPECT TRADE j i 1,100 @ 1,000.025
        """;

    private static readonly Dictionary<string, string> Abroad = new() { ["LC_ALL"] = "tr_TR.ISO-8859-1", ["TZ"] = "Pacific/Kiritimati" };

    [Fact]
    public async Task Text_is_the_same_in_any_locale()
    {
        string[] arguments = ["run", "-", "--explain"];
        var usual = await CommandRun.Of(arguments, Scenario);
        var start = NodeProcess.Command(arguments);
        start.StandardInputEncoding = start.StandardOutputEncoding = Encoding.UTF8;
        foreach (var (name, value) in Abroad)
            start.Environment[name] = value;

        using var process = Process.Start(start)!;
        await process.StandardInput.WriteAsync(Scenario);
        process.StandardInput.Close();
        var foreign = await process.StandardOutput.ReadToEndAsync().WaitAsync(Eventually.Deadline);

        Assert.Equal(0, usual.Status);
        Assert.Contains("Midpoint in €", foreign);
        Assert.Equal(usual.Out, foreign);
    }

    [Fact]
    public async Task Times_are_in_utc_in_any_zone()
    {
        using var folder = new ScratchFolder();
        var before = DateTime.UtcNow;
        await using var node = new NodeProcess(["--http", "127.0.0.1:0", "--data", folder.File("data")], Abroad);
        using var http = new HttpClient { BaseAddress = await node.Ready.WaitAsync(Eventually.Deadline) };

        await http.PlaceAsync("ABC", "A", "buy", "10.00");

        var time = (await http.CallAsync("GET /v1/symbols/ABC/events")).Json.GetProperty("events")[0].GetProperty("time");
        Assert.Equal(TimeSpan.Zero, time.GetDateTimeOffset().Offset);
        Assert.InRange(time.GetDateTimeOffset().UtcDateTime, before, DateTime.UtcNow);
    }
}
