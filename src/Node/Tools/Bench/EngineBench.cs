using System.Diagnostics;
using System.Reflection;
using System.Runtime;
using System.Text.Json;
using Halftick.Node.Tools.Processes;

namespace Halftick.Node.Tools.Bench;

/// <summary>One run of a whole workload through a new market.</summary>
internal sealed record EnginePass(TradeTotals Totals, double MessagesPerSecond, double AllocatedBytesPerMessage);

/// <param name="Passes">The timed passes, in the order run.</param>
/// <param name="JitSettled">The JIT had nothing left to compile when timing began.</param>
internal sealed record EngineTiming(IReadOnlyList<EnginePass> Passes, int WarmUpPasses, bool JitSettled)
{
    public EnginePass Median => Passes.OrderBy(pass => pass.MessagesPerSecond).ElementAt(Passes.Count / 2);
}

/// <summary>Times <see cref="Market"/> on one thread, through the entry point that the node uses, reading every event.</summary>
internal static class EngineBench
{
    public const int TimedPasses = 5;

    // The runtime moves hot methods up a tier once 100 ms go by without a new one, and waits ten times as long on one core.
    private static readonly TimeSpan JitQuiet = TimeSpan.FromMilliseconds(Environment.ProcessorCount == 1 ? 3_000 : 500);

    public static bool IsOptimised => typeof(Market).Assembly.GetCustomAttribute<DebuggableAttribute>()?.IsJITOptimizerDisabled != true;

    public static EngineTiming Measure(Workload workload, TimeSpan longestWarmUp, CancellationToken cancellation) =>
        Measure(() => Pass(workload, cancellation), longestWarmUp);

    public static EngineTiming Measure(Func<EnginePass> runPass, TimeSpan longestWarmUp)
    {
        // A fixed number of passes would leave a short workload in instrumented code, so warm up until the JIT falls quiet.
        var warming = Stopwatch.StartNew();
        var (compiled, lastCompiled, warmUpPasses) = (0L, TimeSpan.Zero, 0);
        bool settled;
        do
        {
            runPass();
            warmUpPasses++;
            if (JitInfo.GetCompiledMethodCount() is var count && count != compiled)
                (compiled, lastCompiled) = (count, warming.Elapsed);
            settled = warming.Elapsed - lastCompiled >= JitQuiet;
        }
        while (!settled && warming.Elapsed < longestWarmUp);

        var passes = new EnginePass[TimedPasses];
        for (var pass = 0; pass < passes.Length; pass++)
        {
            GC.Collect();
            passes[pass] = runPass();
        }

        return new EngineTiming(passes, warmUpPasses, settled);
    }

    /// <summary>The messages a second that <c>halftick bench engine</c> reports.</summary>
    public static async Task<double> RateInOwnProcessAsync(int messages, TimeSpan longestWarmUp, CancellationToken cancellation)
    {
        using var process = Process.Start(
            NodeProcess.Command(["bench", "engine", "--json", "--count", $"{messages}", "--warm-up", $"{longestWarmUp.TotalSeconds}"]))!;
        await using var stopping = cancellation.Register(process.Kill);
        return JsonElement.Parse(await process.StandardOutput.ReadToEndAsync(cancellation)).GetProperty("messagesPerSecond").GetDouble();
    }

    public static EnginePass Pass(Workload workload, CancellationToken cancellation) => Time(workload.Count, market =>
    {
        var (totals, now) = (default(TradeTotals), Timestamp.From(DateTimeOffset.UtcNow));
        for (var block = 0; block < workload.Blocks.Count; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            Play(market, workload.Blocks[block], now.AddMilliseconds(block), ref totals);
        }

        return totals;
    });

    /// <summary>Times the playing of <paramref name="messages"/> messages on a new market.</summary>
    public static EnginePass Time(int messages, Func<Market, TradeTotals> play)
    {
        var market = new Market();
        var allocated = GC.GetAllocatedBytesForCurrentThread();
        var started = Stopwatch.GetTimestamp();
        var totals = play(market);
        var seconds = (double)Math.Max(1, Stopwatch.GetTimestamp() - started) / Stopwatch.Frequency;
        allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
        return new EnginePass(totals, messages / seconds, (double)allocated / messages);
    }

    /// <summary>Adds up the trades among the events, and says how many events there were.</summary>
    public static int Read(EventBuffer events, ref TradeTotals totals)
    {
        for (var index = 0; index < events.Count; index++)
        {
            if (!events.Is<Traded>(index))
                continue;
            ref readonly var trade = ref events.Get<Traded>(index);
            totals = totals.With(trade.Price.Units / WorkloadFile.UnitsPerCent, trade.Quantity.Shares);
        }

        return events.Count;
    }

    public static OrderTerms Terms(WorkloadMessage order) =>
        new(Exchange.Edgx, order.Side, order.Shares, new Price((long)order.Cents * WorkloadFile.UnitsPerCent))
        {
            TimeInForce = order.Operation == Operation.IocOrder ? TimeInForce.Ioc : TimeInForce.Day,
        };

    private static void Play(Market market, WorkloadMessage[] messages, Timestamp now, ref TradeTotals totals)
    {
        foreach (var message in messages)
        {
            var id = new OrderId(message.Id);
            var events = message.Operation == Operation.Cancel
                ? market.Execute(new CancelOrder(id), now)
                : market.Execute(new NewOrder(id, Terms(message)), now);
            Read(events, ref totals);
        }
    }
}
