using System.Diagnostics;

namespace Halftick.Node.Tools.Chaos;

/// <summary>The cluster did not do something that it must, in far more time than it needs.</summary>
internal sealed class StuckException(string what) : Exception($"After {RunClock.Patience.TotalSeconds} s, {what}.");

/// <summary>The time of a run, in seconds, and its ways of waiting.</summary>
internal sealed class RunClock
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(120);

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50);

    private readonly Stopwatch watch = new();

    public DateTimeOffset Zero { get; private set; } = DateTimeOffset.UtcNow;

    /// <summary>It stands at zero until trading starts.</summary>
    public double Now => watch.Elapsed.TotalSeconds;

    /// <summary>Whether the condition came true within the limit.</summary>
    public static async Task<bool> UntilAsync(Func<bool> condition, TimeSpan limit, CancellationToken cancellation)
    {
        for (var started = Stopwatch.GetTimestamp(); !condition(); await Task.Delay(Poll, cancellation))
        {
            if (Stopwatch.GetElapsedTime(started) > limit)
                return false;
        }

        return true;
    }

    /// <param name="otherwise">What is the case if the condition never comes true.</param>
    public static async Task RequireAsync(Func<bool> condition, string otherwise, CancellationToken cancellation)
    {
        if (!await UntilAsync(condition, Patience, cancellation))
            throw new StuckException(otherwise);
    }

    public void Start()
    {
        Zero = DateTimeOffset.UtcNow;
        watch.Start();
    }

    /// <summary>For a time stamp made on this machine.</summary>
    public double At(DateTimeOffset time) => Now - (DateTimeOffset.UtcNow - time).TotalSeconds;
}
