using System.Data.Common;

namespace Halftick.Node.Cluster.Storage;

/// <summary>
/// Keeps a link to whichever host is the primary, from its first use until it is disposed of. A server that is only slow is kept: it is
/// given up when its connection breaks, or when another has taken its place.
/// </summary>
/// <param name="health">Null if any server that can be read will do.</param>
internal sealed class PrimaryFollower(PostgresSettings settings, DatabaseStatus status, DatabaseHealth? health) : IAsyncDisposable
{
    // Silence is counted in beats, which a node that is itself frozen or starved does not get, and so does not blame on the server.
    private const int BeatsToLookElsewhere = 5, BeatsToReport = 15, BeatsToReconnect = 25;
    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(200);

    private readonly Lock gate = new();
    private readonly CancellationTokenSource stopped = new();
    private TaskCompletionSource<PostgresLink> next = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile PostgresLink? current;
    private Task? following;
    private volatile int silence;

    /// <summary>Null while there is no server.</summary>
    public PostgresLink? Current => current is { Lost.IsCompleted: false } link ? link : null;

    /// <summary>Without a server, it waits for one more try of the hosts, and fails with what they said.</summary>
    public Task<PostgresLink> LinkAsync(CancellationToken cancellation)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(stopped.IsCancellationRequested, this);
            following ??= Task.Run(() => FollowAsync(stopped.Token), CancellationToken.None);
            return Current is { } link ? Task.FromResult(link) : next.Task.WaitAsync(cancellation);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (stopped.IsCancellationRequested)
            return;
        await stopped.CancelAsync();
        await (following ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Answer(null, new DatabaseException("the node is stopping"));
        stopped.Dispose();
    }

    // A primary that was replaced may come back, and still take writes.
    private static string? ObjectionAfter(PostgresLink? last, PostgresLink found) =>
        last is not null && found.Host != last.Host && found.Timeline < last.Timeline
            ? $"it is a former primary, on timeline {found.Timeline} and not {last.Timeline}"
            : null;

    private async Task FollowAsync(CancellationToken cancellation)
    {
        for (var link = await FindAsync(null, cancellation); ;)
        {
            PostgresLink? successor;
            try
            {
                health?.NoteServer(null);
                Answer(link, null);
                successor = await WatchAsync(link, cancellation);

                // The epoch begins before any connection to the next server can be had.
                health?.NoteFailure($"the connection to {settings.Description} was lost ({await link.Lost})");
                status.BeginEpoch();
            }
            finally
            {
                await link.DisposeAsync();
            }

            link = successor ?? await FindAsync(link, cancellation);
        }
    }

    private async Task<PostgresLink> FindAsync(PostgresLink? last, CancellationToken cancellation)
    {
        await using var search = new PostgresSearch(new(settings, health, Beat, found => ObjectionAfter(last, found), error =>
        {
            health?.NoteServer($"{settings.Description} cannot be used ({error.Message})");
            Answer(null, error);
        }));
        await search.Found.WaitAsync(cancellation);
        return search.Take();
    }

    // Returns when the link is lost, with the next one if that is why.
    private async Task<PostgresLink?> WatchAsync(PostgresLink link, CancellationToken cancellation)
    {
        PostgresSearch? search = null;
        var beat = Task.CompletedTask;
        try
        {
            for (silence = 0; !link.Lost.IsCompleted; await Task.WhenAny(link.Lost, Task.Delay(Beat, cancellation)))
            {
                cancellation.ThrowIfCancellationRequested();
                (silence, beat) = beat.IsCompleted ? (0, link.BeatAsync()) : (silence + 1, beat);
                health?.NoteServer(silence >= BeatsToReport ? $"{settings.Description} does not answer" : null);
                if (silence < BeatsToLookElsewhere && !link.IsStalled)
                {
                    await (search?.DisposeAsync() ?? default);
                    search = null;
                }
                else if ((search ??= new(new(settings, health, Beat * 3, ObjectionTo, _ => { }))).Found.IsCompleted)
                {
                    link.Lose("it has stopped answering or committing, and another has been made");
                    return search.Take();
                }
            }

            return null;
        }
        finally
        {
            await (search?.DisposeAsync() ?? default);
            if (!beat.IsCompleted)
                link.Lose("the node is stopping");
            await beat;
        }

        // If the same server answers a new connection and not the old one, it is the old connection that has gone.
        string? ObjectionTo(PostgresLink found) => Succeeds(found) ? null : "it is no successor";

        bool Succeeds(PostgresLink found) => found.Session.Server == link.Session.Server
            ? silence >= BeatsToReconnect
            : found.Host == link.Host || found.Timeline > link.Timeline;
    }

    private void Answer(PostgresLink? link, DbException? error)
    {
        lock (gate)
        {
            current = link;
            if (link is not null)
                next.SetResult(link);
            else
                next.SetException(error!);

            // Nobody need be waiting.
            _ = next.Task.Exception;
            next = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }
}
