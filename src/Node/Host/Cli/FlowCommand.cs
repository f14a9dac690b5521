using System.CommandLine;
using System.Diagnostics;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Flow;
using Symbol = Halftick.Engine.Symbol;

namespace Halftick.Node.Host.Cli;

internal sealed class FlowCommand : Command
{
    private const string About = """
        Trades on a node: seeded makers, takers, midpoint, routing and retail traders on all four venues, around a moving price.
        Example: halftick flow --symbols 8 --rate 500 --duration 10m
        """;

    private readonly NumberOption rate = new("--rate", "Commands a second, over all symbols", 1, 1_000_000, 100);
    private readonly NumberOption symbols = new("--symbols", "Symbols to trade, from FLOW1; every fourth is under a dollar", 1, 1_000, 4);
    private readonly Option<string[]> named = new("--symbol") { HelpName = "A,B,...", Description = "Trade these symbols instead." };
    private readonly Option<string> seed = new("--seed") { HelpName = "N", Description = "Decides the prices and the orders (1)." };
    private readonly Option<string> duration = new("--duration") { HelpName = "TIME", Description = "Such as 90s (until Ctrl-C)." };
    private readonly Option<bool> json = new("--json") { Description = "Print the totals as one JSON object." };
    private readonly MarketOptions market;
    private readonly Terminal terminal;

    public FlowCommand(Terminal terminal)
        : base("flow", About)
    {
        this.terminal = terminal;
        foreach (var option in new Option[] { rate, symbols, named, seed, duration, json })
            Add(option);
        market = new MarketOptions(this, MarketOptions.LocalNode);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        using var client = market.Connect(parsed);
        var (players, perSecond) = (PlayersOf(parsed, client), rate.Of(parsed));
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupted);
        stop.CancelAfter(parsed.Duration(duration) ?? Timeout.InfiniteTimeSpan);
        await terminal.Error.WriteLineAsync(
            $"Trading {string.Join(", ", players.Take(8).Select(player => player.Symbol))}{(players.Count > 8 ? " and more" : "")} at "
            + $"{perSecond:N0} commands a second on {market.Url(parsed)}. Ctrl-C cancels the orders and stops.");

        var started = Stopwatch.GetTimestamp();
        var playing = players.ConvertAll(player => player.PlayAsync((double)perSecond / players.Count, openingOrders: 0, stop.Token));

        // None ends of its own accord unless it has failed, and that ends the others too.
        await Task.WhenAny(playing);
        var seconds = Math.Round(Stopwatch.GetElapsedTime(started).TotalSeconds, 1);
        await stop.CancelAsync();
        await Task.WhenAll(playing);

        var (commands, rejected) = (players.Sum(player => player.Commands), players.Sum(player => player.Rejected));
        if (players.Find(player => player.Rejected > 0) is { } first)
            await terminal.Error.WriteLineAsync($"A rejection in {first.Symbol}: {Words.Printable(first.FirstRejection ?? "")}");
        if (parsed.GetValue(json))
            terminal.WriteJson(new { Symbols = players.Select(player => player.Symbol.ToString()), commands, rejected, seconds });
        else
            await terminal.Out.WriteLineAsync($"{commands:N0} commands in {seconds:N1} s, {rejected:N0} of them rejected.");
        return interrupted.IsCancellationRequested ? ExitStatus.Interrupted : ExitStatus.Success;
    }

    private List<FlowPlayer> PlayersOf(ParseResult parsed, IMarketClient client)
    {
        var dice = new Dice(parsed.Number(seed, 0UL, ulong.MaxValue) ?? 1);
        if (parsed.ListedSymbols(named).Distinct().ToList() is [_, ..] chosen)
        {
            return parsed.GetValue(symbols) is null
                ? chosen.ConvertAll(symbol => new FlowPlayer(client, symbol, dice.Bits(), price: null))
                : throw new BadInputException("--symbol names the symbols and --symbols counts them: give one of the two.");
        }

        if (parsed.GetValue(symbols) is [var initial, ..] names && char.IsAsciiLetter(initial))
            throw new BadInputException($"--symbols {Words.Quoted(names)} must be a count: name the symbols with --symbol.");
        return
        [
            .. Enumerable.Range(1, symbols.Of(parsed)).Select(number => new FlowPlayer(
                client, Symbol.Parse($"FLOW{number}"), dice.Bits(), number % 4 == 0 ? dice.Between(2_000, 8_000) * 0.0001m : null)),
        ];
    }
}
