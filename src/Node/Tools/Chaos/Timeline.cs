namespace Halftick.Node.Tools.Chaos;

/// <summary>The answers that came in one slice of a run. The latencies, retries included, are null if none came.</summary>
internal readonly record struct Slice(double At, double PerSecond, double? MedianMs, double? P99Ms);

/// <summary>The stretches, long enough to see, in which a symbol answered nothing.</summary>
internal sealed record Lane(string Symbol, IReadOnlyList<(double From, double To)> Silences);

/// <summary>A run as its clients lived it, from second 0 to <see cref="Seconds"/>.</summary>
internal sealed class Timeline
{
    /// <summary>A silence this long is an interruption.</summary>
    public const double InterruptionSeconds = 1;

    public const double VisibleSeconds = 0.5;

    private const int MostSlices = 400;
    private const double ShortestSlice = 0.5;

    public Timeline(IReadOnlyList<History> histories, double seconds)
    {
        Seconds = seconds;
        SliceSeconds = Math.Max(1, Math.Ceiling(seconds / MostSlices / ShortestSlice)) * ShortestSlice;
        var latencies = histories.SelectMany(history => history.SentSince(0)).Where(call => call.AnsweredAt > 0)
            .ToLookup(call => (int)(call.AnsweredAt!.Value / SliceSeconds), call => 1000 * (call.AnsweredAt!.Value - call.SentAt));
        Slices = [.. Enumerable.Range(0, (int)(seconds / SliceSeconds)).Select(index => SliceOf(index, [.. latencies[index].Order()]))];
        Lanes = [.. histories.Select(history => new Lane(
            $"{history.Symbol}", [.. history.Silences(0, seconds).Where(silence => silence.To - silence.From >= VisibleSeconds)]))];
    }

    public double Seconds { get; }

    public double SliceSeconds { get; }

    public IReadOnlyList<Slice> Slices { get; }

    public IReadOnlyList<Lane> Lanes { get; }

    /// <summary>Silences that overlap are one interruption.</summary>
    public IReadOnlyList<Interruption> Interruptions()
    {
        List<(double From, double To, SortedSet<string> Symbols)> merged = [];
        var silences = Lanes.SelectMany(lane => lane.Silences, (lane, silence) => (lane.Symbol, silence.From, silence.To))
            .Where(silence => silence.To - silence.From >= InterruptionSeconds);
        foreach (var (symbol, from, to) in silences.OrderBy(silence => silence.From))
        {
            if (merged is not [.., var last] || last.To < from)
                merged.Add((from, to, new SortedSet<string>(StringComparer.Ordinal)));
            merged[^1] = merged[^1] with { To = Math.Max(merged[^1].To, to) };
            merged[^1].Symbols.Add(symbol);
        }

        return [.. merged.Select(one => new Interruption(Math.Round(one.From, 3), Math.Round(one.To - one.From, 3), [.. one.Symbols]))];
    }

    private Slice SliceOf(int index, List<double> sorted)
    {
        return new Slice((index + 0.5) * SliceSeconds, sorted.Count / SliceSeconds, Percentile(0.5), Percentile(0.99));

        double? Percentile(double share) => sorted.Count == 0 ? null : sorted[(int)Math.Ceiling(share * sorted.Count) - 1];
    }
}
