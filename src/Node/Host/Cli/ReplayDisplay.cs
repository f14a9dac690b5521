using System.Text.RegularExpressions;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Replay;
using Spectre.Console;

namespace Halftick.Node.Host.Cli;

/// <summary>What a person sees of a replay: a progress bar, then the totals.</summary>
internal static class ReplayDisplay
{
    private const int GapsShown = 5;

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
            RowIfAny("  sizes cut", report.SizesCut ?? 0, $"to {Quantity.Largest.Shares:N0} shares, the most that a quote may have");
            Row("skipped", report.Skipped, "other symbols, and the Cboe venues unless --cboe-quotes is given");
        }
        else
        {
            Row("executions", report.Executions);
            Row("  matched", report.ExecutionsMatched, "one trade, with the order, size and price on the tape");
            Row("skipped", report.Skipped, "other message types or symbols, and orders that the file did not add");
            RowIfAny("set aside", report.SetAside, "orders taken off the book because the tape quoted or traded through them");
        }

        Row("rejected", report.Rejected);
        var place = report.Capture is null ? "on line" : "in frame";
        foreach (var (reason, count, line, detail) in report.Rejections)
            Row($"  {reason.Word()}", count, $"first {place} {line}: {Words.Printable(detail ?? "")}");
        RowIfAny("out of order", report.OutOfOrder, "earlier than the message before: check that the file is sorted by time");
        if (report.Capture is { } capture)
            WriteCapture(capture);
        foreach (var line in report.Notes.SelectMany(note => Regex.Matches(note, @"\S.{0,99}(?= |$)|\S+")))
            output.WriteLine(line.Value);

        void WriteCapture(CaptureReport capture)
        {
            Row("frames", capture.Frames, $"{(capture.Units.Count == 1 ? "unit" : "units")} {string.Join(", ", capture.Units)}");
            RowIfAny("  other", capture.OtherFrames, "not this venue's sequenced PITCH");
            RowIfAny("  cut short", capture.CutFrames, "by the end of the file or the snap length; their whole messages were played");
            Row("duplicates", capture.Duplicates, "further copies of a message, as on a second feed");
            RowIfAny("reordered", capture.Reordered, "messages that were put back in sequence");
            RowIfAny("late", capture.Late, "messages that came after the replay had gone on without them");
            RowIfAny("damaged", capture.Damaged, "messages that are too short for their type or have no side, and were skipped");
            Row("gaps", capture.Gaps);
            RowIfAny("  missing", capture.Missing, "messages, so the books may lack orders, and keep some that had gone");
            foreach (var (unit, sequence, count) in capture.FirstGaps.Take(GapsShown))
                Row($"  unit {unit}", count, $"from sequence number {sequence}");
        }

        void RowIfAny(string name, long count, string note)
        {
            if (count > 0)
                Row(name, count, note);
        }

        void Row(string name, long count, string note = "") => output.WriteLine($"  {name,-15}{count,12:N0}  {note}".TrimEnd());
    }
}
