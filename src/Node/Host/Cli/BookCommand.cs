using System.CommandLine;
using Halftick.Node.Tools.Display;
using Halftick.Node.Trading;

namespace Halftick.Node.Host.Cli;

internal sealed class BookCommand : Command
{
    private const string About = """
        Shows a symbol's NBBO and the venues' books on a node.
        Example: halftick book ABC --hidden --watch
        """;

    private readonly Argument<string> symbol = new("symbol") { Description = "The symbol to show." };
    private readonly Option<bool> watch = new("--watch") { Description = "Show the books again whenever they change, until Ctrl-C." };
    private readonly Option<bool> hidden = new("--hidden") { Description = "Show each order at its ranked price, hidden ones too." };
    private readonly Option<bool> json = new("--json") { Description = "Print one JSON object; with --watch, one a line." };

    private readonly NumberOption depth =
        new("--depth", "How many prices, or with --hidden orders, to show on each side", 1, BookImage.Deepest, usual: 10);

    private readonly MarketOptions market;
    private readonly Terminal terminal;

    public BookCommand(Terminal terminal)
        : base("book", About)
    {
        this.terminal = terminal;
        Add(symbol);
        foreach (var option in new Option[] { watch, hidden, depth, json })
            Add(option);
        market = new MarketOptions(this, MarketOptions.LocalNode);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (shown, asJson) = (OptionValues.SymbolOf(parsed.GetRequiredValue(symbol)), parsed.GetValue(json));
        using var client = market.Connect(parsed);
        var screen = new BookScreen(client, shown, parsed.GetValue(hidden), depth.Of(parsed), asJson)
        {
            // A depth that was asked for is shown, even if it scrolls. Otherwise the prompt gets the last line.
            Room = () => terminal.Window with { Height = parsed.GetValue(depth) is null ? terminal.Window.Height - 1 : null },
        };
        if (!parsed.GetValue(watch))
            await screen.ShowAsync(terminal.Out, cancellation);
        else if (!asJson && terminal.Screen() is { } console)
            await screen.WatchAsync(console, cancellation);
        else
            await screen.WatchAsync(terminal.Out, terminal.Error, cancellation);
        return ExitStatus.Success;
    }
}
