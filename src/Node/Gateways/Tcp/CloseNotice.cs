namespace Halftick.Node.Gateways.Tcp;

/// <summary>
/// The reason that a stream ends. A subscriber that is behind finds it after the messages that it has not read, if it reads them soon.
/// </summary>
internal static class CloseNotice
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(60), GraceWhenStopping = TimeSpan.FromMilliseconds(500);

    /// <summary>Returns when it has been told, or cannot be, or the grace is over.</summary>
    public static async Task WaitAsync(Task told, CancellationToken stopping)
    {
        await told.WaitAsync(Grace, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await told.WaitAsync(GraceWhenStopping, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
