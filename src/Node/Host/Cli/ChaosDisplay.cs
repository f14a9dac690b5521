using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Chaos;
using Spectre.Console;

namespace Halftick.Node.Host.Cli;

/// <summary>What a person sees of a chaos run: each thing as it happens, the pace of trading, and then the verdict.</summary>
internal static class ChaosDisplay
{
    public static Task<ChaosReport> RunAsync(Terminal terminal, ChaosOptions options, CancellationToken cancellation)
    {
        if ((terminal with { Out = terminal.Error }).Screen() is not { } screen)
        {
            var log = TextWriter.Synchronized(terminal.Error);
            return WatchAsync(new Exercise(options, log.WriteLine), TimeSpan.FromSeconds(10), log.WriteLine, cancellation);
        }

        return screen.Status().StartAsync("Starting", status =>
            WatchAsync(new Exercise(options, screen.WriteLine), TimeSpan.FromSeconds(1), pace => status.Status(pace.Trim()), cancellation));
    }

    public static void Write(TextWriter output, ChaosReport report)
    {
        output.WriteLine($"{(report.Passed ? "PASSED" : "FAILED")}: {report.Cluster}, {report.Seconds:0} s, seed {report.Seed}");
        Row("acknowledged", report.Acknowledged, $"orders, among {report.Commands:N0} commands, with {report.Trades:N0} trades");
        if (report.Fix is { } fix)
            Row("over FIX", fix.Requests, $"requests, with {fix.Fills:N0} fills, {fix.Logons:N0} logons, {fix.Resent:N0} reports resent");
        Row("lost", report.Lost);
        Row("duplicated", report.Duplicated);
        Row("violations", report.Violations);
        if (report.Faults.Count > 0 || report.FalseAlarms.Count > 0)
            Row("false alarms", report.FalseAlarms.Count, "nodes that exited with no fault aimed at them");

        Section($"{"Recovery",-19}{"faults",9}{"median",10}{"worst",10}{"slowest symbol",17}", report.Recovery.Select(kind =>
            $"{kind.Kind.Word(),-17}{kind.Count,9}{kind.MedianSeconds,8:0.00} s{kind.WorstSeconds,8:0.00} s"
            + $"{kind.SlowestSymbolSeconds,15:0.00} s"));
        if (report.Faults.Count == 0)
        {
            Section("Interruptions", report.Interruptions
                .Select(one => $"at {one.AtSeconds:0.0} s, for {one.Seconds:0.00} s, in {one.Symbols.Count} of the symbols")
                .DefaultIfEmpty($"none of {Timeline.InterruptionSeconds} s or more"));
        }

        Section("Findings", report.Findings);
        if (report.Kept is { } kept)
            Section("Kept", [$"logs     {Words.Printable(kept.Logs)}", $"journal  {Words.Printable(kept.Journal)}"]);

        void Row(string name, long count, string note = "") => output.WriteLine($"  {name,-15}{count,11:N0}  {note}".TrimEnd());

        void Section(string heading, IEnumerable<string> lines)
        {
            if (lines.ToList() is not [_, ..] all)
                return;
            output.WriteLine();
            output.WriteLine(heading);
            all.ForEach(line => output.WriteLine($"  {line}"));
        }
    }

    private static async Task<ChaosReport> WatchAsync(
        Exercise exercise, TimeSpan interval, Action<string> show, CancellationToken cancellation)
    {
        var running = Task.Run(() => exercise.RunAsync(cancellation), CancellationToken.None);
        var before = (Seconds: 0.0, Answered: 0L);
        while (await Task.WhenAny(running, Task.Delay(interval, CancellationToken.None)) != running)
        {
            if (exercise.Tally is not var (seconds, answered, acknowledged) || seconds - before.Seconds < interval.TotalSeconds / 2)
                continue;
            var pace = (answered - before.Answered) / (seconds - before.Seconds);
            show($"{seconds,6:0.0} s  {pace:N0} commands a second, {acknowledged:N0} orders acknowledged");
            before = (seconds, answered);
        }

        return await running;
    }
}
