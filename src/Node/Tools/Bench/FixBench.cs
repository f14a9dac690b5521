using System.Diagnostics;
using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Fix;
using HdrHistogram;
using QuickFix;

namespace Halftick.Node.Tools.Bench;

/// <param name="OrdersPerSecond">Acknowledged and filled, with both reports durable.</param>
/// <param name="LatencyMs">From sending an order, or from when it was due, to its acknowledgement.</param>
/// <param name="OrdersPerWrite">Orders over the rows that the session's journal gained.</param>
internal sealed record FixReport(long OrdersPerSecond, long Orders, long Reports, Latency LatencyMs, double OrdersPerWrite = 0);

/// <summary>Times one pipelined session. Every second order takes the one before it, so each gets an acknowledgement and a fill.</summary>
internal sealed class FixBench : IDisposable
{
    /// <summary>Its one port has no rate limit, so that the figure is the node's and not the setting's.</summary>
    public const string Ports = """{"ports": [{"senderCompId": "BENCH", "venues": ["EDGX"], "rateLimit": 0}]}""";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly FixClient client;
    private readonly string[] symbols;
    private readonly SemaphoreSlim room;
    private readonly long[] sentAt;
    private LongConcurrentHistogram latencies = Latency.NewHistogram();
    private long sent, acknowledged, filled;
    private volatile string? refusal;

    public FixBench(HostPort node, int symbolCount, int inFlight)
    {
        // A PostgreSQL database may hold the books of an earlier run.
        var run = Random.Shared.GetString("ABCDEFGHIJKLMNOPQRSTUVWXYZ", 4);
        symbols = [.. Enumerable.Range(0, symbolCount).Select(number => $"{run}{number}")];
        (room, sentAt) = (new SemaphoreSlim(inFlight), new long[1 << 20]);
        client = new FixClient(Session, [node], Receive, heartbeatSeconds: 30, mayResend: false);
    }

    public static SessionName Session => new("BENCH", Exchange.Edgx);

    /// <summary>Blocks until the orders, an even number of them, are all filled.</summary>
    /// <param name="perSecond">Zero for as fast as they go.</param>
    public FixReport Run(int orders, int perSecond, CancellationToken cancellation)
    {
        WaitUntil(() => client.Logons > 0, cancellation);
        latencies = Latency.NewHistogram();
        var started = Stopwatch.GetTimestamp();
        for (var index = 0L; index < orders; index++, sent++)
        {
            var due = perSecond == 0 ? 0 : started + (index * Stopwatch.Frequency / perSecond);
            while (Stopwatch.GetTimestamp() < due)
                Thread.Sleep(1);
            if (!room.Wait(Patience, cancellation) || refusal is not null)
                throw Failed();
            sentAt[sent % sentAt.Length] = perSecond == 0 ? Stopwatch.GetTimestamp() : due;
            client.Send(FixClient.Request(MsgType.NewOrder, $"{sent}")
                .With(Tag.Symbol, symbols[sent / 2 % symbols.Length]).With(Tag.Side, sent % 2 == 0 ? "1" : "2")
                .With(Tag.OrderQty, "100").With(Tag.OrdType, "2").With(Tag.Price, "10.00"));
        }

        WaitUntil(() => Volatile.Read(ref filled) == sent && Volatile.Read(ref acknowledged) == sent, cancellation);
        return new FixReport((long)(orders / Stopwatch.GetElapsedTime(started).TotalSeconds), orders, 2L * orders, Latency.Of(latencies));
    }

    public void Dispose()
    {
        client.Dispose();
        room.Dispose();
    }

    private void Receive(Message report)
    {
        switch (report.Find(Tag.ExecType))
        {
            case Status.New:
                latencies.RecordValue(Stopwatch.GetElapsedTime(sentAt[(long)report.GetULong(Tag.ClOrdId) % sentAt.Length]).Ticks);
                Interlocked.Increment(ref acknowledged);
                room.Release();
                break;
            case Status.Filled:
                Interlocked.Increment(ref filled);
                break;
            default:
                refusal = report.Find(Tag.Text) ?? "it sent a report that is neither an acknowledgement nor a fill";
                room.Release();
                break;
        }
    }

    private void WaitUntil(Func<bool> condition, CancellationToken cancellation)
    {
        for (var started = Stopwatch.GetTimestamp(); !condition(); Thread.Sleep(1))
        {
            cancellation.ThrowIfCancellationRequested();
            if (refusal is not null || Stopwatch.GetElapsedTime(started) > Patience)
                throw Failed();
        }
    }

    private BadInputException Failed() => new($"The benchmark's node failed: {refusal ?? "it stopped answering"}");
}
