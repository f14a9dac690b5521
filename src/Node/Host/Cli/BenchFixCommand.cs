using System.CommandLine;
using System.Diagnostics;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Tools.Bench;
using Halftick.Node.Tools.Processes;

namespace Halftick.Node.Host.Cli;

internal sealed class BenchFixCommand : Command
{
    private const string About = """
        Starts a durable node in a process of its own, and times one pipelined FIX session over loopback.
        Example: halftick bench fix --rate 5000
        """;

    private readonly NumberOption symbols = new("--symbols", "Symbols to trade", 1, 1_000, usual: 8);
    private readonly NumberOption count = new("--count", "Orders to time, rounded up to pairs", 1, 1_000_000_000, usual: 200_000);
    private readonly NumberOption inFlight = new("--in-flight", "Orders that may await their acknowledgement", 1, 50_000, usual: 1_000);
    private readonly NumberOption rate = new("--rate", "Send this many orders a second; 0 is as fast as they go", 0, 1_000_000, usual: 0);
    private readonly NumberOption warmUp = new("--warm-up", "Seconds of orders before timing begins", 0, 3_600, usual: 30);
    private readonly Option<bool> json = new("--json") { Description = "Print the result as one JSON object." };
    private readonly Option<string?> postgres = BenchCommand.NewPostgresOption();
    private readonly Terminal terminal;

    public BenchFixCommand(Terminal terminal)
        : base("fix", About)
    {
        this.terminal = terminal;
        foreach (var option in new Option[] { symbols, count, inFlight, rate, warmUp, postgres, json })
            Add(option);
        SetAction(RunAsync);
    }

    private static async Task<long> RowsAsync(BenchCluster cluster, CancellationToken cancellation)
    {
        await using var database = cluster.OpenDatabase();
        await using var connection = await database.OpenAsync(cancellation);
        return await connection.NumberAsync(
            "SELECT count(*) FROM journal WHERE persistence_id = @p0", cancellation, SessionJournal.PersistenceIdOf(FixBench.Session));
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (orders, perSecond, warming) = ((count.Of(parsed) + 1) / 2 * 2, rate.Of(parsed), warmUp.Of(parsed));
        var (symbolCount, window) = (symbols.Of(parsed), inFlight.Of(parsed));
        var address = HostPort.AnyLoopbackPort with { Port = NodeProcess.FreePort() };
        await using var cluster = new BenchCluster(1, parsed.GetValue(postgres));
        BenchCommand.WarnIfDebug(terminal);
        await cluster.StartAsync(cancellation, "--fix", $"{address}", "--fix-ports", cluster.WriteFile("ports.json", FixBench.Ports));

        using var bench = new FixBench(address, symbolCount, window);
        bench.Run(2 * symbolCount, perSecond: 0, cancellation);
        for (var warm = Stopwatch.StartNew(); warm.Elapsed.TotalSeconds < warming;)
            bench.Run(2 * window, perSecond: 0, cancellation);

        var rowsBefore = await RowsAsync(cluster, cancellation);
        var report = bench.Run(orders, perSecond, cancellation);
        report = report with { OrdersPerWrite = Math.Round((double)orders / (await RowsAsync(cluster, cancellation) - rowsBefore), 1) };
        BenchCommand.Write(terminal, report, parsed.GetValue(json),
            ("orders a second", $"{report.OrdersPerSecond:N0}", "acknowledged and filled, and so durable"),
            ("orders", $"{report.Orders:N0}", $"with {report.Reports:N0} reports"),
            ("median", $"{report.LatencyMs.Median:0.00}", "ms to an acknowledgement"),
            ("99th percentile", $"{report.LatencyMs.P99:0.00}", $"ms; longest {report.LatencyMs.Longest:0.00}"),
            ("orders a write", $"{report.OrdersPerWrite:0.0}", "to the session's journal"));
    }
}
