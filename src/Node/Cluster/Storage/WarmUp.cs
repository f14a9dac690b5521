using Akka.Actor;
using Akka.Persistence;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Cluster.Storage;

/// <summary>
/// Reads the start of a symbol's journal as its recovery would, and throws the result away. A process's first recovery spends most of
/// its time on starting the journal and compiling its queries. A joiner does that first, so that no symbol waits for it.
/// </summary>
internal static class WarmUp
{
    public const int MostRows = 100;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>Gives the number of rows that it read. Damage only cuts it short, and is for the symbol's own actor to report.</summary>
    public static async Task<int> RunAsync(ActorSystem system, JournalReader journal, CancellationToken cancellation)
    {
        if (await journal.SymbolsAsync(cancellation) is not [var symbol, ..])
            return 0;
        var ended = new TaskCompletionSource<int>(TaskCreationOptions.RunContinuationsAsynchronously);
        var actor = system.ActorOf(Props.Create(() => new Reader(symbol, ended)));
        await Task.WhenAny(ended.Task, Task.Delay(Patience, cancellation));
        system.Stop(actor);
        cancellation.ThrowIfCancellationRequested();
        return ended.Task.IsCompleted ? await ended.Task : 0;
    }

    private sealed class Reader(Symbol symbol, TaskCompletionSource<int> ended) : UntypedPersistentActor
    {
        private readonly Desk desk = new();
        private int rows;

        public override string PersistenceId => JournalReader.PersistenceIdOf(symbol);

        // The snapshot store is asked too, for one too early to exist: a real snapshot can be as large as the symbol.
        public override Recovery Recovery => new(new SnapshotSelectionCriteria(maxSequenceNr: 1), toSequenceNr: MostRows);

        protected override void OnRecover(object message)
        {
            switch (message)
            {
                case JournalRow row when !ended.Task.IsCompleted:
                    Apply(row);
                    break;
                case SnapshotOffer or RecoveryCompleted:
                    ended.TrySetResult(rows);
                    break;
            }
        }

        protected override void OnCommand(object message) => Unhandled(message);

        protected override void OnRecoveryFailure(Exception reason, object? message = null) => ended.TrySetResult(rows);

        private void Apply(JournalRow row)
        {
            try
            {
                foreach (var entry in row.Entries())
                    desk.Recover(entry);
                rows++;
            }
            catch (Exception error) when (RecoveryFailure.IsLasting(error))
            {
                ended.TrySetResult(rows);
            }
        }
    }
}
