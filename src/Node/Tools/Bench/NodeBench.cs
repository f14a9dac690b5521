using System.Diagnostics;
using System.Net.Http.Headers;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Text;
using HdrHistogram;

namespace Halftick.Node.Tools.Bench;

/// <summary>Drives durable nodes over loopback HTTP. A command counts when its answer has arrived.</summary>
internal sealed class NodeBench
{
    private const int MemorySamples = 5;
    private const int MostInFlight = 100;
    private const int CrowdBatch = 1_000;
    private static readonly MediaTypeHeaderValue Json = new("application/json");

    private readonly BenchCluster cluster;
    private readonly LoadStream[] streams;
    private long rejected;

    /// <param name="messagesInLap">How much of the standard workload each symbol plays, before it clears its book and starts again.</param>
    public NodeBench(BenchCluster cluster, int symbols, int messagesInLap)
    {
        // Symbols of this run's own, in case the database has others.
        var run = $"B{Random.Shared.Next(0x100):X2}";
        var generator = new WorkloadGenerator(WorkloadGenerator.StandardSeed);
        WorkloadMessage[] messages = [.. generator.Generate(messagesInLap).Messages, .. generator.Clearance()];
        this.cluster = cluster;
        streams = [.. Enumerable.Range(0, symbols).Select(index => new LoadStream(Symbol.Parse($"{run}{index}"), messages))];
    }

    /// <summary>Adds so many orders to each symbol's book, out of the way of the trading.</summary>
    public async Task CrowdAsync(int orders, CancellationToken cancellation)
    {
        for (var index = 0; index < streams.Length; index++)
        {
            for (var left = orders; left > 0; left -= CrowdBatch)
                await SendAsync(index, "commands", streams[index].NextBystanders(Math.Min(left, CrowdBatch)), cancellation);
        }
    }

    /// <param name="rate">Commands a second, or zero for as many as the nodes will take.</param>
    public async Task<LoadReport> RunAsync(long commands, int batch, int rate, CancellationToken cancellation)
    {
        var (batches, latency, answered) = (Math.Max(1, commands / batch), Latency.NewHistogram(), 0L);
        var memory = new long[MemorySamples];
        rejected = 0;
        var started = Stopwatch.GetTimestamp();
        await (rate == 0 ? FlatOutAsync() : await Task.Factory.StartNew(SendSteadily, TaskCreationOptions.LongRunning));
        var achieved = answered * batch / Stopwatch.GetElapsedTime(started).TotalSeconds;
        return new LoadReport((long)achieved, answered * batch, rejected, Latency.Of(latency), memory);

        // Each symbol has one batch in flight at a time, up to a hundred in all.
        Task FlatOutAsync() => Task.WhenAll(Enumerable.Range(0, Math.Min(streams.Length, MostInFlight)).Select(async worker =>
        {
            for (var turn = 0L; turn < batches; turn++)
            {
                if (turn % streams.Length % MostInFlight == worker)
                    await SendBatchAsync(turn, Stopwatch.GetTimestamp());
            }
        }));

        // Open loop: each batch goes at its appointed time whatever became of the last, and its latency counts from that time.
        Task SendSteadily()
        {
            List<Task> sending = [];
            for (var turn = 0L; turn < batches && !cancellation.IsCancellationRequested; turn++)
            {
                var due = started + (long)((double)turn * batch / rate * Stopwatch.Frequency);
                while (Stopwatch.GetTimestamp() < due)
                    Thread.Sleep(1);
                sending.Add(SendBatchAsync(turn, due));
            }

            return Task.WhenAll(sending);
        }

        async Task SendBatchAsync(long turn, long due)
        {
            var index = (int)(turn % streams.Length);
            await SendAsync(index, "commands", streams[index].NextBatch(batch), cancellation);
            latency.RecordValue(Math.Max(1, Stopwatch.GetElapsedTime(due).Ticks));
            var done = Interlocked.Increment(ref answered);
            for (var fifth = (done - 1) * MemorySamples / batches; fifth < done * MemorySamples / batches; fifth++)
                memory[fifth] = cluster.ResidentMegabytes;
        }
    }

    /// <summary>One order at a time, beside the two things that it cannot avoid: a durable write and an HTTP round trip.</summary>
    public async Task<LoneOrderReport> LoneOrderAsync(int orders, CancellationToken cancellation)
    {
        await using var database = cluster.OpenScratchDatabase();
        await database.PrepareAsync(cancellation);
        await using var bare = await database.OpenAsync(cancellation);
        var (table, message) = ($"bench_{streams[0].Symbol}", new string('x', 64));
        await bare.ExecuteAsync($"CREATE TABLE {table} (number BIGINT PRIMARY KEY, message TEXT)", cancellation);

        var (order, write, roundTrip) = (Latency.NewHistogram(), Latency.NewHistogram(), Latency.NewHistogram());
        for (var number = -orders; number < orders; number++)
        {
            var body = System.Text.Encoding.UTF8.GetBytes($$"""{"id":"{{number}}","side":"buy","quantity":100,"price":10}""");
            await TimeAsync(order, () => SendAsync(0, "orders", body, cancellation));
            await TimeAsync(write, () => bare.ExecuteAsync($"INSERT INTO {table} VALUES (@p0, @p1)", cancellation, number, message));
            await TimeAsync(roundTrip, () => cluster.Http.GetByteArrayAsync(new Uri(cluster.Urls[0], "health/live"), cancellation));

            async Task TimeAsync(HistogramBase times, Func<Task> work)
            {
                var started = Stopwatch.GetTimestamp();
                await work();
                if (number >= 0)
                    times.RecordValue(Stopwatch.GetElapsedTime(started).Ticks);
            }
        }

        await bare.ExecuteAsync($"DROP TABLE {table}", cancellation);
        return new LoneOrderReport(Latency.Of(order).Median, Latency.Of(write).Median, Latency.Of(roundTrip).Median);
    }

    public async Task<long> JournalBytesAsync(CancellationToken cancellation)
    {
        await using var database = cluster.OpenDatabase();
        await using var connection = await database.OpenAsync(cancellation);
        return await connection.NumberAsync("SELECT coalesce(sum(length(message)), 0) FROM journal", cancellation);
    }

    /// <summary>Kills the nodes, starts them again, and asks every symbol for its NBBO, once.</summary>
    public async Task<(double Ready, double Recovered)> RestartAsync(CancellationToken cancellation)
    {
        var started = Stopwatch.StartNew();
        await cluster.StartAsync(cancellation);
        var ready = started.Elapsed.TotalSeconds;
        var sixteenAtOnce = new ParallelOptions { MaxDegreeOfParallelism = 16, CancellationToken = cancellation };
        await Parallel.ForEachAsync(streams, sixteenAtOnce, async (stream, token) =>
        {
            using var response = await cluster.Http.GetAsync(new Uri(cluster.Urls[0], $"v1/symbols/{stream.Symbol}/nbbo"), token);
            await ReadAsync(response, token);
        });
        return (Math.Round(ready, 2), Math.Round(started.Elapsed.TotalSeconds, 2));
    }

    private static async Task<byte[]> ReadAsync(HttpResponseMessage response, CancellationToken cancellation) =>
        response.IsSuccessStatusCode
            ? await response.Content.ReadAsByteArrayAsync(cancellation)
            : throw new BadInputException($"The node could not take this load: {await response.Content.ReadAsStringAsync(cancellation)}");

    private async Task SendAsync(int stream, string route, byte[] body, CancellationToken cancellation)
    {
        // Not the node that hosts the symbol, except by chance: a client does not know which that is.
        var url = new Uri(cluster.Urls[Random.Shared.Next(cluster.Urls.Count)], $"v1/symbols/{streams[stream].Symbol}/{route}");
        using var content = new ByteArrayContent(body) { Headers = { ContentType = Json } };
        using var response = await cluster.Http.PostAsync(url, content, cancellation);
        Interlocked.Add(ref rejected, (await ReadAsync(response, cancellation)).AsSpan().Count("\"accepted\":false"u8));
    }
}
