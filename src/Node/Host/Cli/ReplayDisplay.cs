using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Replay;
using Spectre.Console;

namespace Halftick.Node.Host.Cli;

/// <summary>What a person sees of a replay: a progress bar, then the totals.</summary>
internal static class ReplayDisplay
{
    /// <summary>Runs <paramref name="play"/>, which calls the action that it is given whenever it has got further.</summary>
    public static Task WithProgressAsync(Terminal terminal, TextFile file, ReplayReport report, Func<Action, Task> play)
    {
        if (!terminal.IsInteractive)
            return play(() => { });

        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(terminal.Error) });
        var progress = console.Progress().AutoClear(true).Columns(file.TotalBytes is null
            ? [new SpinnerColumn(), new TaskDescriptionColumn()]
            : [new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn(), new TaskDescriptionColumn()]);
        return progress.StartAsync(context =>
        {
            var bar = context.AddTask("reading");
            return play(() =>
            {
                bar.Description = $"{report.Messages:N0} messages, {report.Trades:N0} trades";
                bar.Value = 100.0 * file.BytesRead / file.TotalBytes ?? 0;
            });
        });
    }

    public static void Write(TextWriter output, ReplayReport report, Exchange exchange)
    {
        var symbols = report.Symbols.ToList();
        var (what, isQuotes) = (symbols is [var only] ? only : $"{symbols.Count:N0} symbols", report.Quotes > 0);
        output.WriteLine(isQuotes ? $"Replayed outside quotes in {what}." : $"Replayed {what} on {(Venue)exchange}.");
        Row("messages", report.Messages);
        Row("trades", report.Trades);
        Row("shares", report.Shares);
        if (isQuotes)
        {
            Row("quotes", report.Quotes);
            Row("skipped", report.Skipped, "other symbols, and the Cboe venues unless --cboe-quotes is given");
        }
        else
        {
            Row("executions", report.Executions);
            Row("  matched", report.ExecutionsMatched, "one trade, with the order, size and price on the tape");
            Row("skipped", report.Skipped, "other message types or symbols, and orders that the file did not add");
        }

        Row("rejected", report.Rejected);
        foreach (var (reason, count, line, detail) in report.Rejections)
            Row($"  {reason.Word()}", count, $"first on line {line}: {Words.Printable(detail ?? "")}");
        if (report.OutOfOrder > 0)
            Row("out of order", report.OutOfOrder, "earlier than the message before: check that the file is sorted by time");

        void Row(string name, long count, string note = "") => output.WriteLine($"  {name,-15}{count,12:N0}  {note}".TrimEnd());
    }
}
