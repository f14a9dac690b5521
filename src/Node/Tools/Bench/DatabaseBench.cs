using System.Diagnostics;
using Halftick.Node.Tools.Processes;

namespace Halftick.Node.Tools.Bench;

/// <param name="Wrong">Acknowledged orders that a book lacks, and orders that it has twice.</param>
internal sealed record DatabaseReport(IReadOnlyList<DatabaseFaultTimes> Faults, long Acknowledged, long Wrong);

/// <param name="Seconds">In each round, from when the database takes writes until every symbol has acknowledged a new order.</param>
internal sealed record DatabaseFaultTimes(string Fault, IReadOnlyList<double> Seconds);

/// <summary>Times how soon trading resumes after PostgreSQL fails. Each round has a new primary, synchronous standby and nodes.</summary>
/// <param name="outage">How long the database is left down, before its standby is promoted or it is started again.</param>
internal sealed class DatabaseBench(int nodes, int symbols, int rounds, TimeSpan outage)
{
    private static readonly Fault[] Faults =
    [
        new("killed", primary => primary.KillAsync(), (_, standby) => standby.PromoteAsync()),
        new("frozen", primary => Task.Run(primary.Freeze), (_, standby) => standby.PromoteAsync()),
        new("restarted", primary => primary.StopAsync(), async (primary, _) =>
        {
            await primary.StartAsync();
            await primary.UntilStandbyConfirmsAsync();
        }),
    ];

    private long acknowledged, wrong;

    public async Task<DatabaseReport> MeasureAsync(CancellationToken cancellation)
    {
        List<DatabaseFaultTimes> times = [];
        foreach (var fault in Faults)
        {
            List<double> seconds = [];
            while (seconds.Count < rounds)
                seconds.Add(Math.Round((await RunAsync(fault, cancellation)).TotalSeconds, 2));
            times.Add(new(fault.Name, seconds));
        }

        return new DatabaseReport(times, acknowledged, wrong);
    }

    private async Task<TimeSpan> RunAsync(Fault fault, CancellationToken cancellation)
    {
        await using var primary = await PostgresProcess.CreateAsync();
        await using var standby = await primary.AddStandbyAsync();
        var connection = PostgresProcess.ConnectionTo("postgres", primary, standby);
        await using var cluster = new BenchCluster(nodes, connection) { KeepsSchema = true };
        await cluster.StartAsync(cancellation);
        await using var traders = new SteadyTraders(cluster.Urls, symbols);
        await traders.AllTradeAsync(cancellation);
        await Task.Delay(TimeSpan.FromSeconds(2), cancellation);

        await fault.Cause(primary);
        await Task.Delay(outage, cancellation);
        await fault.Mend(primary, standby);
        var mended = Stopwatch.GetTimestamp();
        await traders.AllTradeAsync(cancellation);
        var taken = Stopwatch.GetElapsedTime(mended);

        wrong += await traders.FinishAsync(cancellation);
        acknowledged += traders.Acknowledged;
        return taken;
    }

    private sealed record Fault(string Name, Func<PostgresProcess, Task> Cause, Func<PostgresProcess, PostgresProcess, Task> Mend);
}
