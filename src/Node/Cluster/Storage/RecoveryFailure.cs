namespace Halftick.Node.Cluster.Storage;

/// <summary>What an operator is told when a row of a journal stops a recovery. Only damage is a reason to restore a backup.</summary>
internal static class RecoveryFailure
{
    /// <summary>Trying again would meet the same failure.</summary>
    public static bool IsLasting(Exception error) => error is not OutOfMemoryException;

    /// <summary>For the log, which needs a stack only for a bug.</summary>
    public static Exception? BugIn(Exception error) => error is InvalidDataException ? null : error;

    /// <param name="owner">The symbol or session, in words.</param>
    public static string Describe(long row, string owner, Exception error) => error is InvalidDataException
        ? $"Row {row} of the journal of {owner} cannot be read: {error.Message}. "
            + "Restore the database from a backup, or upgrade Halftick if a later release wrote it"
        : $"Row {row} of the journal of {owner} has met a bug in Halftick ({error.GetType().Name}). "
            + "The data may be sound, so keep it, and report the bug with the node's log";
}
