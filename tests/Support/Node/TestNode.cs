using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Host.Startup;
using Microsoft.Extensions.Logging;

namespace Halftick;

/// <summary>A whole node in this process, on free ports and a scratch folder. It also serves as an xunit class fixture.</summary>
public sealed class TestNode : IAsyncLifetime, IAsyncDisposable
{
    private readonly ScratchFolder scratch = new();
    private RunningNode? running;

    public TestNode() =>
        Options = new NodeOptions { Http = HostPort.AnyLoopbackPort, DataFolder = scratch.File("data"), LogLevel = LogLevel.Critical };

    public Uri Url => Running.Url;

    /// <summary>A plain client, with the node as its base address.</summary>
    public HttpClient Http { get; private set; } = null!;

    internal NodeOptions Options { get; private set; }

    internal RunningNode Running => running ?? throw new InvalidOperationException("The node is not running.");

    internal HttpMarketClient Market { get; private set; } = null!;

    internal static async Task<TestNode> StartAsync(Func<NodeOptions, NodeOptions>? configure = null)
    {
        var node = new TestNode();
        node.Options = configure?.Invoke(node.Options) ?? node.Options;
        try
        {
            await node.InitializeAsync();
            return node;
        }
        catch
        {
            await node.DisposeAsync();
            throw;
        }
    }

    /// <summary>Starts the node, or after <see cref="StopAsync"/> starts it again on the same data.</summary>
    public async Task InitializeAsync()
    {
        using var deadline = new CancellationTokenSource(Eventually.Deadline);
        running = await RunningNode.ListenAsync(Options, deadline.Token);
        (Http, Market) = (new HttpClient { BaseAddress = Url }, new HttpMarketClient(Url));
        await running.JoinAsync(deadline.Token);
    }

    public async Task StopAsync()
    {
        if (running is null)
            return;
        Http.Dispose();
        Market.Dispose();
        await running.DisposeAsync();
        running = null;
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        scratch.Dispose();
    }

    Task IAsyncLifetime.DisposeAsync() => DisposeAsync().AsTask();
}
