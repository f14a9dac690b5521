using System.CommandLine;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Scenarios;

namespace Halftick.Node.Host.Cli;

internal sealed class RunCommand : Command
{
    private const string About = """
        Runs scenario files and checks their expectations, in this process or on a node.
        Example: halftick run example:filings --explain
        """;

    private readonly Argument<string[]> paths = new("files")
    {
        Description = "Scenario files, or folders of .scn files; - is standard input, and example:NAME a built-in example.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<bool> explain = new("--explain") { Description = "Print every event, with the rule that caused it." };
    private readonly Option<bool> quiet = new("--quiet") { Description = "Print failures and the closing count only." };
    private readonly Option<bool> json = new("--json") { Description = "Print events and verdicts as JSON Lines." };
    private readonly Option<string> junit = new("--junit") { Description = "Also write the verdicts as JUnit XML.", HelpName = "FILE" };
    private readonly MarketOptions market;
    private readonly Terminal terminal;

    public RunCommand(Terminal terminal)
        : base("run", About)
    {
        this.terminal = terminal;
        Add(paths);
        foreach (var option in new Option[] { explain, quiet, json, junit })
            Add(option);
        market = new MarketOptions(this);

        // A read of standard input cannot be cancelled, and Ctrl-C must not wait for it.
        SetAction((parsed, cancellation) => Task.Run(() => RunAsync(parsed, cancellation), cancellation).WaitAsync(cancellation));
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var files = ScenarioFiles.Find(parsed.GetRequiredValue(paths).Select(NotAFlag));
        using var node = market.Url(parsed) is null ? null : market.Connect(parsed);
        using var events = parsed.GetValue(json) ? new JsonReporter(terminal.Out, parsed.GetValue(quiet)) : null;
        using var text = events is null ? ForPeople(parsed) : new TextReporter(terminal.Error, Detail.Failures);
        var report = parsed.GetValue(junit) is { } path ? new JUnitReporter(path) : null;

        var runner = new ScenarioRunner(node, parsed.GetValue(explain), [.. new Reporter?[] { events, text, report }.OfType<Reporter>()]);
        var tally = await runner.RunAsync(files.Select(Open), cancellation);
        return tally.Failed == 0 ? ExitStatus.Success : ExitStatus.CheckFailed;
    }

    private TextFile Open(string path) => Example.IsMeant(path) ? Example.Named(path).Open() : terminal.OpenText(path);

    private TextReporter ForPeople(ParseResult parsed) => new(
        terminal.Out,
        parsed.GetValue(quiet) ? Detail.Failures : parsed.GetValue(explain) ? Detail.Stories : Detail.Verdicts,
        terminal.Screen())
    {
        Width = terminal.Window.Width,
    };

    // The parser takes any word that it does not know for one more file.
    private string NotAFlag(string path) => path.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(path)
        ? throw new BadInputException(
            $"{Words.Quoted(path)} is not a flag. {Words.Suggest(path, Options.Select(flag => flag.Name), flag => flag)}")
        : path;
}
