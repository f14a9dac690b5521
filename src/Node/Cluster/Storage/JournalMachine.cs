using Akka.Actor;
using Akka.Event;
using Halftick.Node.Formats.Binary;

namespace Halftick.Node.Cluster.Storage;

/// <summary>
/// The one writer of a journal: a symbol or a FIX session. It keeps working while a write is in flight, so its state runs ahead of the
/// journal. It lets nothing out before that is durable, and on any failure it stops, and a new copy recovers from what was written.
/// It has no thread, timer or I/O of its own.
/// </summary>
/// <param name="name">The symbol or session, in words.</param>
internal abstract class JournalMachine(IJournalHost host, string name, ClusterFormat format)
{
    protected IJournalHost Host => host;

    /// <summary>Why its journal cannot be read, if it cannot. It then serves nothing.</summary>
    protected string? Damage { get; private set; }

    protected bool IsWriting { get; private set; }

    /// <param name="time">The one that it was saved with.</param>
    public abstract void Restore(object snapshot, DateTimeOffset time);

    public void Recover(long number, byte[] row)
    {
        if (Damage is not null)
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
    public void Start(long lastRow) => OnStarted();

    public void Receive(object message, IActorRef sender) => OnMessage(message, sender);

    /// <summary>A read or a write has failed, and the host is about to stop.</summary>
    public void Fail(string verb, Exception cause)
    {
        var detail = $"{name} could not {verb} its journal: {cause.GetBaseException().Message.ReplaceLineEndings(" ")}";
        host.Log.Warning("{0}. It stops, and will recover.", detail.TrimEnd('.'));
        OnFailed(detail);
    }

    /// <summary>The host has stopped, for whatever reason.</summary>
    public void End() => OnEnded();

    protected abstract void Apply(byte[] row);

    protected abstract void OnStarted();

    protected abstract void OnMessage(object message, IActorRef sender);

    protected abstract void OnFailed(string detail);

    protected abstract void OnEnded();

    /// <param name="snapshot">Encodes the state as of this row, if a snapshot is due.</param>
    protected void Write(byte[] row, Func<byte[]>? snapshot, DateTimeOffset time, Action stored)
    {
        IsWriting = true;
        host.Store(row, () =>
        {
            IsWriting = false;
            if (snapshot is not null)
                host.SaveSnapshot(snapshot, 0, time);
            stored();
        });
    }
}
