using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Halftick.Node.Cluster.Metrics;

/// <summary>A number that only grows. Adding to it is one instruction: OpenTelemetry sees it only at a scrape.</summary>
internal sealed class Count
{
    private long value;

    public long Value => Volatile.Read(ref value);

    public void Add(long amount = 1) => Interlocked.Add(ref value, amount);
}

/// <summary>A count for each member of an enum.</summary>
internal sealed class Counts<TLabel>
    where TLabel : struct, Enum
{
    private readonly Dictionary<TLabel, Count> counts = Enum.GetValues<TLabel>().ToDictionary(label => label, _ => new Count());

    public Count this[TLabel label] => counts[label];
}

internal sealed class Durations(Histogram<double> seconds)
{
    /// <param name="started">From <see cref="Stopwatch.GetTimestamp"/>.</param>
    public void RecordSince(long started) => seconds.Record(Stopwatch.GetElapsedTime(started).TotalSeconds);
}
