using Akka.Actor;
using Akka.Event;

namespace Halftick.Node.Cluster.Storage;

/// <summary>What a <see cref="JournalMachine"/> asks of whatever runs it: an actor, or the simulator.</summary>
internal interface IJournalHost
{
    IActorRef Self { get; }

    ILoggingAdapter Log { get; }

    /// <summary>Appends a row. If that fails, the host calls <see cref="JournalMachine.Fail"/> instead, and stops.</summary>
    void Store(byte[] row, Action stored);

    /// <summary>Saves a snapshot as of the row that has just been stored, if it can.</summary>
    /// <param name="encode">May be called on any thread.</param>
    void SaveSnapshot(Func<byte[]> encode, int epoch, DateTimeOffset time);

    /// <summary>Gives the machine a message later. It replaces a timer that was set for the same message.</summary>
    void SetTimer(object message, TimeSpan after);

    /// <summary>The machine will get a <see cref="Terminated"/> when that actor, or its node, has gone.</summary>
    void Watch(IActorRef other);

    void Stop();
}
