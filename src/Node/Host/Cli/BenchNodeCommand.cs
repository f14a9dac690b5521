using System.CommandLine;
using System.Diagnostics;
using Halftick.Node.Tools.Bench;

namespace Halftick.Node.Host.Cli;

internal sealed class BenchNodeCommand : Command
{
    private const string About = """
        Starts a durable node in a process of its own, and times it over loopback HTTP.
        Example: halftick bench node --symbols 100 --batch 100
        """;

    private readonly NumberOption symbols = new("--symbols", "Symbols to trade", 1, 50_000, usual: 8);
    private readonly NumberOption count = new("--count", "Commands to time", 1, 1_000_000_000, usual: 2_000_000);
    private readonly NumberOption batch = new("--batch", "Commands in a request", 1, 10_000, usual: 500);
    private readonly NumberOption rate = new("--rate", "Commands a second, open loop; 0 is as fast as they go", 0, 1_000_000, usual: 0);
    private readonly NumberOption resting = new("--resting", "Extra orders to rest in each symbol first", 0, 5_000_000, usual: 0);
    private readonly NumberOption warmUp = new("--warm-up", "Seconds of full load, and then of --rate, before timing", 0, 3_600, usual: 30);
    private readonly NumberOption nodes = new("--nodes", "Nodes in the cluster", 1, 9, usual: 1);
    private readonly Option<bool> lone = new("--lone") { Description = "Time one order at a time, beside a write and a round trip." };
    private readonly Option<bool> restart = new("--restart") { Description = "Afterwards, kill the nodes and time their recovery." };
    private readonly Option<bool> json = new("--json") { Description = "Print the result as one JSON object." };

    private readonly Option<string?> postgres = BenchCommand.NewPostgresOption();

    private readonly Terminal terminal;

    public BenchNodeCommand(Terminal terminal)
        : base("node", About)
    {
        this.terminal = terminal;
        foreach (var option in new Option[] { symbols, count, batch, rate, resting, warmUp, nodes, postgres, lone, restart, json })
            Add(option);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (commands, size, perSecond, warming) = (count.Of(parsed), batch.Of(parsed), rate.Of(parsed), warmUp.Of(parsed));
        await using var cluster = new BenchCluster(nodes.Of(parsed), parsed.GetValue(postgres));
        var bench = new NodeBench(cluster, symbols.Of(parsed), messagesInLap: Math.Min(commands, 500_000));
        BenchCommand.WarnIfDebug(terminal);
        await cluster.StartAsync(cancellation);
        if (parsed.GetValue(lone))
        {
            Write(await bench.LoneOrderAsync(Math.Min(commands, 10_000), cancellation), parsed.GetValue(json));
            return;
        }

        await bench.CrowdAsync(resting.Of(parsed), cancellation);
        for (var warm = Stopwatch.StartNew(); warm.Elapsed.TotalSeconds < warming;)
            await bench.RunAsync((long)size * Math.Max(symbols.Of(parsed), 100), size, rate: 0, cancellation);

        // A lighter load takes other paths through the journal, which the JIT has yet to see.
        if (perSecond > 0)
            await bench.RunAsync((long)perSecond * warming, size, perSecond, cancellation);
        var bytesBefore = await bench.JournalBytesAsync(cancellation);
        var report = await bench.RunAsync(commands, size, perSecond, cancellation);
        var bytes = await bench.JournalBytesAsync(cancellation) - bytesBefore;
        report = report with { JournalBytesPerCommand = Math.Round((double)bytes / report.Commands, 1) };
        if (parsed.GetValue(restart))
        {
            var (ready, recovered) = await bench.RestartAsync(cancellation);
            report = report with { ReadySeconds = ready, RecoveredSeconds = recovered };
        }

        Write(report, parsed.GetValue(json));
    }

    private void Write(LoneOrderReport report, bool asJson) => BenchCommand.Write(terminal, report, asJson,
        ("lone order", $"{report.OrderMs:0.000}", "ms, median"),
        ("bare write", $"{report.JournalWriteMs:0.000}", "ms"),
        ("round trip", $"{report.RoundTripMs:0.000}", "ms"),
        ("ratio", $"{report.Ratio:0.00}", "the order over the other two together"));

    private void Write(LoadReport report, bool asJson) => BenchCommand.Write(terminal, report, asJson,
    [
        ("commands a second", $"{report.CommandsPerSecond:N0}", "acknowledged, and so durable"),
        ("commands", $"{report.Commands:N0}", $"of which {report.Rejected:N0} were rejected, as late cancels are"),
        ("median", $"{report.LatencyMs.Median:0.00}", "ms for a request"),
        ("99th percentile", $"{report.LatencyMs.P99:0.00}", $"ms; the 99.9th is {report.LatencyMs.P999:0.00}"),
        ("longest", $"{report.LatencyMs.Longest:0.00}", "ms"),
        ("resident memory", $"{report.ResidentMegabytes[^1]:N0}", $"MB; after each fifth {string.Join(", ", report.ResidentMegabytes)}"),
        ("journal", $"{report.JournalBytesPerCommand:0.0}", "bytes a command"),
        .. report.RecoveredSeconds is { } recovered
            ? new[] { ("recovered", $"{recovered:0.00}", $"s after a kill; ready at {report.ReadySeconds:0.00}") }
            : [],
    ]);
}
