using System.Text;
using System.Text.Json;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Api;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Gateways.Http;
using Halftick.Node.Tests.Tools.Replay;
using Halftick.Node.Tools.Bench;
using Halftick.Node.Tools.Scenarios;
using Microsoft.AspNetCore.Http;

namespace Halftick.Node.Tests.Fuzzing;

/// <summary>Whatever is read is also played, since a value that a parser lets through may break what comes after it.</summary>
public class TextFuzzTests
{
    private const string Lobster = """
        time,type,order id,size,price,direction
        34200.004241176,1,16113575,1800,5853300,1
        34200.025,1,16120456,18,5859100,-1
        34200.2,2,16113575,200,5853300,1
        34200.3,4,16113575,"1200",5853300,1
        34201,3,16120456,18,5859100,-1
        34202,7,0,0,-1,-1
        """;

    private const string Pitch = """
        S34200000A000000000001B000100ABC   0000100000Y
        S34200001d00000000000ZS000300LONGNAME0000250500YMPID
        S34200002X000000000001000040
        S34200003E0000000000010000600000000000E1
        S34200006P000000000009B000100ABC   00001000500000000000E3
        S34200010sLONGNAME
        """;

    private const string Quotes = """
        DT;EX;BID;BIDSIZ;OFR;OFRSIZ;SYMBOL
        2018-01-02 09:30:00.125;N;10,00;3;10,06;1;XXX
        9:30:01 AM;P;10,01;2;10,05;4;BRK B
        093002125000000;Z;10,02;1;10,03;1;XXX
        1514903403.5;T;0;0;10,09;1;XXX
        """;

    private const string Batch = """
        {"explain":true,"orders":true,"waitForDelays":true,"commands":[
        {"command":"symbol","tick":0.01,"lot":100},
        {"command":"venue","venue":"EDGX","removeFee":0.003,"addRebate":0.002,"subdollarRemoveFeePercent":0.3,"rpi":true},
        {"command":"routing","venue":"NYSE","delayMs":5,"rejectNext":1,"fillAtMost":100},
        {"command":"quote","venue":"NYSE","bid":10.00,"offer":10.05,"bidSize":300,"offerSize":200},
        {"command":"order","id":"A","side":"buy","quantity":500,"price":10.01,"show":100,"user":"u","stp":"oldest"},
        {"command":"order","id":"B","venue":"BYX","side":"sell","quantity":200,"peg":"primary","offset":0.01},
        {"id":"C","side":"buy","quantity":300,"price":10.05,"route":"to:NYSE","command":"order"},
        {"command":"replace","id":"A","quantity":400,"price":10.02},
        {"command":"order","id":"D","side":"sell","quantity":150,"market":true,"retail":2},
        {"command":"cancel","id":"A"},
        {"command":"close"}]}
        """;

    [Fact]
    public Task Scenarios()
    {
        var stories = Directory.GetFiles(Checkout.File("examples/scenarios"), "*.scn").Order(StringComparer.Ordinal)
            .SelectMany(path => File.ReadAllText(path).Split("\nscenario").Skip(1))
            .Where(story => story.Length < 1_000).Where((_, index) => index % 3 == 0);
        return Fuzzer.RunAsync<BadInputException>(
            [.. stories.Select(story => Bytes("scenario" + story))], Mutations.OfText, rounds: 600, async input =>
            {
                using var text = new TextReporter(TextWriter.Null, Detail.Stories);
                using var json = new JsonReporter(TextWriter.Null, false);
                await new ScenarioRunner(shared: null, explain: true, text, json).RunAsync([FileOf(input)], default);
                return true;
            });
    }

    [Theory]
    [InlineData(Lobster)]
    [InlineData(Pitch)]
    [InlineData(Quotes)]
    [InlineData(DatabentoFileTests.Pretty)]
    public Task Replay_files(string sample) =>
        Fuzzer.RunAsync<BadInputException>([Bytes(sample)], Mutations.OfText, rounds: 400, ReplayAsync);

    [Theory]
    [InlineData("pcap nano", "two vlans")]
    [InlineData("pcapng big nano", "cooked")]
    [InlineData("pcapng simple", "ipv6")]
    public Task Replay_captures(string container, string framing)
    {
        var frames = CaptureFileTests.Story.Select(datagram => Captures.Framed(framing, datagram).Frame);
        var sample = Captures.File(container, Captures.Framed(framing, []).Link, frames);
        return Fuzzer.RunAsync<BadInputException>([sample], Mutations.InPlace, rounds: 600, ReplayAsync);
    }

    [Fact]
    public Task Workloads() => Fuzzer.RunAsync<BadInputException>(
        [Bytes("op,id,side,price,qty\nN,1,B,9998,1200\nI,2,S,9998,100\nC,1,B,9998,0\n")], Mutations.OfText, rounds: 200, input =>
        {
            using var file = FileOf(input);
            WorkloadFile.Read(file);
        });

    [Fact]
    public Task Api_batches() => Fuzzer.RunAsync<ProblemException>([Bytes(Batch)], Mutations.OfText, rounds: 800, async input =>
    {
        var request = new DefaultHttpContext().Request;
        using var lease = MemoryBudget.Unlimited.Open(MemoryUse.Commands);
        request.HttpContext.Features.Set(lease);
        (request.ContentType, request.Body) = ("application/json", new MemoryStream(input));
        using var market = new LocalMarketClient();
        var answer = await market.SendAsync(Symbol.Parse("ABC"), await request.ReadAsync<CommandBatch>(), default);
        await JsonSerializer.SerializeAsync(Stream.Null, answer, ApiJson.Default.BatchResult);
        return true;
    });

    [Theory]
    [InlineData("""{"accounts": [{"name": "a", "operator": true, "keyHashes": [], "limits": {"symbols": 5}}, /* é */ {"name": "b"}]}""")]
    [InlineData("""{"ports": [{"senderCompId": "R1", "password": "p", "venues": ["EDGX"], "defaultSlide": "off", "rateLimit": 5}]}""")]
    public async Task Settings_files(string sample)
    {
        using var folder = new ScratchFolder();
        var path = folder.File("settings.json");
        await Fuzzer.RunAsync<BadInputException>([Bytes(sample)], Mutations.OfText, rounds: 200, input =>
        {
            File.WriteAllBytes(path, input);
            _ = sample.Contains("ports") ? PortsFile.Read(path, new AccountBook()) : (object)AccountsFile.Read(path);
        });
    }

    private static async Task<bool> ReplayAsync(byte[] input)
    {
        using var market = new TapeMarket();
        var report = await market.PlayAsync(input);
        Assert.InRange(report.Trades, 0, report.Executions);
        return true;
    }

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    private static TextFile FileOf(byte[] input) => TextFile.From(new MemoryStream(input), "fuzz");
}
