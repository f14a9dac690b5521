using Halftick.Node.Cluster.Metrics;
using Halftick.Node.Formats.Text;
using Microsoft.Extensions.Logging.Abstractions;

namespace Halftick.Node.Cluster.Memory;

/// <summary>What a node holds memory for. Each has a share of its own, so that none can starve another.</summary>
internal enum MemoryUse
{
    /// <summary>Symbols and FIX sessions: their orders and retry windows.</summary>
    Market,

    /// <summary>Feeds and streams of events.</summary>
    Subscribers,

    /// <summary>Answers to reads, until their clients have taken them.</summary>
    Reads,

    /// <summary>Requests with a body, and their answers.</summary>
    Commands,

    /// <summary>FIX connections, and the messages that wait in them.</summary>
    Fix,

    /// <summary>Copies of symbols that wait to be stored. Past its share, no more are begun.</summary>
    Snapshots,

    /// <summary>Symbols' backlogs, and the room that they keep for orders that are gone. Past its share, they give it back.</summary>
    Spare,
}

/// <summary>
/// Divides a node's heap among its uses. Whatever holds memory in proportion to what clients send counts it in a
/// <see cref="MemoryLease"/>, and asks before it grows. The counts are estimates, so the heap's real size has the last word.
/// </summary>
/// <param name="limitBytes">The most that the heap may hold.</param>
/// <param name="isHeapFull">Whether the heap is nearly full, whatever the counts say.</param>
internal sealed partial class MemoryBudget(long limitBytes, NodeMeter meter, Func<bool>? isHeapFull = null)
{
    /// <summary>What a node needs with no symbol and no client.</summary>
    public const int OwnBytes = 32 << 20;

    public const int LimitBytesPerConnection = 128 << 10;

    // The market's share is small because a snapshot copies it, and because a node must be able to take over another's as well.
    private static readonly int[] Percents = [35, 20, 10, 15, 10, 10, 10];

    private const int MostPercentInAll = 90, MostPercentAtLoad = 75;
    private const int LimitBytesPerRecovery = 64 << 20, MostRecoveriesInAll = 50;
    private const int MsBetweenWarnings = 60_000;

    private readonly long[] used = new long[Percents.Length];
    private readonly long[] nextWarning = new long[Percents.Length];
    private readonly long usable = Math.Max(limitBytes - OwnBytes, limitBytes / 4);
    private readonly Counts<MemoryUse> refusals =
        meter.Counter<MemoryUse>("memory.refusals", "use", "Orders, symbols, subscribers and requests refused for lack of memory.");

    /// <summary>For what runs outside any node.</summary>
    public static MemoryBudget Unlimited { get; } = new(long.MaxValue / 100, new NodeMeter());

    public long LimitBytes => limitBytes;

    /// <summary>How many connections a port takes. One that is idle, or has a small request, holds no lease.</summary>
    public long MostConnections => limitBytes / LimitBytesPerConnection;

    /// <summary>How many symbols and sessions may be read in at once. Each holds an uncounted snapshot or page of rows.</summary>
    public int MostRecoveries => (int)Math.Clamp(limitBytes / LimitBytesPerRecovery, 2, MostRecoveriesInAll);

    public ILogger Log { get; set; } = NullLogger.Instance;

    /// <summary>How long something that needs room waits for others to give it back.</summary>
    public TimeSpan Patience { get; set; } = TimeSpan.FromSeconds(5);

    /// <summary>Whether the market has used half of its share, so that a symbol which nobody needs should not stay.</summary>
    public bool IsCrowded => UsedBy(MemoryUse.Market) > ShareOf(MemoryUse.Market) / 2;

    private long UsedInAll => used.Sum();

    /// <summary>The budget of this process's heap, with its gauges.</summary>
    /// <param name="limitBytes">Null for the heap's own limit.</param>
    public static MemoryBudget OfHeap(NodeMeter meter, long? limitBytes)
    {
        var heap = new Heap();
        var budget = new MemoryBudget(limitBytes ?? heap.LimitBytes, meter, heap.IsNearlyFull);
        meter.Gauge("memory.limit.bytes", "The most that the heap may hold.", () => budget.LimitBytes);
        meter.Gauge<MemoryUse>("memory.share.bytes", "use", "The memory that each use may take.", budget.ShareOf);
        meter.Gauge<MemoryUse>("memory.used.bytes", "use", "The memory that each use holds, by the node's estimate.", budget.UsedBy);
        return budget;
    }

    public long ShareOf(MemoryUse use) => Part(Percents[(int)use]);

    public long UsedBy(MemoryUse use) => Volatile.Read(ref used[(int)use]);

    /// <summary>A lease of nothing yet.</summary>
    /// <param name="assuredBytes">A size that is never refused. The number of such leases must have a bound of its own.</param>
    public MemoryLease Open(MemoryUse use, long assuredBytes = 0) => new(this, use, assuredBytes);

    public bool HasRoom(MemoryUse use, long moreBytes = 0) => UsedBy(use) + moreBytes <= ShareOf(use) && HasRoomInAll(moreBytes);

    /// <summary>
    /// Whether the symbols that are being read in may stay. They may go far past the market's share, since they have orders to cancel.
    /// What the node could have traded, with the tenth more that cancels and sessions can add, always may.
    /// </summary>
    public bool HasRoomToLoad(long moreBytes = 0) => UsedBy(MemoryUse.Market) + moreBytes is var market
        && (market <= ShareOf(MemoryUse.Market) / 10 * 11 || (market <= Part(MostPercentAtLoad) && HasRoomInAll(moreBytes)));

    /// <summary>Counts a refusal, and gives its reason.</summary>
    public NoMemoryException Refuse(MemoryUse use)
    {
        CountRefusal(use);
        return new NoMemoryException(use);
    }

    public void CountRefusal(MemoryUse use)
    {
        refusals[use].Add();
        var (now, due) = (Environment.TickCount64, Volatile.Read(ref nextWarning[(int)use]));
        if (now < due || Interlocked.CompareExchange(ref nextWarning[(int)use], now + MsBetweenWarnings, due) != due)
            return;
        LogRefusing(Log, use.Word(), UsedBy(use) >> 20, ShareOf(use) >> 20, limitBytes >> 20);
    }

    internal bool HasRoomInAll(long moreBytes) => UsedInAll + moreBytes <= Part(MostPercentInAll) && isHeapFull?.Invoke() != true;

    internal void Add(MemoryUse use, long bytes) => Interlocked.Add(ref used[(int)use], bytes);

    [LoggerMessage(LogLevel.Warning, "Refusing work for lack of memory: '{Use}' holds {Used} MiB of its {Share}, in a heap of {Limit}")]
    private static partial void LogRefusing(ILogger log, string use, long used, long share, long limit);

    private long Part(int percent) => usable * percent / 100;
}
