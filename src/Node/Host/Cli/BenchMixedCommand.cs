using System.CommandLine;
using Halftick.Node.Tools.Bench;

namespace Halftick.Node.Host.Cli;

internal sealed class BenchMixedCommand : Command
{
    private const string About = """
        Times the engine on four venues with hidden, pegged, slid and routed orders, beside the plain workload.
        Example: halftick bench mixed
        """;

    private readonly NumberOption count = new("--count", "Messages to generate", 1_000, 5_000_000, WorkloadGenerator.StandardCount);
    private readonly NumberOption warmUp = new("--warm-up", "The longest to wait for the JIT to finish, in seconds", 0, 3_600, usual: 30);
    private readonly Option<bool> json = new("--json") { Description = "Print the result as one JSON object." };

    public BenchMixedCommand(Terminal terminal)
        : base("mixed", About)
    {
        foreach (var option in new Option[] { count, warmUp, json })
            Add(option);
        SetAction((parsed, cancellation) => Task.Run(() => RunAsync(parsed, terminal, cancellation), cancellation));
    }

    private async Task RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        BenchCommand.WarnIfDebug(terminal);
        var longestWarmUp = TimeSpan.FromSeconds(warmUp.Of(parsed));
        var plain = new WorkloadGenerator(WorkloadGenerator.StandardSeed).Generate(count.Of(parsed));

        // The JIT shapes the code for the workload that it sees first, so the plain one is timed in a process of its own.
        var plainRate = await EngineBench.RateInOwnProcessAsync(plain.Count, longestWarmUp, cancellation);
        var mixed = new MixedWorkload(plain);
        var pass = EngineBench.Measure(() => mixed.Pass(cancellation), longestWarmUp).Median;
        var report = new Report(
            (long)pass.MessagesPerSecond, (long)plainRate, Math.Round(pass.MessagesPerSecond / plainRate, 3),
            Math.Round((double)mixed.Events / mixed.Count, 2), pass.Totals.Trades, Math.Round(pass.AllocatedBytesPerMessage, 1));
        BenchCommand.Write(terminal, report, parsed.GetValue(json),
            ("messages a second", $"{report.MessagesPerSecond:N0}", ""),
            ("plain", $"{report.PlainMessagesPerSecond:N0}", "messages a second"),
            ("ratio", $"{report.Ratio:0.###}", ""),
            ("events a message", $"{report.EventsPerMessage:0.00}", ""),
            ("trades", $"{report.Trades:N0}", ""),
            ("bytes a message", $"{report.AllocatedBytesPerMessage:0.#}", "allocated"));
    }

    private sealed record Report(
        long MessagesPerSecond, long PlainMessagesPerSecond, double Ratio, double EventsPerMessage, long Trades,
        double AllocatedBytesPerMessage);
}
