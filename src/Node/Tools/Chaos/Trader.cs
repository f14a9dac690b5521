using Halftick.Node.Api;
using Halftick.Node.Tools.Flow;

namespace Halftick.Node.Tools.Chaos;

/// <summary>Plays one symbol's flow at a steady rate, and writes each command into its history.</summary>
/// <param name="send">Returns when the call has an answer, or for a probe when its one attempt is over.</param>
internal sealed class Trader(History history, OrderFlow flow, RunClock clock, Func<Call, Task> send)
{
    /// <summary>How often a silent symbol is sent a fresh order, so that no time-out of ours adds to a recovery time.</summary>
    private const double ProbeSeconds = 0.1;

    /// <summary>A command that is this late, because too many are waiting for answers, is not made up for.</summary>
    private const double LatestSeconds = 0.1;

    private long requests;
    private long answered;
    private long acknowledged;
    private double lastHeard;

    public long Answered => Volatile.Read(ref answered);

    public long Acknowledged => Volatile.Read(ref acknowledged);

    public async Task OpenAsync()
    {
        foreach (var command in flow.Opening())
            await SendAsync(command);
    }

    // Every other order relies on its id alone, so that both ways of making a retry safe are put to the test.
    public Task SendAsync(ApiCommand command)
    {
        var number = Interlocked.Increment(ref requests);
        return SendAsync(new Call(command, command is OrderCommand && number % 2 == 0 ? null : $"R{number}", clock.Now));
    }

    /// <summary>Trades until told to stop, and then waits for the answers that are due.</summary>
    public async Task TradeAsync(double perSecond, CancellationToken stop)
    {
        var mostWaiting = Math.Clamp(perSecond / 4, 8, 64);
        List<(double SentAt, Task Sending)> waiting = [];
        List<Task> probes = [];
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(Math.Clamp(1 / perSecond, 0.005, ProbeSeconds / 4)));
        var (due, lastProbe) = (clock.Now, 0.0);
        for (; !stop.IsCancellationRequested; await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            var now = clock.Now;
            waiting.RemoveAll(call => call.Sending.IsCompletedSuccessfully);
            probes.RemoveAll(probe => probe.IsCompletedSuccessfully);
            var silentSince = waiting is [var oldest, ..] ? Math.Max(oldest.SentAt, Volatile.Read(ref lastHeard)) : now;
            if (now - Math.Max(silentSince, lastProbe) >= ProbeSeconds)
            {
                probes.Add(ProbeAsync());
                lastProbe = now;
            }

            for (due = Math.Max(due, now - LatestSeconds); due <= now && waiting.Count < mostWaiting; due += 1 / perSecond)
                waiting.Add((now, SendAsync(flow.Next())));
        }

        await Task.WhenAll([.. probes, .. waiting.Select(call => call.Sending)]);
    }

    // It is journaled like any order, and priced so that it never trades.
    private Task ProbeAsync()
    {
        var id = $"P{Interlocked.Increment(ref requests)}";
        var order = new OrderCommand { Id = id, Side = Side.Buy, Quantity = 1, Price = 1, Ioc = true };
        return SendAsync(new Call(order, key: null, clock.Now) { IsProbe = true });
    }

    private async Task SendAsync(Call call)
    {
        await send(history.Add(call));
        if (call.AnsweredAt is not { } at)
            return;
        Volatile.Write(ref lastHeard, at);
        Interlocked.Increment(ref answered);
        if (call.AcknowledgedAt is not null)
            Interlocked.Increment(ref acknowledged);
    }
}
