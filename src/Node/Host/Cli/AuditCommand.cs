using System.CommandLine;
using Halftick.Node.Tools.Audit;

namespace Halftick.Node.Host.Cli;

internal sealed class AuditCommand : Command
{
    private const string About = """
        Checks a journal against the market's invariants, without the matcher, and names each symbol's first offending event.
        Example: halftick audit --data ./halftick-data --symbol AAPL
        """;

    private readonly Option<bool> json = new("--json") { Description = "Print the result as one JSON object." };
    private readonly JournalOptions source;
    private readonly Terminal terminal;

    public AuditCommand(Terminal terminal)
        : base("audit", About)
    {
        this.terminal = terminal;
        source = new JournalOptions(this);
        Add(json);
        SetAction(RunAsync);
    }

    private static void Write(TextWriter output, AuditReport report)
    {
        if (report.Symbols is [])
        {
            output.WriteLine("The journal has no symbols, so there was nothing to check.");
            return;
        }

        output.WriteLine($"{"symbol",-8}{"events",15}{"orders",14}{"trades",14}{"shares",17}");
        foreach (var (symbol, events, orders, trades, shares, violation) in report.Symbols)
        {
            var verdict = violation is null ? "ok" : "FAILED";
            output.WriteLine($"{symbol,-8}{events,15:N0}{orders,14:N0}{trades,14:N0}{shares,17:N0}  {verdict}");
            if (violation is not null)
                output.WriteLine($"  event {violation.Number} fails the {violation.Check} check: {violation.Detail}.");
        }

        output.WriteLine(report.Passed
            ? "The audit passed."
            : $"The audit failed for {report.Violations:N0} of {report.Symbols.Count:N0}. A symbol's check ends at its first violation.");
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var report = await source.ReadAsync(parsed, (journal, chosen) => AuditReport.OfAsync(journal, chosen, cancellation), cancellation);
        if (parsed.GetValue(json))
            terminal.WriteJson(report);
        else
            Write(terminal.Text, report);
        return report.Passed ? ExitStatus.Success : ExitStatus.CheckFailed;
    }
}
