using System.CommandLine;
using System.Globalization;
using Halftick.Node.Access;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Host.Startup;

namespace Halftick.Node.Host.Cli;

/// <summary><c>halftick serve</c>.</summary>
internal sealed class ServeCommand : Command
{
    private readonly Option<string> http = new("--http")
    {
        HelpName = "HOST:PORT",
        Description = "Where to serve the HTTP API. Port 0 picks a free port.",
        DefaultValueFactory = _ => new NodeOptions().Http.ToString(),
    };

    private readonly ClientAddressOption feed = new("--feed", "Where to serve the venues' depth feeds, in binary PITCH.", usualPort: 9879);
    private readonly ClientAddressOption fix = new("--fix", "Where to accept FIX sessions.", usualPort: 9878);

    private readonly Option<string?> fixPorts = new("--fix-ports")
    {
        HelpName = "FILE",
        Description = "A JSON file of FIX ports. Without it or --accounts, CLIENT1 to CLIENT4 can log on with no password.",
    };

    private readonly Option<string?> cluster =
        new("--cluster") { HelpName = "HOST:PORT", Description = "Where other nodes reach this one. A lone node needs none." };

    private readonly Option<string?> clusterBind = new("--cluster-bind")
    {
        HelpName = "HOST:PORT",
        Description = "Where to listen for other nodes, when a proxy or NAT stands at the --cluster address.",
    };

    private readonly Option<string?> clusterAlias = new("--cluster-alias")
    {
        HelpName = "HOST:PORT",
        Description = "Another address of this node, such as a DNS name, by which the seed list may name it.",
    };

    private readonly Option<string[]> seedNodes = new("--seed-node")
    {
        HelpName = "HOST:PORT",
        Description = "The --cluster address of a node of the cluster. Repeat it for each, and give every node the same list.",
    };

    private readonly Option<string[]> routeDelays = new("--route-delay")
    {
        HelpName = "VENUE=MS",
        Description = "How long a child order to a venue is in flight, in each new symbol. Repeat it for each venue.",
    };

    private readonly Option<string[]> rpiSymbols = new("--rpi-symbols")
    {
        HelpName = "A,B,...",
        Description = "Limit EDGX's retail program to these symbols. It takes effect when a symbol is created.",
    };

    private readonly Option<string> logLevel = new("--log-level")
    {
        HelpName = "LEVEL",
        Description = "debug, information, warning or error.",
        DefaultValueFactory = _ => "warning",
    };

    private readonly Option<string> logFormat = new("--log-format")
    {
        HelpName = "FORMAT",
        Description = "text, or json for one object a line.",
        DefaultValueFactory = _ => "text",
    };

    private readonly Option<bool> demo = new("--demo") { Description = "Keep a few symbols trading, to watch in the web console." };

    private readonly Option<bool> stopWithInput = new("--stop-with-input")
    {
        Description = "Stop when standard input closes, so that a node that a program started cannot outlive it.",
    };

    private readonly DatabaseOptions database;
    private readonly AccessOptions access;

    public ServeCommand(Terminal terminal)
        : base("serve", "Runs a node.\nExample: halftick serve --http 127.0.0.1:8080 --data ./halftick-data")
    {
        foreach (var option in new Option[] { http, feed, fix, fixPorts, demo })
            Options.Add(option);
        database = new DatabaseOptions(this);
        access = new AccessOptions(this);
        foreach (var option in new Option[] { cluster, clusterBind, clusterAlias, seedNodes })
            Options.Add(option);
        foreach (var option in new Option[] { routeDelays, rpiSymbols, logLevel, stopWithInput })
            Options.Add(option);
        Options.Add(logFormat);
        SetAction(async (parsed, cancellation) =>
        {
            using var interrupted = CancellationTokenSource.CreateLinkedTokenSource(
                cancellation, parsed.GetValue(stopWithInput) ? terminal.WhenInputCloses() : default);
            return await ServeAsync(OptionsOf(parsed, access.Settings(parsed)), terminal, interrupted.Token);
        });
    }

    private static async Task<int> ServeAsync(NodeOptions options, Terminal terminal, CancellationToken interrupted)
    {
        if (options.Cluster.Host is "0.0.0.0" or "::")
            throw new BadInputException(
                "--cluster is the address that other nodes dial: give this node's own, and 0.0.0.0 to --cluster-bind.");

        await using var node = await RunningNode.ListenAsync(options, CancellationToken.None);
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(interrupted, node.Stopping);
        try
        {
            await node.JoinAsync(ended.Token);
            Say(terminal.Out, $"""
                Halftick is ready.
                  http      {node.Url.GetLeftPart(UriPartial.Authority)}
                  console   {node.Url}
                  api docs  {node.Url}docs
                  fix       {node.FixAddress}
                  feed      {node.FeedAddress}
                  cluster   {node.ClusterAddress}
                  journal   {node.Database.Description}
                """);
            await Task.Delay(Timeout.Infinite, ended.Token);
        }
        catch (OperationCanceledException) when (!interrupted.IsCancellationRequested)
        {
            Say(terminal.Error, "halftick: This node is no longer a member of its cluster, and stops. Start it again to rejoin.");
            return ExitStatus.CheckFailed;
        }
        catch (OperationCanceledException)
        {
            Say(terminal.Error, "Stopping.");
        }

        return ExitStatus.Success;

        // A collector of JSON logs reads both streams, and expects nothing else in them.
        void Say(TextWriter stream, string text)
        {
            if (options.LogFormat == LogFormat.Json)
                node.Services.GetRequiredService<ILoggerFactory>().Announce(text);
            else
                ForgivingWriter.Try(() => stream.WriteLine(text));
        }
    }

    private static (Venue Venue, int Ms) RouteDelay(string text) =>
        text.Split('=') is [var name, var delay] && Venue.TryParse(name, out var venue)
        && int.TryParse(
            delay.EndsWith("ms", StringComparison.Ordinal) ? delay[..^2] : delay,
            NumberStyles.None, CultureInfo.InvariantCulture, out var ms)
        && ms <= VenueConduct.LongestDelayMs
            ? (venue, ms)
            : throw new BadInputException(
                $"--route-delay {Words.Quoted(text)} must be VENUE=MS, such as NYSE=5, with at most 60000 milliseconds.");

    private NodeOptions OptionsOf(ParseResult parsed, AccessSettings granted) => new()
    {
        Http = HostPort.Parse(http.Name, parsed.GetValue(http)!),
        Feed = feed.Of(parsed),
        Fix = new FixSettings
        {
            Address = fix.Of(parsed),
            Ports = parsed.GetValue(fixPorts) is { } path ? PortsFile.Read(path, granted.Accounts) : null,
        },
        DataFolder = database.DataFolder(parsed),
        Postgres = database.Postgres(parsed),
        Cluster = parsed.GetValue(cluster) is { } address ? HostPort.Parse(cluster.Name, address) : HostPort.AnyLoopbackPort,
        ClusterBind = parsed.GetValue(clusterBind) is { } bind ? HostPort.Parse(clusterBind.Name, bind) : null,
        ClusterAlias = parsed.GetValue(clusterAlias) is { } alias ? HostPort.Parse(clusterAlias.Name, alias) : null,
        SeedNodes = [.. parsed.Listed(seedNodes).Select(seed => HostPort.Parse(seedNodes.Name, seed))],
        Access = granted,
        Symbols = new SymbolSettings
        {
            RouteDelaysMs = parsed.Listed(routeDelays).Select(RouteDelay).Reverse().DistinctBy(delay => delay.Venue).ToDictionary(),
            RpiSymbols = parsed.GetResult(rpiSymbols) is { Implicit: false } ? parsed.ListedSymbols(rpiSymbols).ToHashSet() : null,
        },
        LogFormat = Words.TryParse(parsed.GetValue(logFormat)!, out LogFormat format)
            ? format
            : throw new BadInputException($"--log-format {Words.Quoted(parsed.GetValue(logFormat)!)} must be text or json."),
        Demo = parsed.GetValue(demo),
        LogLevel = parsed.LogLevel(logLevel)!.Value,
    };
}
