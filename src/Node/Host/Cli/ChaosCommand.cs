using System.CommandLine;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Chaos;

namespace Halftick.Node.Host.Cli;

/// <summary><c>halftick chaos</c>.</summary>
internal sealed class ChaosCommand : Command
{
    private const string About = """
        Runs a failover exercise: starts three nodes, trades, injects faults, and checks what the clients saw against the journal.
        Example: halftick chaos --faults kill,freeze,partition --duration 2m --report chaos.html
        """;

    private const string NoFaults = "none";

    private static readonly ChaosOptions Usual = new();
    private static readonly string FaultWords = string.Join(", ", Words.All<FaultKind>());

    private readonly Option<string> seed = Text("--seed", "N", $"Decides the orders, the faults and their victims ({Usual.Seed}).");
    private readonly Option<string> duration = Text("--duration", "TIME", "How long to trade (60s). The last fault may run over.");
    private readonly Option<string> faultCount = Text("--fault-count", "N", "End after this many faults, instead of after a duration.");
    private readonly NumberOption rate = new("--rate", "Commands a second, over all symbols", 10, 100_000, Usual.Rate);
    private readonly NumberOption symbols = new("--symbols", "Symbols to trade", 1, ChaosOptions.MostSymbols, Usual.Symbols);
    private readonly Option<string> report = Text("--report", "FILE", "Write a report with charts, as one HTML file.");
    private readonly Option<string> postgres = Text("--postgres", "CONNECTION", "Use a new schema in this database, not SQLite.");
    private readonly Option<string> keep = Text("--keep", "DIR", "Keep the nodes' logs in this folder, and keep the journal.");
    private readonly Option<string> logLevel = Text("--log-level", "LEVEL", "The nodes' log level, as for serve (warning).");
    private readonly Option<bool> json = new("--json") { Description = "Print the result as one JSON object." };

    private readonly Option<bool> stopWithInput = new("--stop-with-input")
    {
        Description = "With --url, trade until standard input closes, so that the script that breaks things says when to end.",
    };

    private readonly Option<string[]> faults = new("--faults")
    {
        HelpName = "A,B,...",
        Description = $"Any of {FaultWords}. The default is all of them, and {NoFaults} runs the load alone.",
    };

    private readonly Option<string[]> urls = new("--url")
    {
        HelpName = "URL",
        Description = "Start nothing and break nothing: trade on the cluster at this address, and check it. Repeat it for each node.",
    };

    private readonly Option<string[]> fixAddresses = new("--fix-address")
    {
        HelpName = "HOST:PORT",
        Description = $"With --url, also trade over FIX here, as {FixTrader.SenderCompId} without TLS. Repeat it for each node.",
    };

    private readonly CredentialOptions credentials;
    private readonly Terminal terminal;

    public ChaosCommand(Terminal terminal)
        : base("chaos", About)
    {
        this.terminal = terminal;
        Option[] all = [seed, duration, stopWithInput, faultCount, faults, rate, symbols, postgres, urls, report, keep, logLevel, json];
        foreach (var option in all)
            Options.Add(option);
        Options.Add(fixAddresses);
        credentials = new CredentialOptions(this);
        SetAction(RunAsync);
    }

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static List<FaultKind> KindsOf(List<string> words) => words switch
    {
        [NoFaults] => [],
        [] => throw new BadInputException($"--faults is empty: name some of {FaultWords}, or {NoFaults}."),
        _ when words.Contains(NoFaults) => throw new BadInputException($"--faults has {NoFaults} beside others: give it alone."),
        _ => [.. words.Select(word => Words.TryParse(word, out FaultKind kind) ? kind : throw new BadInputException(
            $"--faults has {Words.Quoted(word)}. {Words.Suggest(word, Words.All<FaultKind>().Append(NoFaults), kind => kind)}"))],
    };

    private static void WriteReport(string path, string text)
    {
        try
        {
            File.WriteAllText(path, text);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"Cannot write {Words.Quoted(path)}: give --report a file that you can write to.", error);
        }
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var options = OptionsOf(parsed);
        var path = parsed.GetValue(report);

        // A bad path must not cost a long run, and an earlier run's verdict must not pass for this one's.
        if (path is not null)
            WriteReport(path, HtmlReport.Unfinished);
        var outcome = await ChaosDisplay.RunAsync(terminal, options, cancellation);

        if (parsed.GetValue(json))
            terminal.WriteJson(outcome);
        else
            ChaosDisplay.Write(terminal.Text, outcome);
        if (path is not null)
            WriteReport(path, HtmlReport.Of(outcome));
        return outcome.Passed ? ExitStatus.Success : ExitStatus.CheckFailed;
    }

    private ChaosOptions OptionsOf(ParseResult parsed)
    {
        var options = new ChaosOptions
        {
            Seed = parsed.Number(seed, 0UL, ulong.MaxValue) ?? Usual.Seed,
            Duration = parsed.Duration(duration) ?? Usual.Duration,
            FaultCount = parsed.Number(faultCount, 1, 10_000),
            Faults = IsGiven(faults) ? KindsOf([.. parsed.Listed(faults)]) : Usual.Faults,
            Rate = rate.Of(parsed),
            Symbols = symbols.Of(parsed),
            Urls = [.. parsed.Listed(urls).Select(MarketOptions.ParseUrl)],
            FixAddresses = [.. parsed.Listed(fixAddresses).Select(address => HostPort.Parse(fixAddresses.Name, address))],
            Credentials = credentials.Of(parsed),
            Postgres = parsed.GetValue(postgres),
            Keep = parsed.GetValue(keep),
            LogLevel = parsed.LogLevel(logLevel) ?? Usual.LogLevel,
        };

        if (IsGiven(urls) && options.Urls.Count == 0)
            throw new BadInputException($"--url is empty: write it like {MarketOptions.LocalNode}.");
        Option[] forOwnCluster = options.Faults.Count > 0 ? [faults, faultCount, postgres, keep] : [faultCount, postgres, keep];
        if (IsGiven(urls) && Array.Find(forOwnCluster, IsGiven) is { } own)
            throw new BadInputException($"{own.Name} is for a cluster that chaos starts, and with --url it starts none: drop one of them.");
        if (IsGiven(fixAddresses) && !IsGiven(urls))
            throw new BadInputException("--fix-address goes with --url: the nodes that chaos starts get FIX clients without it.");
        if (IsGiven(faultCount) && IsGiven(duration))
            throw new BadInputException("--duration and --fault-count both say when to end: give one of them.");
        if (IsGiven(faultCount) && options.Faults.Count == 0)
            throw new BadInputException($"--fault-count needs some faults: give --duration with --faults {NoFaults}.");
        if (options.Rate < 5 * options.Symbols)
            throw new BadInputException($"--rate {options.Rate} is too slow to time {options.Symbols} symbols: give at least 5 for each.");
        if (!parsed.GetValue(stopWithInput))
            return options;
        return IsGiven(urls) && !IsGiven(duration)
            ? options with { Until = terminal.WhenInputCloses() }
            : throw new BadInputException("--stop-with-input says when a run with --url ends: give it with --url, and without --duration.");

        bool IsGiven(Option option) => parsed.GetResult(option) is { Implicit: false };
    }
}
