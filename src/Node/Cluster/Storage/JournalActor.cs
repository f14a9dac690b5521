using Akka.Actor;
using Akka.Event;
using Akka.Persistence;

namespace Halftick.Node.Cluster.Storage;

/// <summary>Runs a <see cref="JournalMachine"/> on Akka.Persistence. It decides nothing.</summary>
internal abstract class JournalActor(ClusterFormat format) : UntypedPersistentActor, IWithTimers, IJournalHost
{
    private readonly IActorRef self = Context.Self;

    public ITimerScheduler Timers { get; set; } = null!;

    IActorRef IJournalHost.Self => self;

    ILoggingAdapter IJournalHost.Log => Log;

    protected abstract JournalMachine Machine { get; }

    void IJournalHost.Store(byte[] row, Action stored) => format.BeforeStoring(row, Self, () => PersistAsync(RowOf(row), _ => stored()));

    void IJournalHost.SaveSnapshot(Func<byte[]> encode, int epoch, DateTimeOffset time) => SnapshotWriter.Of(Context.System).Tell(
        new SnapshotWriter.Save(SnapshotterId, SnapshotSequenceNr, () => SnapshotOf(encode()))
        {
            Epoch = epoch,
            Time = time.UtcDateTime,
        });

    void IJournalHost.SetTimer(object message, TimeSpan after) => Timers.StartSingleTimer(message, message, after);

    void IJournalHost.Watch(IActorRef other) => Context.Watch(other);

    void IJournalHost.Stop() => Context.Stop(Self);

    /// <summary>The type of a stored row picks its serializer, whose identifier is written beside it.</summary>
    protected abstract object RowOf(byte[] bytes);

    protected abstract byte[] BytesOf(object row);

    protected abstract object SnapshotOf(byte[] bytes);

    protected override void OnRecover(object message)
    {
        switch (message)
        {
            case SnapshotOffer offer: Machine.Restore(offer.Snapshot, new(offer.Metadata.Timestamp.Ticks, TimeSpan.Zero)); break;
            case RecoveryCompleted: Machine.Start(LastSequenceNr); break;
            default: Machine.Recover(LastSequenceNr, BytesOf(message)); break;
        }
    }

    protected override void OnCommand(object message)
    {
        switch (message)
        {
            case FormatRaised raised: raised.Store(); break;
            case FormatNotRaised failed: OnPersistRejected(failed.Cause, failed, LastSequenceNr + 1); break;
            default: Machine.Receive(message, Sender); break;
        }
    }

    // Akka would carry on after a rejected write, with state in memory that the journal lacks.
    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr)
    {
        Machine.Fail("write", cause);
        Context.Stop(Self);
    }

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Machine.Fail("write", cause);

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => Machine.Fail("read", reason);

    protected override void PostStop()
    {
        Machine.End();
        base.PostStop();
    }
}
