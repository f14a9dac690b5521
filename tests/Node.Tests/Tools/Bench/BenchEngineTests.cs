using Halftick.Node.Tools.Bench;

namespace Halftick.Node.Tests.Tools.Bench;

public sealed class BenchEngineTests : IDisposable
{
    // One trade of 60 at $10.00 and one of 40; the second cancel comes too late.
    private const string Rows = "N,9,B,1001,50\nN,5,B,1000,100\nC,9,B,1001,0\nI,2,S,999,60\nN,3,S,1000,70\nC,5,B,1000,0";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_engine_trades_the_standard_workload_as_a_plain_book_does()
    {
        var workload = new WorkloadGenerator(WorkloadGenerator.StandardSeed).Generate(WorkloadGenerator.StandardCount);

        Assert.Equal(new TradeTotals(101_278, 9_345_994, 93_321_866_982), EngineBench.Pass(workload, CancellationToken.None).Totals);
    }

    [Fact]
    public async Task The_speed_is_the_median_of_five_passes_and_the_workload_can_be_saved()
    {
        var run = await Bench("--count", "3000", "--seed", "7", "--save-workload", folder.File("saved.csv"));

        Assert.Equal(0, run.Status);
        Assert.Equal([3_000, 91, 9_927, 99_266_255], run.Numbers("messages", "trades", "shares", "checksum"));
        var passes = run.Json.GetProperty("passes").EnumerateArray().Select(pass => pass.GetInt64()).Order().ToList();
        Assert.Equal((5, passes[2]), (passes.Count, run.Numbers("messagesPerSecond")[0]));
        Assert.Equal([99_266_255], (await Bench("--workload", folder.File("saved.csv"))).Numbers("checksum"));
    }

    [SkippableTheory]
    [InlineData(100_000, 0)]
    [InlineData(100_001, 1)]
    public async Task A_yardstick_gets_the_same_messages_and_must_agree(long checksum, int status)
    {
        var program = Script($$"""cp "$1" "$0.csv"; echo '{"messagesPerSecond":1000,"trades":2,"shares":100,"checksum":{{checksum}}}'""");

        var run = await Bench("--workload", "-", "--yardstick", program);

        Assert.Equal((status, status == 1), (run.Status, run.Error.Contains("and the yardstick 2 trades, 100 shares, checksum 100,001")));
        Assert.Equal(run.Numbers("messagesPerSecond")[0] / 1000.0, run.Json.GetProperty("ratio").GetDouble(), tolerance: 0.01);
        Assert.Equal(["N,1,B,1001,50", "N,2,B,1000,100", "C,1,B,1001,0"], File.ReadAllLines($"{program}.csv")[1..4]);
    }

    [SkippableTheory]
    [InlineData("exit 3", "failed with status 3")]
    [InlineData("echo fast", "printed 'fast'. It must print JSON")]
    [InlineData("echo '{\"messagesPerSecond\":5}'", "It must print JSON")]
    [InlineData("exec yes", "characters or more")]
    public async Task A_broken_yardstick_is_bad_input(string script, string message)
    {
        var run = await Bench("--workload", "-", "--yardstick", Script(script));

        Assert.Equal(2, run.Status);
        Assert.Contains(message, run.Error);
    }

    [Theory]
    [InlineData("--count '0' must be from 1", "--count", "0")]
    [InlineData("--count and --seed are for a generated workload", "--seed", "2", "--workload", "-")]
    [InlineData("its folder does not exist", "--count", "1", "--save-workload", "no/such/folder.csv")]
    [InlineData("cannot be started", "--count", "1", "--yardstick", "./no-such-program")]
    public async Task Bad_options_are_named(string message, params string[] options)
    {
        var run = await Bench(options);

        Assert.Equal(2, run.Status);
        Assert.Contains(message, run.Error);
    }

    private static Task<CommandRun> Bench(params string[] options) =>
        CommandRun.Of(["bench", "engine", "--json", "--warm-up", "0", .. options], Rows);

    private string Script(string body)
    {
        if (OperatingSystem.IsWindows())
            throw new SkipException("The stand-in yardstick is a shell script.");
        var path = folder.File("yardstick", $"#!/bin/sh\n{body}\n");
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        return path;
    }
}
