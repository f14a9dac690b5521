namespace Halftick.Node.Tools.Bench;

/// <summary>The result of the engine benchmark, and its checks: a speed counts only if the trades are right.</summary>
/// <param name="expected">What the generator's own book traded; null for a workload from a file.</param>
internal sealed class EngineReport(Workload workload, EngineTiming timing, TradeTotals? expected, Yardstick? yardstick)
{
    private readonly EnginePass median = timing.Median;

    public long MessagesPerSecond => (long)median.MessagesPerSecond;

    public long Trades => median.Totals.Trades;

    public long Shares => median.Totals.Shares;

    public long Checksum => median.Totals.Checksum;

    public double AllocatedBytesPerMessage => Math.Round(median.AllocatedBytesPerMessage, 3);

    public int Messages => workload.Count;

    /// <summary>Messages a second in each timed pass.</summary>
    public IEnumerable<long> Passes => timing.Passes.Select(pass => (long)pass.MessagesPerSecond);

    public int WarmUpPasses => timing.WarmUpPasses;

    public bool JitSettled => timing.JitSettled;

    public Yardstick? Yardstick => yardstick;

    /// <summary>Our speed over the yardstick's.</summary>
    public double? Ratio => yardstick is null ? null : Math.Round(median.MessagesPerSecond / yardstick.MessagesPerSecond, 4);

    /// <summary>A sentence for each failed check.</summary>
    public IEnumerable<string> Disagreements
    {
        get
        {
            if (timing.Passes.FirstOrDefault(pass => pass.Totals != median.Totals) is { } odd)
                yield return $"One pass gave {median.Totals}, and another {odd.Totals}.";
            if (expected is { } plain && plain != median.Totals)
                yield return $"The engine gave {median.Totals}, and a plain price-time book {plain}.";
            if (yardstick?.ToTotals() is { } other && other != median.Totals)
                yield return $"The engine gave {median.Totals}, and the yardstick {other}.";
        }
    }
}
