using System.Data.Common;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Cluster.Storage;

/// <summary>Tries every host at once, again and again, until one will do. A host that hangs holds up no other.</summary>
internal sealed class PostgresSearch : IAsyncDisposable
{
    // How long the first host that will do waits for a better one, such as the standby that was promoted in its place.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(500);

    private readonly CancellationTokenSource ended = new();
    private readonly Terms terms;
    private readonly Exception?[] failures;
    private readonly Task<PostgresLink?>[] tries;
    private PostgresLink? taken;

    public PostgresSearch(Terms terms)
    {
        (this.terms, failures) = (terms, new Exception?[terms.Settings.Hosts.Count]);
        var cancellation = ended.Token;
        lock (failures)
            tries = [.. terms.Settings.Hosts.Select((host, index) => Task.Run(() => TryAsync(host, index, cancellation)))];
        Found = ChooseAsync();
    }

    /// <summary>Completes when there is a link to <see cref="Take"/>.</summary>
    public Task<PostgresLink?> Found { get; }

    /// <summary>Makes the link the caller's to dispose of.</summary>
    public PostgresLink Take() => taken = Found.Result!;

    public async ValueTask DisposeAsync()
    {
        await ended.CancelAsync();
        foreach (var attempt in tries)
            _ = DiscardAsync(attempt);
        ended.Dispose();

        async Task DiscardAsync(Task<PostgresLink?> attempt)
        {
            if (await attempt is { } link && link != taken)
                await link.DisposeAsync();
        }
    }

    private async Task<PostgresLink?> ChooseAsync()
    {
        await Task.WhenAny(tries);
        var grace = Task.Delay(Grace);
        while (!grace.IsCompleted && tries.Where((attempt, index) => !attempt.IsCompleted && failures[index] is null).Any())
            await Task.Delay(10);
        return tries.Where(attempt => attempt.IsCompleted).Select(attempt => attempt.Result).OfType<PostgresLink>()
            .OrderBy(link => link.Session.IsStandby != terms.Settings.PrefersStandby)
            .ThenByDescending(link => link.Timeline).FirstOrDefault();
    }

    // Null when the search has ended.
    private async Task<PostgresLink?> TryAsync(HostPort host, int index, CancellationToken cancellation)
    {
        while (!cancellation.IsCancellationRequested)
        {
            try
            {
                var link = await PostgresLink.ConnectAsync(terms.Settings, host, terms.Health, cancellation);
                if (terms.ObjectionTo(link) is not { } objection)
                    return link;
                await link.DisposeAsync();
                throw new DatabaseException(objection);
            }
            catch (Exception error)
            {
                lock (failures)
                {
                    failures[index] = error;
                    if (!cancellation.IsCancellationRequested && !failures.Contains(null) && !tries.Any(attempt => attempt.IsCompleted))
                        terms.Failed(Summary());
                }
            }

            await Task.Delay(terms.Pause, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return null;
    }

    private DatabaseException Summary()
    {
        var causes = terms.Settings.Hosts.Zip(
            failures, (host, error) => (failures.Length > 1 ? $"{host}: " : "") + Database.ClauseOf(error!));
        return new DatabaseException(string.Join("; ", causes), isTransient: failures.Any(error => PostgresDatabase.MayPass(error!)));
    }

    /// <param name="Health">Null if any server that can be read will do.</param>
    /// <param name="Pause">Between two tries of one host.</param>
    /// <param name="ObjectionTo">Why a server will not do; null if it will.</param>
    /// <param name="Failed">Is told each time that the last try of every host has failed.</param>
    internal sealed record Terms(
        PostgresSettings Settings, DatabaseHealth? Health, TimeSpan Pause, Func<PostgresLink, string?> ObjectionTo,
        Action<DbException> Failed);
}
