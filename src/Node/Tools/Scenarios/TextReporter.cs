using System.Text;
using Halftick.Node.Formats.Text;
using Spectre.Console;

namespace Halftick.Node.Tools.Scenarios;

internal enum Detail
{
    /// <summary>Failures and the closing count.</summary>
    Failures,

    /// <summary>A line for each scenario with expectations, and the story of each without.</summary>
    Verdicts,

    /// <summary>The story of every scenario.</summary>
    Stories,
}

/// <summary>A run, for people.</summary>
/// <param name="console">The same place as <paramref name="output"/>, if colour is welcome there.</param>
internal sealed class TextReporter(TextWriter output, Detail detail, IAnsiConsole? console = null) : Reporter, IDisposable
{
    // Whether a scenario has expectations is not known until the first of them, or its end.
    private readonly HeldText story = new();
    private readonly StringBuilder lines = new();
    private bool isTelling;
    private bool afterParagraph = true;

    /// <summary>Null to leave lines whole.</summary>
    public int? Width { get; init; }

    public override bool ShowsBooks => detail != Detail.Failures;

    public override void Started(Scenario scenario)
    {
        isTelling = detail != Detail.Failures;
        Tell(afterParagraph ? [] : [""], "");
        Tell([Words.Printable($"{scenario.Title}  ({scenario.File}:{scenario.Line})")], "");
    }

    public override void Played(IReadOnlyList<Step> steps) => Tell(steps.SelectMany(Transcript.Of), "  ");

    public override void Expecting()
    {
        if (detail == Detail.Stories)
            return;
        isTelling = false;
        story.Dispose();
    }

    public override void Held(Expectation expectation)
    {
        if (isTelling)
            Tell([Transcript.Echo(expectation)], "  ");
    }

    public override void Ended(Verdict verdict)
    {
        var title = Words.Printable(verdict.Scenario.Title);
        Tell(verdict.Books, "  ");
        story.MoveTo(output);
        if (verdict.Failure is { } failure)
        {
            Announce("FAIL", Color.Red, title);
            foreach (var line in failure.ToLines().SelectMany(line => Wrapping.Lines($"      {line}".TrimEnd(), Width)))
                output.WriteLine(line);
        }
        else if (detail == Detail.Failures)
        {
            return;
        }
        else if (verdict.Expectations > 0)
        {
            Announce("PASS", Color.Green, title);
        }

        afterParagraph = isTelling || verdict.Failure is not null;
        if (afterParagraph)
            output.WriteLine();
    }

    public override void Finished(Tally tally)
    {
        if (!afterParagraph)
            output.WriteLine();
        Write(tally.ToString(), tally.Failed == 0 ? Color.Green : Color.Red);
        output.WriteLine();
    }

    public void Dispose() => story.Dispose();

    private void Tell(IEnumerable<string> text, string indent)
    {
        if (!isTelling)
            return;

        lines.Clear();
        foreach (var line in text.SelectMany(line => Wrapping.Lines(line is "" ? "" : indent + line, Width)))
            lines.AppendLine(line);
        if (detail == Detail.Stories)
            output.Write(lines);
        else
            story.Append(lines);
    }

    private void Announce(string outcome, Color colour, string title)
    {
        Write(outcome, colour);
        output.WriteLine(string.Join(output.NewLine, Wrapping.Lines($"{outcome}  {title}", Width))[outcome.Length..]);
    }

    private void Write(string text, Color colour)
    {
        if (console is null)
            output.Write(text);
        else
            console.Write(new Text(text, new Style(colour, decoration: Decoration.Bold)));
    }
}
