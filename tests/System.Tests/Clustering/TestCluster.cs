using System.Net;
using System.Net.Http.Json;
using Halftick.Node.Api;
using Halftick.Node.Tools.Processes;

namespace Halftick.EndToEnd.Tests.Clustering;

/// <summary>Three places for a node, all of them seeds, on one PostgreSQL database.</summary>
internal sealed class TestCluster(string postgres, params string[] flags) : IAsyncDisposable
{
    public IReadOnlyList<Member> Members { get; } = [new(postgres), new(postgres), new(postgres)];

    public IEnumerable<Member> Running => Members.Where(member => member.IsRunning);

    public async Task StartAsync(params Member[] members)
    {
        foreach (var member in members)
            member.Start(Members.Select(seed => seed.Address), flags);
        await Task.WhenAll(members.Select(member => member.Process.Ready)).WaitAsync(Eventually.Deadline);
    }

    public Member Other(Member than) => Running.First(member => member != than);

    public async Task<Member> HostOf(Symbol symbol)
    {
        string? host = null;
        await Eventually.True(async () =>
            (host = (await Running.First().ViewAsync()).Members
                .FirstOrDefault(member => member.Symbols.Contains(symbol.ToString()))?.Address) is not null);
        return Members.Single(member => member.Address == host);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var member in Members)
            await member.DisposeAsync();
    }
}

internal sealed class Member : IAsyncDisposable
{
    private readonly string postgres;
    private NodeProcess? process;

    public Member(string postgres)
    {
        this.postgres = postgres;
        Url = new Uri($"http://127.0.0.1:{NodeProcess.FreePort()}");
        (Http, Market) = (new HttpClient { BaseAddress = Url }, new HttpMarketClient(Url));
    }

    public string Address { get; } = $"127.0.0.1:{NodeProcess.FreePort()}";

    public Uri Url { get; }

    public int FixPort { get; } = NodeProcess.FreePort();

    public IPEndPoint Feed { get; } = new(IPAddress.Loopback, NodeProcess.FreePort());

    public HttpClient Http { get; }

    public HttpMarketClient Market { get; }

    /// <summary>The build that it next starts, if not this one.</summary>
    public string? Program { get; set; }

    public NodeProcess Process => process!;

    public bool IsRunning => process is { Exited.IsCompleted: false };

    public void Start(IEnumerable<string> seeds, params string[] flags) =>
        process = new NodeProcess(
            ["--http", Url.Authority, "--postgres", postgres, "--cluster", Address, "--seed-node", string.Join(',', seeds), .. flags],
            new Dictionary<string, string> { ["HALFTICK_FEED"] = $"{Feed}", ["HALFTICK_FIX"] = $"127.0.0.1:{FixPort}" },
            program: Program);

    /// <summary>SIGTERM, as a rolling restart sends it.</summary>
    public async Task StopAsync()
    {
        Process.Send(Signal.Terminate);
        Assert.Equal(0, await Process.Exited.WaitAsync(Eventually.Deadline));
    }

    public async Task<ClusterView> ViewAsync() => (await Http.GetFromJsonAsync("v1/cluster", ApiJson.Default.ClusterView))!;

    /// <summary>Whether the health check passes; null when nothing answers.</summary>
    public async Task<bool?> IsAsync(string check)
    {
        try
        {
            using var response = await Http.GetAsync($"health/{check}");
            return response.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    public async Task<IReadOnlyList<CommandResult>> SendAsync(Symbol symbol, params ApiCommand[] commands) =>
        (await Market.SendAsync(symbol, new CommandBatch(commands) { Events = true }, default)).Results;

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        Market.Dispose();
        await (process?.DisposeAsync() ?? default);
    }
}
