namespace Halftick.Node.Cluster.Storage;

/// <summary>
/// Finds out whether the database can be written, by writing to it whenever the journal has not. It logs each trouble and its end.
/// </summary>
internal sealed partial class WriteWatch(Database database, ILogger log)
{
    // Time is counted in ticks, which a node that is itself frozen or starved does not get, and so does not blame on the database.
    private const int TicksBetweenProbes = 10, TicksToStall = 50;
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);

    private readonly DatabaseHealth health = database.Health;
    private string? logged;

    public async Task RunAsync(CancellationToken cancellation)
    {
        while (true)
        {
            await ProbeAsync(cancellation);

            // A probe for room is a large one.
            var (quiet, writes) = (0, health.Writes);
            do
            {
                await TickAsync(cancellation);
                (quiet, writes) = (writes == health.Writes ? quiet + 1 : 0, health.Writes);
            }
            while (quiet < TicksBetweenProbes && (database.Status.Trouble is null || health.LacksRoom));
        }
    }

    [LoggerMessage(LogLevel.Warning, "Not ready: {Trouble}")]
    private static partial void LogTrouble(ILogger log, string trouble);

    [LoggerMessage(LogLevel.Warning, "Writing to {Database} again")]
    private static partial void LogMended(ILogger log, string database);

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void LogWarning(ILogger log, string warning);

    private async Task ProbeAsync(CancellationToken cancellation)
    {
        var (failures, writes) = (health.Failures, health.Writes);

        // SQLite's driver blocks its caller.
        var probe = Task.Run(() => database.ProbeAsync(forRoom: health.LacksRoom, cancellation), cancellation);
        for (var stalled = 0; await Task.WhenAny(probe, Task.Delay(Tick, cancellation)) != probe;)
        {
            cancellation.ThrowIfCancellationRequested();
            (stalled, writes) = (writes == health.Writes ? stalled + 1 : 0, health.Writes);
            if (stalled >= TicksToStall)
                health.NoteStall(database.StallCause);
            Log();
        }

        try
        {
            await probe;
            health.NoteProbe(failures);
            database.HasBeenProbed = true;
        }
        catch (Exception error) when (database.IsFailure(error))
        {
            if (!database.NoteWriteFailure(error))
                health.NoteFailure($"{database.Description} cannot be written ({Database.ClauseOf(error)})");
        }
    }

    private Task TickAsync(CancellationToken cancellation)
    {
        Log();
        return Task.Delay(Tick, cancellation);
    }

    private void Log()
    {
        foreach (var warning in database.TakeWarnings())
            LogWarning(log, warning);

        var trouble = database.Status.Trouble;
        if (trouble == logged)
            return;
        logged = trouble;
        if (trouble is null)
            LogMended(log, database.Description);
        else
            LogTrouble(log, trouble);
    }
}
