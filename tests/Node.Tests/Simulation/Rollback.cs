using Halftick.Node.Cluster.Storage;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tests.Simulation;

/// <summary>A switch to a lagging copy of the database. It excuses the loss of what that copy lacked, and nothing else.</summary>
/// <param name="LastKept">Each symbol's last event in the copy.</param>
internal sealed record Rollback(TimeSpan At, Dictionary<Symbol, long> LastKept)
{
    /// <summary>From then on, no node may tell of what was lost.</summary>
    public TimeSpan NoticedAt { get; set; } = TimeSpan.MaxValue;

    public static Rollback Of(World world, TimeSpan copied)
    {
        // The symbols' first rows stay, so that none becomes unknown again.
        world.Database.RollBack(copied > Simulation.Opening ? copied : Simulation.Opening);
        return new Rollback(world.Scheduler.Now, world.Symbols.ToDictionary(
            symbol => symbol, symbol => new JournalRow(world.Database.RowsOf(JournalReader.PersistenceIdOf(symbol))[^1]).LastNumber));
    }

    /// <param name="askedAt">When the client began the attempt that was answered.</param>
    /// <param name="lastEvent">The latest event that the answer showed.</param>
    public bool Excuses(Symbol symbol, TimeSpan askedAt, long lastEvent) => askedAt < NoticedAt && lastEvent > LastKept[symbol];
}
