namespace Halftick.Node.Cluster.Storage;

/// <summary>
/// Gathers what the connections, the journal and the <see cref="WriteWatch"/> each learn into the one trouble of a
/// <see cref="DatabaseStatus"/>. Any thread may use it.
/// </summary>
internal sealed class DatabaseHealth(DatabaseStatus status)
{
    private readonly Lock gate = new();
    private string? ofServer, ofWrites;
    private int failures, writes, unconfirmed;

    /// <summary>Counts the failures, so that a probe clears only those that came before it.</summary>
    public int Failures => Volatile.Read(ref failures);

    /// <summary>Counts the journal's writes that have succeeded.</summary>
    public int Writes => Volatile.Read(ref writes);

    /// <summary>Counts the commits that reported success without a standby's word. A write that spans one has failed.</summary>
    public int Unconfirmed => Volatile.Read(ref unconfirmed);

    /// <summary>The latest failure to write was for want of room, which a small probe would not meet.</summary>
    public bool LacksRoom { get; private set; }

    public void NoteWrite() => Interlocked.Increment(ref writes);

    /// <param name="cause">Null when the server answers.</param>
    public void NoteServer(string? cause)
    {
        lock (gate)
        {
            ofServer = cause;
            status.Report(ofServer ?? ofWrites);
        }
    }

    /// <summary>The trouble lasts until a later probe has written.</summary>
    public void NoteFailure(string cause, bool lacksRoom = false)
    {
        lock (gate)
        {
            (ofWrites, LacksRoom, failures) = (cause, LacksRoom || lacksRoom, failures + 1);
            status.Report(ofServer ?? ofWrites);
        }
    }

    /// <summary>The trouble lasts until the probe that is waiting has written.</summary>
    public void NoteStall(string cause)
    {
        lock (gate)
        {
            ofWrites = cause;
            status.Report(ofServer ?? ofWrites);
        }
    }

    public void NoteUnconfirmed(string cause)
    {
        Interlocked.Increment(ref unconfirmed);
        NoteFailure(cause);
    }

    /// <param name="failuresBefore"><see cref="Failures"/> when the probe began.</param>
    public void NoteProbe(int failuresBefore)
    {
        lock (gate)
        {
            if (failures == failuresBefore)
                (ofWrites, LacksRoom) = (null, false);
            status.Report(ofServer ?? ofWrites);
        }
    }
}
