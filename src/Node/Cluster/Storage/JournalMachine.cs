using Akka.Actor;
using Akka.Event;
using Halftick.Node.Formats.Binary;

namespace Halftick.Node.Cluster.Storage;

/// <summary>
/// The one writer of a journal: a symbol or a FIX session. It keeps working while a write is in flight, so its state runs ahead of the
/// journal. It lets nothing out before that is durable, and on any failure it stops, and a new copy recovers from what was written.
/// It has no thread, timer or I/O of its own.
/// </summary>
/// <remarks>
/// Its state comes from one <see cref="DatabaseStatus.Epoch"/>. In a later one it writes nothing until it has found its last row there.
/// </remarks>
/// <param name="name">The symbol or session, in words.</param>
internal abstract class JournalMachine(IJournalHost host, string persistenceId, string name, ClusterFormat format, JournalWatch watch)
{
    private static readonly TimeSpan CheckAgainAfter = TimeSpan.FromMilliseconds(250);

    private int epoch = watch.Status.Epoch;
    private KnownEnd? end;
    private long rows;

    // The last row that this copy has stored.
    private RowMark? stored;
    private bool isChecking;

    protected IJournalHost Host => host;

    /// <summary>Why its journal cannot be read, if it cannot. It then serves nothing.</summary>
    protected string? Damage { get; private set; }

    protected bool IsWriting { get; private set; }

    /// <summary>The database may have become another copy, which may lack what this one holds.</summary>
    protected bool IsInDoubt => epoch != watch.Status.Epoch;

    /// <inheritdoc cref="DatabaseStatus.Trouble"/>
    protected string? Trouble => watch.Status.Trouble;

    /// <summary>Whether this node's last copy went to sleep, as opposed to failing or moving. Set it at the end.</summary>
    protected bool IsAsleep { get => end?.IsAsleep == true; set => end?.IsAsleep = value; }

    /// <summary>Whether it is worth checking, in a new epoch, that this copy can go on. Otherwise it stops.</summary>
    protected virtual bool OutlivesEpoch => false;

    /// <param name="time">The one that it was saved with.</param>
    public abstract void Restore(object snapshot, DateTimeOffset time);

    public void Recover(long number, byte[] row)
    {
        if (Damage is not null || IsInDoubt)
            return;
        try
        {
            Apply(row);
            format.NoteStored(FormatVersion.Of(row));
        }
        catch (Exception error) when (RecoveryFailure.IsLasting(error))
        {
            Damage = RecoveryFailure.Describe(number, name, error);
            host.Log.Error(RecoveryFailure.BugIn(error), "{0}.", Damage);
        }
    }

    /// <summary>Recovery has ended, at that row.</summary>
    public void Start(long lastRow)
    {
        (rows, end) = (lastRow, watch.Find(persistenceId));
        watch.Add(host.Self);
        if (!IsInDoubt && end is { } known && known.Row > lastRow)
            ReportLoss(known);
        OnStarted();

        // What it has read may come from two copies. Those who are waiting for it are answered first.
        if (IsInDoubt)
            host.Self.Tell(JournalWatch.Changed.Instance, host.Self);
    }

    public void Receive(object message, IActorRef sender)
    {
        switch (message)
        {
            case JournalWatch.Changed: CheckIfInDoubt(); break;
            case JournalWatch.Checked result: Conclude(result); break;
            default: OnMessage(message, sender); break;
        }
    }

    /// <summary>A read or a write has failed, and the host is about to stop.</summary>
    public void Fail(string verb, Exception cause)
    {
        var detail = $"{name} could not {verb} its journal: {cause.GetBaseException().Message.ReplaceLineEndings(" ")}";
        host.Log.Warning("{0}. It stops, and will recover.", detail.TrimEnd('.'));
        OnFailed(detail);
    }

    /// <summary>The host has stopped, for whatever reason.</summary>
    public void End()
    {
        watch.Remove(host.Self);
        if (IsWriting)
            watch.Status.EndWrite(epoch);
        OnEnded();
    }

    protected abstract void Apply(byte[] row);

    /// <summary>Comes before <see cref="OnStarted"/>, if the journal is shorter than this node has known it.</summary>
    /// <param name="summary">The one that went with the last row that was stored.</param>
    protected virtual void OnRowsLost(object? summary)
    {
    }

    protected abstract void OnStarted();

    protected abstract void OnMessage(object message, IActorRef sender);

    /// <summary>It is no longer in doubt.</summary>
    protected virtual void OnConfirmed()
    {
    }

    protected abstract void OnFailed(string detail);

    protected abstract void OnEnded();

    /// <summary>If the epoch ends before the row is stored, the machine stops instead.</summary>
    protected void Write(RowToWrite row, Action whenStored)
    {
        if (!watch.Status.TryBeginWrite(epoch))
        {
            host.Stop();
            return;
        }

        IsWriting = true;
        host.Store(row.Bytes, () =>
        {
            IsWriting = false;
            watch.Status.EndWrite(epoch);
            if (IsInDoubt)
            {
                host.Stop();
                return;
            }

            (stored, end) = (RowMark.Of(++rows, row.Bytes), end ?? watch.Remember(persistenceId));
            (end.Row, end.Summary, end.IsLossReported) = (rows, row.Summary, false);
            if (row.Snapshot is { } snapshot)
                host.SaveSnapshot(snapshot, epoch, row.Time);
            whenStored();
        });
    }

    // The end stays known until a row is stored, because this copy may fail before it has made good the loss.
    private void ReportLoss(KnownEnd known)
    {
        if (!known.IsLossReported)
        {
            known.IsLossReported = true;
            watch.RowsLost.Add(known.Row - rows);
            host.Log.Error(
                "The database has lost the last {0} rows of {1}, which it had committed: it is a lagging copy, or was restored. "
                + "What they held is gone, though it was acknowledged. Trading goes on from row {2}.",
                known.Row - rows, name, rows);
        }

        OnRowsLost(known.Summary);
    }

    // A write in flight ends by itself, and stops the machine.
    private void CheckIfInDoubt()
    {
        if (!IsInDoubt || IsWriting || isChecking)
            return;
        if (!OutlivesEpoch || stored is null)
        {
            host.Stop();
        }
        else if (Trouble is null)
        {
            isChecking = true;
            _ = watch.CheckAsync(persistenceId, host.Self);
        }
    }

    private void Conclude(JournalWatch.Checked result)
    {
        isChecking = false;
        if (result.Last is null || result.Epoch != watch.Status.Epoch)
        {
            host.SetTimer(JournalWatch.Changed.Instance, CheckAgainAfter);
        }
        else if (result.Last != stored)
        {
            host.Stop();
        }
        else
        {
            epoch = result.Epoch;
            OnConfirmed();
        }
    }

    /// <param name="Snapshot">Encodes the state as of this row, if a snapshot is due.</param>
    /// <param name="Summary">For <see cref="OnRowsLost"/>.</param>
    protected readonly record struct RowToWrite(byte[] Bytes, Func<byte[]>? Snapshot, DateTimeOffset Time, object? Summary = null);
}
