using System.CommandLine;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Bench;

namespace Halftick.Node.Host.Cli;

internal sealed class BenchEngineCommand : Command
{
    private const int UsualWarmUpSeconds = 30;

    private const string About = """
        Times the matching engine on one thread, and checks what it trades.
        Example: halftick bench engine --yardstick ./other-engine --json
        """;

    private readonly Option<string> workloadFile = new("--workload")
    {
        Description = "A CSV file of op,id,side,price,qty; - is standard input. Left out, the standard workload is generated.",
        HelpName = "file",
    };

    private readonly Option<string> count = new("--count") { Description = $"Messages to generate ({WorkloadGenerator.StandardCount})." };
    private readonly Option<string> seed = new("--seed") { Description = $"The generator's seed ({WorkloadGenerator.StandardSeed})." };
    private readonly Option<string> save = new("--save-workload") { Description = "Also write the workload here.", HelpName = "file" };

    private readonly Option<string> yardstick = new("--yardstick")
    {
        Description = "Also run this program on the workload, and compare speeds and trades.",
        HelpName = "program",
    };

    private readonly Option<string> warmUp = new("--warm-up")
    {
        Description = $"The longest to wait for the JIT to finish ({UsualWarmUpSeconds}).",
        HelpName = "seconds",
    };

    private readonly Option<bool> json = new("--json") { Description = "Print the result as one JSON object." };
    private readonly Terminal terminal;

    public BenchEngineCommand(Terminal terminal)
        : base("engine", About)
    {
        this.terminal = terminal;
        foreach (var option in new Option[] { workloadFile, count, seed, save, yardstick, warmUp, json })
            Add(option);
        SetAction(RunAsync);
    }

    private static IEnumerable<(string Name, string Value, string Note)> RowsOf(EngineReport report)
    {
        var spread = $"median of passes from {report.Passes.Min():N0} to {report.Passes.Max():N0}";
        yield return ("messages a second", $"{report.MessagesPerSecond:N0}", spread);
        yield return ("bytes a message", $"{report.AllocatedBytesPerMessage:0.###}", "allocated, the growth of a new market included");
        yield return ("messages", $"{report.Messages:N0}", "");
        yield return ("trades", $"{report.Trades:N0}", "");
        yield return ("shares", $"{report.Shares:N0}", "");
        yield return ("checksum", $"{report.Checksum:N0}", "");
        var unsettled = report.JitSettled ? "" : "the JIT may not have finished: raise --warm-up";
        yield return ("warm-up passes", $"{report.WarmUpPasses:N0}", unsettled);
        if (report.Yardstick is not { } other)
            yield break;
        var times = other.MessagesPerSecond / report.MessagesPerSecond;
        yield return ("yardstick", $"{other.MessagesPerSecond:N0}", "messages a second");
        yield return ("ratio", $"{report.Ratio:0.####}", $"Halftick takes {times:0.##} times as long");
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var longestWarmUp = TimeSpan.FromSeconds(parsed.Number(warmUp, 0, 3_600) ?? UsualWarmUpSeconds);
        var (workload, expected) = await Task.Run(() => Load(parsed), cancellation).WaitAsync(cancellation);
        if (parsed.GetValue(save) is { } path)
            WorkloadFile.Write(workload, path);
        var other = parsed.GetValue(yardstick) is { } program ? await Yardstick.RunAsync(program, workload, cancellation) : null;

        BenchCommand.WarnIfDebug(terminal);
        if (terminal.IsInteractive)
            terminal.Error.WriteLine($"Warming up, then timing {EngineBench.TimedPasses} passes...");
        var report = new EngineReport(workload, EngineBench.Measure(workload, longestWarmUp, cancellation), expected, other);

        BenchCommand.Write(terminal, report, parsed.GetValue(json), RowsOf(report));
        foreach (var disagreement in report.Disagreements)
            terminal.Error.WriteLine($"halftick: {disagreement}");
        return report.Disagreements.Any() ? ExitStatus.CheckFailed : ExitStatus.Success;
    }

    private (Workload Workload, TradeTotals? Expected) Load(ParseResult parsed)
    {
        var (messages, start) = (parsed.Number(count, 1, Workload.MostMessages), parsed.Number(seed, 0UL, ulong.MaxValue));
        if (parsed.GetValue(workloadFile) is not { } path)
        {
            var generator = new WorkloadGenerator(start ?? WorkloadGenerator.StandardSeed);
            return (generator.Generate(messages ?? WorkloadGenerator.StandardCount), generator.Totals);
        }

        if (messages is not null || start is not null)
            throw new BadInputException("--count and --seed are for a generated workload. Drop them, or drop --workload.");
        using var file = terminal.OpenText(path);
        return (WorkloadFile.Read(file), null);
    }
}
