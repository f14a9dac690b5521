using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Hosting;
using Halftick.Node.Cluster;
using Halftick.Node.Cluster.Membership;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Metrics;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Cluster.Transport;
using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Feeds;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Gateways.Http;
using Halftick.Node.Gateways.Tcp;
using Halftick.Node.Host.WebConsole;

namespace Halftick.Node.Host.Startup;

/// <summary>One node: its database, its actor system and its HTTP server.</summary>
internal sealed class RunningNode : IAsyncDisposable
{
    private readonly NodeOptions options;
    private readonly WebApplication app;
    private readonly ClientListener feed, fix;
    private readonly CancellationTokenSource stopped = new();
    private Task serving = Task.CompletedTask;
    private Task monitoring = Task.CompletedTask;
    private Demo? demo;

    private RunningNode(NodeOptions options, Database database, ClientListener feed, ClientListener fix)
    {
        (this.options, Database, this.feed, this.fix) = (options, database, feed, fix);
        var (membership, journal) = (new MembershipStatus(), new JournalReader(database));
        var http = options.Access.ListenAddress("--http", options.Http);
        var format = new ClusterFormat(database.RaiseFormatAsync);
        string[] roles = options.Demo ? [FormatRole.Own, Demo.Role] : [FormatRole.Own];
        var meter = new NodeMeter();
        var metrics = new MarketMetrics(meter);
        var memory = MemoryBudget.OfHeap(meter, options.MemoryBytes);

        // The empty builder reads no appsettings file and no ASPNETCORE_ variable: the options are all there is.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory, ApplicationName = "halftick" });
        builder.Logging.AddNodeLog(options.LogLevel, options.LogFormat);
        if (options.LogTo is { } log)
            builder.Logging.ClearProviders().AddProvider(log);
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, JsonBody.MostBytes);
            kestrel.Listen(http, listener => listener.UseTls(options.Access.Tls));
        });
        builder.Services
            .AddSingleton<IHostLifetime, OwnerStopsHost>()
            .AddSingleton(database).AddSingleton(journal).AddSingleton(membership).AddSingleton(format).AddSingleton(options.Access)
            .AddSingleton(services => new Discovery(
                services.GetRequiredService<ActorSystem>(), database, services.GetRequiredService<ILogger<Discovery>>(),
                options.SeedNodes, options.ClusterAlias))
            .AddSingleton<Admission>().AddSingleton<LivenessMonitor>().AddSingleton<Readiness>()
            .AddSymbolServices(options.Symbols, format).AddSingleton<ClusterMap>().AddSingleton<FaultRegister>()
            .AddNodeMetrics(meter, metrics).AddSingleton<ClusterGauges>()
            .AddFix(options.Fix, options.Access)
            .AddSingleton(memory).AddHttpApi(memory)
            .AddSingleton<FeedSource>()
            .AddAkka(ClusterHosting.SystemName, (akka, services) => akka
                .AddNodeLog(options.LogLevel)
                .AddMembership(options.Cluster, options.ClusterBind, membership, format)
                .AddMutualTls(options.Access.ClusterTls, options.Cluster, options.ClusterBind).AddKnownTypesOnly()
                .AddAlias(options.ClusterAlias, options.Cluster, isTls: options.Access.ClusterTls is not null)
                .AddStorage(database, memory)
                .AddFixSessions(format)
                .AddHocon($"akka.cluster.roles = [{string.Join(',', roles)}]", HoconAddMode.Prepend)
                .AddSymbols(services.GetRequiredService<SymbolSettings>(), journal));
        app = builder.Build();
        memory.Log = app.Services.GetRequiredService<ILogger<MemoryBudget>>();
        app.MapHttpApi(ScenarioEndpoints.MapScenarios);
        app.MapConsole();
        app.MapMetrics().Allow(Audience.Anyone);
    }

    public Database Database { get; }

    public IServiceProvider Services => app.Services;

    public Uri Url => new(app.Urls.Single());

    public IPEndPoint FeedAddress => feed.Address;

    public IPEndPoint FixAddress => fix.Address;

    public string ClusterAddress => NodeName.Of(Cluster.SelfAddress);

    /// <summary>Is cancelled when the node stops of its own accord, as it does when the cluster downs it.</summary>
    public CancellationToken Stopping => app.Lifetime.ApplicationStopping;

    private Akka.Cluster.Cluster Cluster => Akka.Cluster.Cluster.Get(Services.GetRequiredService<ActorSystem>());

    /// <summary>Starts listening. The node is live, but not ready until <see cref="JoinAsync"/> returns.</summary>
    public static async Task<RunningNode> ListenAsync(NodeOptions options, CancellationToken cancellation)
    {
        Database database = options.Postgres is { } postgres
            ? new PostgresDatabase(postgres)
            : SqliteDatabase.Claim(options.DataFolder, alone: options.SeedNodes.Count == 0);
        RunningNode? node = null;
        ClientListener? feed = null, fix = null;
        try
        {
            feed = new ClientListener("--feed", options.Feed, options.Access);
            fix = new ClientListener("--fix", options.Fix.Address, options.Access);
            CheckFree("--http", options.Http, options.Access.ListenAddress);
            CheckFree(
                options.ClusterBind is null ? "--cluster" : "--cluster-bind", options.ClusterBind ?? options.Cluster,
                options.Access.ClusterListenAddress);
            node = new RunningNode(options, database, feed, fix);
            await node.app.StartAsync(cancellation);
            node.ServeClients();
            node.Services.GetRequiredService<FaultRegister>().Listen();
            node.Services.GetRequiredService<ClusterGauges>().Publish();
            return node;
        }
        catch (Exception error)
        {
            await (node?.DisposeAsync() ?? database.DisposeAsync());
            feed?.Dispose();
            fix?.Dispose();
            if (error is IOException or SocketException)
                throw options.Http.CannotListen("--http", error);
            throw;
        }
    }

    /// <summary>Waits for the database, and joins the cluster or founds it.</summary>
    public async Task JoinAsync(CancellationToken cancellation)
    {
        var (roster, generation) = await Services.GetRequiredService<Admission>().EnterAsync(cancellation);
        var monitor = Services.GetRequiredService<LivenessMonitor>();
        monitoring = Task.Run(() => monitor.RunAsync(roster, generation, stopped.Token), CancellationToken.None);
        monitoring = Task.WhenAll(monitoring, Services.GetRequiredService<Discovery>().KeepRecordedAsync(stopped.Token));
        await Services.GetRequiredService<Readiness>().ProbeAsync(cancellation);
        demo = options.Demo ? ActivatorUtilities.CreateInstance<Demo>(Services) : null;
    }

    /// <summary>Finishes the requests in hand, hands its symbols over, and leaves the cluster.</summary>
    public async ValueTask DisposeAsync()
    {
        await (demo?.DisposeAsync() ?? default);
        await app.StopAsync();
        await serving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        feed.Dispose();
        fix.Dispose();
        await stopped.CancelAsync();
        await monitoring.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stopped.Dispose();
        await app.DisposeAsync();
        await Database.DisposeAsync();
    }

    // Finding out first spares the user the servers' own accounts of it, which run to pages.
    private static void CheckFree(string flag, HostPort address, Func<string, HostPort, IPEndPoint> resolve)
    {
        try
        {
            using var listener = new TcpListener(resolve(flag, address));
            listener.Start();
        }
        catch (SocketException error)
        {
            throw address.CannotListen(flag, error);
        }
    }

    private void ServeClients()
    {
        var pitch = ActivatorUtilities.CreateInstance<PitchServer>(Services, feed);
        var acceptor = ActivatorUtilities.CreateInstance<FixAcceptor>(Services, fix);
        serving = Task.Run(() => Task.WhenAll(pitch.RunAsync(Stopping), acceptor.RunAsync(Stopping)));
    }

    /// <summary>Leaves Ctrl-C and SIGTERM to whoever started the node.</summary>
    private sealed class OwnerStopsHost : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
