namespace Halftick.Node.Cluster.Memory;

/// <summary>This process's heap, as the garbage collector tells it. Any thread may ask.</summary>
internal sealed class Heap
{
    private const int FullPercent = 85;
    private const int MsBetweenLooks = 50, MsBetweenCollections = 2_000;

    private long nextLook, nextCollection;
    private volatile bool isNearlyFull;

    /// <summary>The hard limit if one is set, or else 75% of the container's limit, or else the machine's memory.</summary>
    public long LimitBytes { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public bool IsNearlyFull()
    {
        var (now, due) = (Environment.TickCount64, Volatile.Read(ref nextLook));
        if (now >= due && Interlocked.CompareExchange(ref nextLook, now + MsBetweenLooks, due) == due)
            isNearlyFull = Look(now);
        return isNearlyFull;
    }

    // Only a full collection tells garbage from what is live.
    private static long LiveAtLastCollection()
    {
        var (blocking, background) = (GC.GetGCMemoryInfo(GCKind.FullBlocking), GC.GetGCMemoryInfo(GCKind.Background));
        return (blocking.Index > background.Index ? blocking : background).PromotedBytes;
    }

    private bool Look(long now)
    {
        var full = LimitBytes / 100 * FullPercent;
        if (GC.GetTotalMemory(forceFullCollection: false) < full || LiveAtLastCollection() < full)
            return false;

        // A node that refuses everything allocates little, and would never learn that memory has been freed.
        if (now >= nextCollection)
        {
            nextCollection = now + MsBetweenCollections;
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: false);
        }

        return true;
    }
}
