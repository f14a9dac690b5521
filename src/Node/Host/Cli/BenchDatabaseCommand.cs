using System.CommandLine;
using Halftick.Node.Tools.Bench;

namespace Halftick.Node.Host.Cli;

internal sealed class BenchDatabaseCommand : Command
{
    public BenchDatabaseCommand(Terminal terminal)
        : base(
            "database",
            "Times how soon trading resumes after a PostgreSQL primary of its own is killed, frozen or restarted.\n"
            + "Example: halftick bench database --rounds 1")
    {
        var nodes = new NumberOption("--nodes", "Nodes to start", 1, 9, usual: 1);
        var symbols = new NumberOption("--symbols", "Symbols, each with an order always on its way", 1, 1_000, usual: 24);
        var rounds = new NumberOption("--rounds", "Times to cause each fault", 1, 100, usual: 3);
        var outage = new NumberOption("--outage", "Seconds before the standby is promoted, or the primary started again", 0, 600, usual: 6);
        var json = new Option<bool>("--json") { Description = "Print the result as one JSON object." };
        foreach (var option in new Option[] { nodes, symbols, rounds, outage, json })
            Add(option);
        SetAction(async (parsed, cancellation) =>
        {
            BenchCommand.WarnIfDebug(terminal);
            var bench = new DatabaseBench(nodes.Of(parsed), symbols.Of(parsed), rounds.Of(parsed), TimeSpan.FromSeconds(outage.Of(parsed)));
            var report = await bench.MeasureAsync(cancellation);
            BenchCommand.Write(terminal, report, parsed.GetValue(json),
            [
                .. report.Faults.Select(fault => (fault.Fault, $"{fault.Seconds.Max():0.00} s",
                    $"at worst, until every symbol traded: {string.Join(", ", fault.Seconds.Select(seconds => $"{seconds:0.00}"))}")),
                ("lost or doubled", $"{report.Wrong:N0}", $"of {report.Acknowledged:N0} acknowledged orders"),
            ]);
            return report.Wrong == 0 ? ExitStatus.Success : ExitStatus.CheckFailed;
        });
    }
}
