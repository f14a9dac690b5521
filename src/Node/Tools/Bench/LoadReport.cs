using HdrHistogram;

namespace Halftick.Node.Tools.Bench;

/// <summary>In milliseconds.</summary>
internal sealed record Latency(double Median, double P99, double P999, double Longest)
{
    public static LongConcurrentHistogram NewHistogram() => new(1, TimeSpan.FromMinutes(5).Ticks, 3);

    public static Latency Of(HistogramBase ticks)
    {
        return new(At(50), At(99), At(99.9), At(100));

        double At(double percentile) => Math.Round((double)ticks.GetValueAtPercentile(percentile) / TimeSpan.TicksPerMillisecond, 3);
    }
}

/// <param name="Rejected">Of the commands. The workload has cancels that come too late.</param>
/// <param name="ResidentMegabytes">After each fifth of the run.</param>
internal sealed record LoadReport(
    long CommandsPerSecond, long Commands, long Rejected, Latency LatencyMs, IReadOnlyList<long> ResidentMegabytes)
{
    public double? JournalBytesPerCommand { get; init; }

    /// <summary>After a kill: from starting the process until it said that it was ready.</summary>
    public double? ReadySeconds { get; init; }

    /// <summary>After a kill: from starting the process until every symbol had answered.</summary>
    public double? RecoveredSeconds { get; init; }
}

/// <summary>Medians, in milliseconds, taken turn about.</summary>
internal sealed record LoneOrderReport(double OrderMs, double JournalWriteMs, double RoundTripMs)
{
    public double Ratio => Math.Round(OrderMs / (JournalWriteMs + RoundTripMs), 2);
}
