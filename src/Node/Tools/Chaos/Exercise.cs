using System.Collections.Concurrent;
using System.Security.Cryptography;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Flow;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tools.Chaos;

/// <summary>One run from start to verdict: a cluster, load, faults, and the check of what the clients saw.</summary>
/// <param name="progress">Is told each thing that happens, in a line.</param>
internal sealed class Exercise(ChaosOptions options, Action<string> progress)
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(3);

    // Not from the seed: a second run on the same cluster needs symbols of its own.
    private readonly string run = "Z" + RandomNumberGenerator.GetString("ABCDEFGHJKLMNPQRSTUVWXYZ23456789", 4);
    private readonly RunClock clock = new();
    private readonly Findings findings = new();
    private readonly ConcurrentQueue<FalseAlarm> falseAlarms = [];
    private FaultInjector? injector;
    private Load? load;
    private FixTally? fixTally;

    /// <summary>Commands answered and orders acknowledged so far; null until trading starts.</summary>
    public (double Seconds, long Answered, long Acknowledged)? Tally => load is null ? null : (clock.Now, load.Answered, load.Acknowledged);

    public async Task<ChaosReport> RunAsync(CancellationToken cancellation)
    {
        if (options.Urls.Count > 0)
        {
            await FindNodeAsync(cancellation);
            return await DriveAsync(cluster: null, options.Urls, cancellation);
        }

        await using var cluster = await LocalCluster.CreateAsync(run, options);
        progress($"Starting three nodes on {cluster.Store.Name}.");
        ChaosReport report;
        try
        {
            await cluster.StartAsync(options.LogLevel, (node, status) => NoteFalseAlarm(node, status, cancellation), cancellation);
            report = await DriveAsync(cluster, [.. cluster.Nodes.Select(node => node.Url)], cancellation);
        }
        catch (StuckException stuck)
        {
            findings.AddViolation(stuck.Message);
            report = ReportOf(cluster, new Timeline([], 0), trades: 0);
        }

        return report.Passed && options.Keep is null ? report : report with { Kept = cluster.Keep() };
    }

    // One node that answers is enough, since the others may be down already.
    private async Task FindNodeAsync(CancellationToken cancellation)
    {
        for (var index = 0; ; index++)
        {
            try
            {
                using var client = new HttpMarketClient(options.Urls[index], options.Credentials);
                await client.GetAsync("v1/symbols", ApiJson.Default.SymbolList, cancellation);
                var account = await client.GetAsync("v1/account", ApiJson.Default.AccountView, cancellation);
                if (account is { Operator: false })
                    throw new BadInputException("chaos sets quotes and reads the journal: give an operator's key.");
                if (account is { RetailMember: false })
                    throw new BadInputException("chaos sends retail orders: give the key of an operator who is also a retail member.");
                return;
            }
            catch (BadInputException error) when (index + 1 < options.Urls.Count)
            {
                progress(error.Message);
            }
        }
    }

    private async Task<ChaosReport> DriveAsync(LocalCluster? cluster, IReadOnlyList<Uri> urls, CancellationToken cancellation)
    {
        await using var pool = new NodePool(urls, options.Credentials);
        await using var clients = new Load(pool, run, options, clock);
        await using var fix = new FixLoad(cluster?.Nodes.Select(node => node.Fix).ToList() ?? options.FixAddresses, run, options);
        injector = cluster is null ? null : new FaultInjector(cluster, pool, clients, clock, Say);
        await NotingStuckAsync(() => TradeAsync(clients, fix, cancellation));
        var seconds = clock.Now;
        if (findings.IsEmpty)
            await NotingStuckAsync(() => fix.FinishAsync(() => clients.FinishAsync(cancellation), cancellation));
        await Task.WhenAll(clients.HangUpAsync(), fix.HangUpAsync());
        fixTally = fix.Tally;

        Say("Checking what the clients saw against the journal.");
        var trades = 0L;

        // A run that was cut short has reports on their way, which are not lost.
        var isFinished = findings.IsEmpty;
        if (isFinished)
            fix.Check(findings);
        await NotingStuckAsync(async () =>
        {
            foreach (var history in clients.Histories)
            {
                var rows = await pool.ReadAsync($"v1/symbols/{history.Symbol}/journal", ApiJson.Default.ListJournalRowView, cancellation);
                var journal = rows.ConvertAll(row => new JournalRow(row.Bytes));
                trades += new JournalCheck(history, findings, fix.Owns).Run(journal).Trades;
                if (isFinished)
                    fix.Check(history.Symbol, [.. journal.SelectMany(JournalCheck.EntriesOf)], findings);
            }
        });
        var report = ReportOf(cluster, new Timeline(clients.Histories, seconds), trades);
        if (report.Shortfall is { } shortfall)
            Say(shortfall);
        return report;
    }

    private async Task TradeAsync(Load clients, FixLoad fix, CancellationToken cancellation)
    {
        await clients.OpenAsync(cancellation);
        await fix.OpenAsync(cancellation);
        clock.Start();
        (load = clients).Start();
        fix.Start(clients.Histories, clock);
        Say($"Trading {options.Symbols} symbols named {run}.*, at {options.Rate:N0} commands a second, with seed {options.Seed}.");
        if (injector is null || options.Faults.Count == 0)
        {
            var end = options.Until is { } until ? Task.Delay(Timeout.Infinite, until) : Task.Delay(options.Duration, cancellation);
            await Task.WhenAny(end).WaitAsync(cancellation);
            cancellation.ThrowIfCancellationRequested();
            return;
        }

        await Task.Delay(WarmUp, cancellation);
        await injector.SettleAsync(cancellation);
        var dice = new Dice(~options.Seed);
        foreach (var kind in FaultInjector.Schedule(options.Faults, dice))
        {
            await injector.InjectAsync(kind, dice, cancellation);
            if (options.FaultCount is { } count ? injector.Reports.Count == count : clock.Now >= options.Duration.TotalSeconds)
                return;
        }
    }

    private async Task NotingStuckAsync(Func<Task> step)
    {
        try
        {
            await step();
        }
        catch (StuckException stuck)
        {
            Say(stuck.Message);
            findings.AddViolation(stuck.Message);
        }
    }

    private void NoteFalseAlarm(SupervisedNode node, int status, CancellationToken cancellation)
    {
        if (cancellation.IsCancellationRequested)
            return;
        falseAlarms.Enqueue(new FalseAlarm(Math.Round(clock.Now, 3), node.Name, status, injector?.Current));
        Say($"false alarm: {node.Name} exited with status {status}, and no fault was aimed at it");
    }

    private void Say(string what) => progress($"{clock.Now,6:0.0} s  {what}");

    private ChaosReport ReportOf(LocalCluster? cluster, Timeline timeline, long trades) => new()
    {
        Acknowledged = load?.Acknowledged ?? 0,
        Lost = findings.Lost,
        Duplicated = findings.Duplicated,
        Violations = findings.Violations,
        Faults = injector?.Reports ?? [],
        FalseAlarms = [.. falseAlarms],
        Findings = findings.Sentences,
        Commands = load?.Answered ?? 0,
        Trades = trades,
        Fix = fixTally,
        Events = load?.Histories.Sum(history => history.Latest?.Number) ?? 0,
        Seed = options.Seed,
        Rate = options.Rate,
        Started = clock.Zero,
        Cluster = cluster is null
            ? string.Join(", ", options.Urls.Select(url => url.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped)))
            : $"three nodes on {cluster.Store.Name}",
        Timeline = timeline,
    };
}
