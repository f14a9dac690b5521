using System.Diagnostics;

namespace Halftick.Node.Cluster.Memory;

/// <summary>The memory that one holder counts against a <see cref="MemoryBudget"/>, until it is disposed. Any thread may use it.</summary>
internal sealed class MemoryLease(MemoryBudget budget, MemoryUse use, long assuredBytes) : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);

    private readonly Lock gate = new();
    private bool isDisposed;

    public long Bytes { get; private set; }

    /// <summary>For memory that is already held, and cannot be refused.</summary>
    public void Set(long bytes)
    {
        lock (gate)
        {
            if (isDisposed || bytes == Bytes)
                return;
            budget.Add(use, bytes - Bytes);
            Bytes = bytes;
        }
    }

    /// <summary>False if it would grow past its share. It is then as it was.</summary>
    public bool TrySet(long bytes) => TrySet(bytes, budget.ShareOf(use));

    /// <exception cref="NoMemoryException">It would grow past its share.</exception>
    public void Need(long bytes)
    {
        if (!TrySet(bytes))
            throw budget.Refuse(use);
    }

    /// <summary>Waits a little for others to give room back. What is larger than the whole share may go alone, up to twice that.</summary>
    /// <exception cref="NoMemoryException">No room came.</exception>
    public async ValueTask NeedAsync(long bytes, CancellationToken cancellation)
    {
        var (share, started) = (budget.ShareOf(use), Stopwatch.GetTimestamp());
        while (!TrySet(bytes, Math.Max(share, Math.Min(bytes + (share / 4), 2 * share))))
        {
            if (bytes > 2 * share || Stopwatch.GetElapsedTime(started) >= budget.Patience)
                throw budget.Refuse(use);
            await Task.Delay(Pause, cancellation);
        }
    }

    /// <summary>Reads something whose size is known only then. If it does not fit, it is dropped, and read again when it would.</summary>
    /// <exception cref="NoMemoryException">No room came.</exception>
    public async Task<T> FitAsync<T>(Func<Task<T>> read, Func<T, long> bytesOf, CancellationToken cancellation)
    {
        var (result, wanted) = await TryAsync();
        if (wanted == 0)
            return result!;
        await NeedAsync(wanted, cancellation);
        result = await read();
        Set(bytesOf(result));
        return result;

        async Task<(T? Result, long Wanted)> TryAsync() =>
            await read() is var first && bytesOf(first) is var bytes && TrySet(bytes) ? (first, 0) : (default, bytes);
    }

    public void Dispose()
    {
        lock (gate)
        {
            Set(0);
            isDisposed = true;
        }
    }

    // It takes first and looks afterwards, so that two cannot both take the last of the room.
    private bool TrySet(long bytes, long mostOfUse)
    {
        lock (gate)
        {
            var before = Bytes;
            Set(bytes);
            if (bytes <= Math.Max(before, assuredBytes) || (budget.UsedBy(use) <= mostOfUse && budget.HasRoomInAll(0)))
                return true;
            Set(before);
            return false;
        }
    }
}
