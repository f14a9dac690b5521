using System.CommandLine;
using Halftick.Node.Tools.Bench;

namespace Halftick.Node.Host.Cli;

internal sealed class BenchCliffsCommand : Command
{
    public BenchCliffsCommand(Terminal terminal)
        : base("cliffs", "Times the same commands beside crowds of orders that they do not touch.\nExample: halftick bench cliffs")
    {
        var count = new NumberOption("--count", "Rounds of seven commands in each pass", 1, 1_000_000, usual: 100_000);
        var json = new Option<bool>("--json") { Description = "Print the result as one JSON object." };
        Add(count);
        Add(json);
        SetAction(async (parsed, cancellation) =>
        {
            BenchCommand.WarnIfDebug(terminal);
            var report = await Task.Run(() => CliffBench.Measure(count.Of(parsed), cancellation), cancellation);
            BenchCommand.Write(terminal, report, parsed.GetValue(json),
            [
                .. report.Cliffs.Select(cliff => ("growth", $"{cliff.Growth:0.00}", $"beside {cliff.Crowd}: " + string.Join(
                    ", ", cliff.Sizes.Zip(cliff.NanosecondsPerCommand, (size, cost) => $"{cost:0} ns with {size:N0}")))),
                ("bytes an order", $"{report.BytesPerRestingOrder:0}", "resting, with its share of the levels and the index"),
            ]);
        });
    }
}
