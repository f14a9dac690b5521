using Halftick.Node.Cluster.Storage;
using Halftick.Node.Tests.Trading;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tests.Cluster.Storage;

public class RecoveryFailureTests
{
    [Fact]
    public void Only_an_event_that_does_not_fit_is_called_damage()
    {
        Assert.Equal(
            "Row 7 of the journal of ABC cannot be read: event 1 does not fit the events before it. "
            + "Restore the database from a backup, or upgrade Halftick if a later release wrote it",
            Told(new OrderReloaded(new OrderId(1), Exchange.Edgx, 100)));
        Assert.Equal(
            "Row 7 of the journal of ABC has met a bug in Halftick (ArgumentException). "
            + "The data may be sound, so keep it, and report the bug with the node's log",
            Told(new Unhandled()));
    }

    private static string Told(IMarketEvent fact) => RecoveryFailure.Describe(
        7, "ABC", Assert.ThrowsAny<Exception>(() => new Desk().Recover(new JournalEntry(1, 1, default, fact, Sample.Named("A")))));

    private sealed record Unhandled : IMarketEvent;
}
