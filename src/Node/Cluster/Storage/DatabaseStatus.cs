namespace Halftick.Node.Cluster.Storage;

/// <summary>
/// What this node knows of its database: whether it can write, and whether it may have become another copy, which can lack rows that were
/// acknowledged. Whatever holds state that came from the journal checks it again in each <see cref="Epoch"/>. Any thread may use it.
/// </summary>
internal sealed class DatabaseStatus
{
    private readonly Lock gate = new();
    private volatile string? trouble;
    private volatile int epoch;
    private volatile int earlierWrites;
    private int writes;

    /// <summary>Raised, on the caller's thread, when a new epoch begins or the trouble ends.</summary>
    public event Action? Changed;

    /// <summary>How many times the database may have become another copy.</summary>
    public int Epoch => epoch;

    /// <summary>Why nothing can be written now, as a clause for a user, such as "the disk of ... is full". Null when all is well.</summary>
    public string? Trouble => trouble;

    /// <summary>
    /// While this is true, a connection that would write to the journal or the snapshots must fail instead. A write from an earlier epoch
    /// may tell of events that this copy lacks, and is waiting in the same queue as the others.
    /// </summary>
    public bool HasEarlierWrites => earlierWrites > 0;

    /// <summary>Call it when the connection is lost, and before using one that has reached another server than the last did.</summary>
    public void BeginEpoch()
    {
        lock (gate)
            (epoch, earlierWrites, writes) = (epoch + 1, earlierWrites + writes, 0);
        Changed?.Invoke();
    }

    /// <param name="cause">Null when the database can be written again.</param>
    public void Report(string? cause)
    {
        if (Interlocked.Exchange(ref trouble, cause) is not null && cause is null)
            Changed?.Invoke();
    }

    /// <summary>False if that epoch is over. Otherwise <see cref="EndWrite"/> must follow once, whatever becomes of the write.</summary>
    public bool TryBeginWrite(int writersEpoch)
    {
        lock (gate)
        {
            writes += writersEpoch == epoch ? 1 : 0;
            return writersEpoch == epoch;
        }
    }

    public void EndWrite(int writersEpoch)
    {
        lock (gate)
        {
            if (writersEpoch == epoch)
                writes--;
            else
                earlierWrites--;
        }
    }
}
