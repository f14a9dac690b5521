using System.CommandLine;
using Halftick.Node.Tools.Scenarios;

namespace Halftick.Node.Host.Cli;

internal sealed class ExamplesCommand : Command
{
    private const string About = """
        Lists the built-in scenario files, or prints one.
        Example: halftick examples filings > mine.scn
        """;

    private readonly Argument<string?> name = new("name") { Description = "The example to print.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> json = new("--json") { Description = "Print one JSON object." };

    public ExamplesCommand(Terminal terminal)
        : base("examples", About)
    {
        Add(name);
        Add(json);
        SetAction(parsed =>
        {
            var chosen = parsed.GetValue(name) is { } given ? Example.Named(given) : null;
            if (parsed.GetValue(json) && chosen is null)
                terminal.WriteJson(new { Examples = Example.All.Select(each => new { each.Name, each.About, each.Scenarios }) });
            else if (parsed.GetValue(json))
                terminal.WriteJson(chosen);
            else if (chosen is null)
                List(terminal.Text);
            else
                terminal.Out.Write(chosen.Text);
            return ExitStatus.Success;
        });
    }

    private static void List(TextWriter output)
    {
        foreach (var example in Example.All)
            output.WriteLine($"{example.Name,-10} {example.Scenarios,3} scenarios  {example.About}");
        output.WriteLine($"\nPrint one with 'halftick examples filings', or run it with 'halftick run {Example.Prefix}filings --explain'.");
    }
}
