using System.Diagnostics;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Chaos;

/// <summary>Which node is the oldest, and where each symbol lives.</summary>
internal sealed record Layout(SupervisedNode Oldest, ILookup<SupervisedNode, string> Symbols)
{
    public override string ToString() => string.Join("; ", Symbols.Select(host => $"{host.Key.Name} has {string.Join(' ', host)}"));
}

/// <summary>Three node processes on this machine, with their network, their database and a folder for their logs.</summary>
internal sealed class LocalCluster : IAsyncDisposable
{
    private const int Size = 3;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan AnswerPatience = TimeSpan.FromSeconds(5);

    // Symbols move to a node a little after it rejoins, a few each second. With too few of them, some node never gets one.
    private static readonly TimeSpan SteadyFor = TimeSpan.FromMilliseconds(500), SteadyWithIdleNodeFor = TimeSpan.FromSeconds(6);
    private static readonly TimeSpan SteadyUnevenFor = TimeSpan.FromSeconds(2);

    private readonly string folder;
    private readonly List<SupervisedNode> nodes = [];
    private bool isKept;

    private LocalCluster(string folder, SharedStore store, bool isKept)
    {
        (this.folder, Store, this.isKept) = (folder, store, isKept);
        if (isKept)
            store.Keep();
    }

    public IReadOnlyList<SupervisedNode> Nodes => nodes;

    public Network Network { get; } = new();

    public SharedStore Store { get; }

    /// <summary>Makes the folder and the database, and starts nothing.</summary>
    public static async Task<LocalCluster> CreateAsync(string run, ChaosOptions options)
    {
        var folder = options.Keep is { } keep ? EmptyFolder(keep) : Directory.CreateTempSubdirectory("halftick-chaos-").FullName;
        try
        {
            var store = options.Postgres is { } postgres
                ? await PostgresStore.CreateAsync(postgres, run, options.Faults.Contains(FaultKind.Database))
                : new SqliteStore(Path.Combine(folder, "data"));
            return new LocalCluster(folder, store, isKept: options.Keep is not null);
        }
        catch when (options.Keep is null)
        {
            Directory.Delete(folder);
            throw;
        }
    }

    public async Task StartAsync(LogLevel level, Action<SupervisedNode, int> exitedUnprovoked, CancellationToken cancellation)
    {
        for (var number = 1; number <= Size; number++)
            nodes.Add(new SupervisedNode(number, Network, folder));
        string[] flags = ["--log-level", level.Word(), .. nodes.Select(node => $"--seed-node={node.Address}")];
        var starts = nodes.Select(node => node.StartAsync(flags, Store.Variables, status => exitedUnprovoked(node, status))).ToList();
        await RunClock.RequireAsync(
            () => starts.TrueForAll(start => start.IsCompleted) || starts.Exists(start => start.IsFaulted),
            "the nodes are not all ready",
            cancellation);
        cancellation.ThrowIfCancellationRequested();
        if (starts.Find(start => start.IsFaulted)?.Exception?.InnerException is { } error)
            throw new BadInputException(string.Join('\n', error.Message.Split('\n').Select(Words.Printable)), error);
    }

    /// <summary>Waits until all three are ready, agree that all three are members, and have every symbol settled in one place.</summary>
    public async Task<Layout> WholeAsync(NodePool pool, int symbols, CancellationToken cancellation)
    {
        var (started, steady) = (Stopwatch.GetTimestamp(), (Layout: "", Since: 0L));
        for (; Stopwatch.GetElapsedTime(started) < RunClock.Patience; await Task.Delay(Poll, cancellation))
        {
            var layout = pool.ReadyCount == Size ? await LayoutAsync(pool, symbols, cancellation) : null;
            if (layout is null || $"{layout}" != steady.Layout)
                steady = ($"{layout}", Stopwatch.GetTimestamp());
            else if (Stopwatch.GetElapsedTime(steady.Since) >= TimeToSettle(layout))
                return layout;
        }

        throw new StuckException($"the cluster is not whole: {pool.ReadyCount} of {Size} nodes are ready");
    }

    /// <summary>Leaves the logs and the journal in place when the run ends, and says where they are.</summary>
    public KeptFiles Keep()
    {
        isKept = true;
        return new KeptFiles(folder, Store.Keep());
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(nodes.Select(node => node.DisposeAsync().AsTask()));
        await Network.DisposeAsync();
        if (!isKept)
            Directory.Delete(folder, recursive: true);
        await Store.DisposeAsync();
    }

    private static TimeSpan TimeToSettle(Layout layout) => layout.Symbols.Count < Size ? SteadyWithIdleNodeFor
        : layout.Symbols.Max(host => host.Count()) - layout.Symbols.Min(host => host.Count()) > 2 ? SteadyUnevenFor
        : SteadyFor;

    private static string EmptyFolder(string path)
    {
        try
        {
            var folder = Directory.CreateDirectory(path);
            if (folder.EnumerateFileSystemInfos().Any())
                throw new BadInputException($"--keep {Words.Quoted(path)} already has files in it: give a new or empty folder.");
            File.Create(Path.Combine(folder.FullName, "probe"), 1, FileOptions.DeleteOnClose).Dispose();
            return folder.FullName;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"Cannot write to {Words.Quoted(path)}: give --keep a folder that you can write to.", error);
        }
    }

    private async Task<Layout?> LayoutAsync(NodePool pool, int symbols, CancellationToken cancellation)
    {
        var views = await Task.WhenAll(nodes.Select(node =>
            pool.TryReadAsync(new Uri(node.Url, "v1/cluster"), ApiJson.Default.ClusterView, AnswerPatience, cancellation)));
        if (!views.All(view => view?.Members.Count == Size && view.Members.All(member => member is { Status: "up", Reachable: true })))
            return null;

        var members = views[0]!.Members;
        var placed = members.SelectMany(member => member.Symbols, (member, symbol) => (Node: NodeOf(member), Symbol: symbol)).ToList();
        return placed.Count == symbols && placed.DistinctBy(place => place.Symbol).Count() == symbols
            ? new Layout(NodeOf(members.First(member => member.Oldest)), placed.ToLookup(place => place.Node, place => place.Symbol))
            : null;

        SupervisedNode NodeOf(MemberView member) => nodes.Single(node => $"{node.Address}" == member.Address);
    }
}
