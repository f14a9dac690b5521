namespace Halftick.Node.Tests.Simulation;

/// <summary>What one run did, or many.</summary>
internal sealed class Tally
{
    public SortedDictionary<FaultKind, long> Faults { get; } = [];

    public long FaultCount => Faults.Values.Sum();

    public long Runs { get; set; }

    public long Answers { get; set; }

    public long FixReports { get; set; }

    public long Trades { get; set; }

    public long Sleeps { get; set; }

    public long Landings { get; set; }

    /// <returns>True.</returns>
    public bool Count(FaultKind kind, long times = 1)
    {
        Faults[kind] = Faults.GetValueOrDefault(kind) + times;
        return true;
    }

    public void Add(Tally run)
    {
        foreach (var (kind, times) in run.Faults)
            Count(kind, times);
        (Runs, Answers, FixReports) = (Runs + 1, Answers + run.Answers, FixReports + run.FixReports);
        (Trades, Sleeps, Landings) = (Trades + run.Trades, Sleeps + run.Sleeps, Landings + run.Landings);
    }

    public override string ToString() =>
        $"{Runs:N0} runs, {FaultCount:N0} faults, {Answers:N0} answers, {FixReports:N0} FIX reports, {Trades:N0} trades, "
        + $"{Landings:N0} landings, {Sleeps:N0} sleeps\n{string.Join('\n', Faults.Select(fault => $"{fault.Value,10:N0} {fault.Key}"))}";
}
