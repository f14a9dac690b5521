using System.Collections.Concurrent;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Host.Startup;
using Microsoft.Extensions.Logging;

namespace Halftick;

/// <summary>
/// A whole node in this process, on free ports and a scratch folder. It also serves as an xunit class fixture. Disposing of it fails if it
/// has logged an error that is not declared in <see cref="Errors"/>.
/// </summary>
public sealed class TestNode : IAsyncLifetime, IAsyncDisposable
{
    private readonly ScratchFolder scratch = new();
    private RunningNode? running;

    public TestNode() =>
        Options = new NodeOptions { Http = HostPort.AnyLoopbackPort, DataFolder = scratch.File("data"), LogLevel = LogLevel.Error };

    public Uri Url => Running.Url;

    /// <summary>A plain client, with the node as its base address.</summary>
    public HttpClient Http { get; private set; } = null!;

    internal NodeOptions Options { get; private set; }

    internal LoggedErrors Errors { get; } = new();

    /// <summary>Empty unless the options' level lets warnings through.</summary>
    internal ConcurrentQueue<string> Warnings { get; } = new();

    internal RunningNode Running => running ?? throw new InvalidOperationException("The node is not running.");

    internal HttpMarketClient Market { get; private set; } = null!;

    internal static Task<TestNode> StartAsync(Func<NodeOptions, NodeOptions>? configure = null) => NewAsync(configure, joins: true);

    /// <summary>Starts a node that listens, and leaves it to the test to join a cluster.</summary>
    internal static Task<TestNode> ListenAsync(Func<NodeOptions, NodeOptions> configure) => NewAsync(configure, joins: false);

    internal Task UntilReadyAsync(bool isReady = true) =>
        Eventually.True(async () => (await Http.CallAsync("GET /health/ready")).Status == (isReady ? 200 : 503));

    internal Task UntilWarnedAsync(string part) =>
        Eventually.True(() => Warnings.Any(warning => warning.Contains(part, StringComparison.Ordinal)), $"a warning says '{part}'");

    /// <summary>Starts the node, or after <see cref="StopAsync"/> starts it again on the same data.</summary>
    public Task InitializeAsync() => RunAsync(joins: true);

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
        Errors.Check();
    }

    Task IAsyncLifetime.DisposeAsync() => DisposeAsync().AsTask();

    private static async Task<TestNode> NewAsync(Func<NodeOptions, NodeOptions>? configure, bool joins)
    {
        var node = new TestNode();
        node.Options = configure?.Invoke(node.Options) ?? node.Options;
        try
        {
            await node.RunAsync(joins);
            return node;
        }
        catch
        {
            // The log is not checked, because that would hide the reason why the node did not start.
            await node.StopAsync();
            node.scratch.Dispose();
            throw;
        }
    }

    private async Task RunAsync(bool joins)
    {
        using var deadline = new CancellationTokenSource(Eventually.Deadline);
        var log = new NodeErrorLog(Errors, Warnings);
        running = await RunningNode.ListenAsync(Options with { LogTo = log }, deadline.Token);
        (Http, Market) = (new HttpClient { BaseAddress = Url }, new HttpMarketClient(Url));
        await log.WatchActorsAsync(running);
        if (joins)
            await running.JoinAsync(deadline.Token);
    }
}
