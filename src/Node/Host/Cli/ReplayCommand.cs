using System.CommandLine;
using System.Globalization;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Replay;
using Symbol = Halftick.Engine.Symbol;

namespace Halftick.Node.Host.Cli;

internal sealed class ReplayCommand : Command
{
    private const string About = """
        Plays a market data file through the matcher, in this process or on a node.
        Example: halftick replay AAPL_2012-06-21_34200000_37800000_message_50.csv --venue BZX --speed 10
        """;

    private readonly Argument<string> file = new("file")
    {
        Description = "LOBSTER messages, Databento MBO, text or captured PITCH, or TAQ-style quotes, plain or gzipped; "
            + "- is standard input.",
    };

    private readonly Option<string> sizeUnit =
        new("--size-unit") { Description = "What a quote file's sizes count: lots or shares. Left out, its dates decide." };

    private readonly Option<bool> cboeQuotes =
        new("--cboe-quotes") { Description = "Play a quote file's rows for the four Cboe venues too, as outside venues such as TAQBZX." };

    private readonly Option<string> format = new("--format") { Description = $"One of: {ReplayFormat.Names}. Left out, it is detected." };
    private readonly Option<string> symbol = new("--symbol") { Description = "The symbol to trade, or to pick from a file of many." };
    private readonly Option<string> venue = new("--venue") { Description = "BZX, BYX, EDGA or EDGX (the default)." };
    private readonly Option<string> speed = new("--speed") { Description = "A multiple of real time, or max (the default)." };
    private readonly Option<bool> json = new("--json") { Description = "Print the result as one JSON object." };
    private readonly MarketOptions market;
    private readonly Terminal terminal;

    public ReplayCommand(Terminal terminal)
        : base("replay", About)
    {
        this.terminal = terminal;
        Add(file);
        foreach (var option in new Option[] { format, symbol, venue, speed, cboeQuotes, sizeUnit, json })
            Add(option);
        market = new MarketOptions(this);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(file);
        var named = parsed.GetValue(format) is { } name ? ReplayFormat.Named(name) : null;
        using var client = market.Connect(parsed);
        var isLive = market.Url(parsed) is not null;
        Symbol? chosen = parsed.GetValue(symbol) is { } given ? OptionValues.SymbolOf(given, symbol) : null;
        var target = new ReplayTarget(ExchangeOf(parsed.GetValue(venue)), chosen, isLive)
        {
            WithCboeQuotes = parsed.GetValue(cboeQuotes),
            SizeUnit = SizeUnitOf(parsed.GetValue(sizeUnit)),
        };
        var times = SpeedOf(parsed.GetValue(speed));
        var replayer = new Replayer(client, times, TimeProvider.System, target.Exchange);

        var check = times is null ? null : new StepCheck(warning => terminal.Error.WriteLine($"halftick: {warning}"));
        (var opened, target) = await Task.Run(() => Open(path, named, target, check, cancellation), cancellation).WaitAsync(cancellation);
        using var text = opened;
        try
        {
            var steps = ReplayFormat.Steps(text, named, target, replayer.Report.File);
            steps = check?.Watch(text, steps) ?? steps;
            await ReplayDisplay.WithProgressAsync(terminal, text, replayer.Report, show => replayer.PlayAsync(steps, show, cancellation));
        }
        catch (BadInputException error) when (target.IsLive && replayer.Report.Messages > 0)
        {
            throw new BadInputException($"{error.Message} The replay stopped after {replayer.Report.Messages} messages.", error);
        }

        if (parsed.GetValue(json))
            terminal.WriteJson(replayer.Report);
        else
            ReplayDisplay.Write(terminal.Text, replayer.Report, target.Exchange);
        return ExitStatus.Success;
    }

    private (TextFile, ReplayTarget) Open(
        string path, ReplayFormat? named, ReplayTarget target, StepCheck? check, CancellationToken cancellation)
    {
        var text = ForeignFile.Open(path, terminal.OpenText);
        if (path == "-" || text.TotalBytes is null)
            return (text, target);
        using (text)
        {
            if (ReplayFormat.Of(text, named) == DatabentoFile.Format)
                target = target with { ByInstrument = DatabentoFile.HasSeveralUnnamed(text) };
        }

        if (target.Symbol is not null)
        {
            using var again = TextFile.Open(path);
            target = target with { Renames = ReplayFormat.NamesOneOther(again, named, target) };
        }

        // What a node is sent stays, and a paced replay is long, so a file that can be read twice is checked to its end first.
        if (target.IsLive || check is not null)
        {
            using var again = TextFile.Open(path);
            var steps = ReplayFormat.Steps(again, named, target);
            foreach (var _ in check?.Watch(again, steps) ?? steps)
                cancellation.ThrowIfCancellationRequested();
        }

        return (TextFile.Open(path), target);
    }

    private static SizeUnit? SizeUnitOf(string? text) => text is null ? null
        : Words.TryParse(text, out SizeUnit unit) ? unit
        : throw new BadInputException($"--size-unit {Words.Quoted(text)} is not a unit. Use lots or shares.");

    private static Exchange ExchangeOf(string? text) => Words.TryParse(text ?? "EDGX", out Exchange exchange)
        ? exchange
        : throw new BadInputException($"--venue {Words.Quoted(text!)} has no book here. Use BZX, BYX, EDGA or EDGX.");

    private static double? SpeedOf(string? text)
    {
        if (text is null || text.Equals("max", StringComparison.OrdinalIgnoreCase))
            return null;
        var number = text.TrimEnd('x', 'X');
        return decimal.TryParse(number, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var times) && times > 0
            ? (double)times
            : throw new BadInputException($"--speed {Words.Quoted(text)} is not a speed. Use a number above 0, such as 0.5 or 60, or max.");
    }
}
