using System.Threading.Channels;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>One subscriber's symbols, merged. Each is read only a little ahead of the subscriber.</summary>
internal sealed class Subscription(FeedSource source, CancellationToken cancellation) : IDisposable
{
    private const int MostAhead = 128, MostStarting = 16;

    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(1);

    private readonly Channel<(Symbol Symbol, Published Published, TaskCompletionSource? Sent)> ahead =
        Channel.CreateBounded<(Symbol, Published, TaskCompletionSource?)>(MostAhead);
    private readonly CancellationTokenSource ended = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

    // A subscriber to every symbol must not hold every image at once.
    private readonly SemaphoreSlim starting = new(MostStarting);
    private TaskCompletionSource? sending;

    public void Add(Symbol symbol, long? after) => Run(async stop =>
    {
        await starting.WaitAsync(stop);
        await foreach (var published in source.FollowAsync(symbol, after, stop))
        {
            var sent = published is SharedImage ? new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously) : null;
            await ahead.Writer.WriteAsync((symbol, published, sent), stop);
            if (sent is null)
                continue;
            await sent.Task.WaitAsync(stop);
            starting.Release();
        }
    });

    /// <summary>Runs some work until the subscription ends. If it fails, the subscriber gets the error.</summary>
    public void Run(Func<CancellationToken, Task> work) => _ = RunAsync(work);

    /// <summary>An image's memory is counted until the next call, so send it first.</summary>
    public bool TryRead(out (Symbol Symbol, Published Published) next)
    {
        sending?.SetResult();
        var isRead = ahead.Reader.TryRead(out var item);
        (next, sending) = ((item.Symbol, item.Published), item.Sent);
        return isRead;
    }

    /// <summary>
    /// False after a second with nothing to read. It goes by the clock and not by the journal, whose pace would betray hidden orders.
    /// </summary>
    public async ValueTask<bool> WaitAsync()
    {
        using var idle = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        idle.CancelAfter(HeartbeatInterval);
        try
        {
            return await ahead.Reader.WaitToReadAsync(idle.Token);
        }
        catch (OperationCanceledException) when (idle.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            return false;
        }
    }

    public void Dispose()
    {
        ended.Cancel();
        ended.Dispose();
    }

    private async Task RunAsync(Func<CancellationToken, Task> work)
    {
        try
        {
            await work(ended.Token);
        }
        catch (Exception error)
        {
            ahead.Writer.TryComplete(error);
        }
    }
}
