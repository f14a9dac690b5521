using Halftick.Node.Cluster.Memory;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>Counts one symbol against its node's <see cref="MemoryBudget"/>, and says what it may take on.</summary>
internal sealed class SymbolMemory(MemoryBudget budget) : IDisposable
{
    /// <summary>A symbol's actors, and its empty books.</summary>
    public const int OwnBytes = 40 << 10;

    // A request, an event or an answer that waits; and how far an order may find the count out of date.
    private const int BacklogBytes = 320, UncountedBytes = 16 << 10;
    private const int LeastWorthFreeing = 256 << 10, MostSecondsToStay = 10, LeastEventsInWrite = 1_000;

    // New symbols stop this far short of the share, so that a flood of them leaves the others room to trade.
    private const int PercentKeptForOrders = 10;

    private const string Prefix = $"{NoMemoryException.Reason}: ";

    private readonly MemoryLease held = budget.Open(MemoryUse.Market), spare = budget.Open(MemoryUse.Spare);
    private readonly MemoryLease snapshot = budget.Open(MemoryUse.Snapshots);
    private long droppedBytes;

    public static Declined Refusal { get; } = Lack(new NoMemoryException(MemoryUse.Market).Message);

    public static Declined RefusalOfRead { get; } = Lack(new NoMemoryException(MemoryUse.Reads).Message);

    public static Declined TooLarge { get; } = Lack("Its node has no memory for its orders: give the node more, or add another.");

    public int EventsInWrite { get; set; }

    /// <summary>
    /// How many events the symbol may make before it must write them. A few quotes can move very many pegs, in every symbol at once.
    /// </summary>
    public int RoomForEvents => (int)Math.Clamp(
        (budget.ShareOf(MemoryUse.Spare) - budget.UsedBy(MemoryUse.Spare)) / 4 / BacklogBytes, LeastEventsInWrite, int.MaxValue);

    /// <summary>
    /// How long a copy that holds nothing stays to answer. One that did not fit stays by its size, since its successor will read it again.
    /// </summary>
    public TimeSpan Stay =>
        TimeSpan.FromSeconds(Math.Clamp(droppedBytes >> 20, budget.HasRoom(MemoryUse.Spare) ? 1 : 0, MostSecondsToStay));

    /// <summary>The sentence of an answer that was declined for lack of memory; null for any other.</summary>
    public static string? LackIn(Declined declined) =>
        declined.Detail.StartsWith(Prefix, StringComparison.Ordinal) ? declined.Detail[Prefix.Length..] : null;

    public void Count(Desk desk, int backlog = 0)
    {
        // A name that has only been asked about will soon be gone, and must not cost anyone an order meanwhile.
        var exists = desk.LastNumber > 0;
        held.Set(exists ? OwnBytes + desk.Bytes : 0);
        spare.Set((exists ? desk.SpareBytes : OwnBytes) + ((long)(backlog + EventsInWrite) * BacklogBytes));
    }

    /// <summary>Whether a symbol that is being read from the database still fits.</summary>
    public bool CanLoad(Desk desk)
    {
        Count(desk);
        return budget.HasRoomToLoad();
    }

    /// <summary>Stops counting a symbol that does not fit, and gives its answer to everything.</summary>
    public Declined Drop(long bytes)
    {
        budget.CountRefusal(MemoryUse.Market);
        droppedBytes = bytes;
        held.Set(0);
        spare.Set(OwnBytes);
        return TooLarge;
    }

    /// <summary>For <see cref="Desk.HasRoom"/>.</summary>
    public bool HasRoomForOrder(Desk desk)
    {
        if (OwnBytes + desk.Bytes is var bytes && Math.Abs(bytes - held.Bytes) > UncountedBytes)
            held.Set(bytes);
        if (budget.HasRoom(MemoryUse.Market))
            return true;
        budget.CountRefusal(MemoryUse.Market);
        return false;
    }

    /// <summary>
    /// Whether a submission is turned away whole, with nothing written. One that goes ahead may still have its new orders rejected.
    /// </summary>
    public bool Refuses(Submission submission, Desk desk)
    {
        var fits = desk.LastNumber == 0
            ? budget.HasRoom(MemoryUse.Market, OwnBytes + (budget.ShareOf(MemoryUse.Market) / 100 * PercentKeptForOrders))
            : budget.HasRoom(MemoryUse.Market) || FitsPastShare(submission, desk);
        if (fits || submission.IsSequel)
            return false;
        budget.CountRefusal(MemoryUse.Market);
        return true;
    }

    /// <summary>Whether a read of many orders is turned away, because too many like it wait for a write. The first never is.</summary>
    public bool RefusesRead(int waitingRecords)
    {
        if (waitingRecords < LeastEventsInWrite || budget.HasRoom(MemoryUse.Spare))
            return false;
        budget.CountRefusal(MemoryUse.Spare);
        return true;
    }

    /// <summary>Whether the node needs the room that the desk has kept for orders that are gone.</summary>
    public bool ShouldShrink(Desk desk) => desk.SpareBytes > Math.Max(desk.Bytes, LeastWorthFreeing) && !budget.HasRoom(MemoryUse.Spare);

    /// <summary>A snapshot that finds no room is put off, which only makes a recovery read more of the journal.</summary>
    public bool CanSnapshot(Desk desk) =>
        budget.UsedBy(MemoryUse.Snapshots) - snapshot.Bytes <= budget.ShareOf(MemoryUse.Snapshots) && budget.HasRoomInAll(desk.Bytes);

    /// <summary>Counts a snapshot of the desk until it has been encoded. It is about as large as the desk by then.</summary>
    public Func<byte[]> CountSnapshot(Desk desk, Func<byte[]> encode)
    {
        snapshot.Set(desk.Bytes);
        return () =>
        {
            try
            {
                return encode();
            }
            finally
            {
                ForgetSnapshot();
            }
        };
    }

    /// <summary>Call it now and then, since a snapshot may be dropped and never encoded.</summary>
    public void ForgetSnapshot() => snapshot.Set(0);

    public void Dispose()
    {
        held.Dispose();
        spare.Dispose();
        snapshot.Dispose();
    }

    // A node of the first release takes it for a full backlog, which also means that nothing was done.
    private static Declined Lack(string sentence) => new(SymbolError.Busy, Prefix + sentence);

    // A retry must get its first answer, and a cancel frees memory. Any other command leaves only its place in the retry window.
    private bool FitsPastShare(Submission submission, Desk desk)
    {
        var account = submission.Caller.Account;
        return (submission.RequestId is { } id && desk.Remembers(account, id))
            || submission.Requests.Any(request => request switch
            {
                PlaceRequest place => desk.HasOrder(new(account, place.Id)),
                CancelRequest cancel => desk.IsOpen(new(account, cancel.Id)),
                CloseRequest => desk.Market.LiveOrderCount > 0,
                _ => false,
            })
            || (!submission.Requests.Any(request => request is PlaceRequest) && (submission.RequestId is null || budget.HasRoomToLoad()));
    }
}
