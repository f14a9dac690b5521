using System.Threading.Channels;
using Halftick.Node.Api;

namespace Halftick.Node.Tools.Replay;

/// <summary>Plays a file's steps into a market, in batches and in order. Each replay needs a new one.</summary>
/// <param name="speed">A multiple of real time; null plays as fast as the market answers.</param>
internal sealed class Replayer(IMarketClient market, double? speed, TimeProvider clock)
{
    public const int MostInBatch = 1_000;

    private readonly List<ReplayStep> batch = [];
    private (TimeSpan TapeTime, long Timestamp)? start;

    public ReplayReport Report { get; } = new();

    /// <summary>If the steps end in an error, those before it are played first.</summary>
    /// <param name="onProgress">Called after each batch.</param>
    public async Task PlayAsync(IEnumerable<ReplayStep> steps, Action onProgress, CancellationToken cancellation)
    {
        // The file is read on a thread of its own, so that a pipe with nothing to give holds up neither a part batch nor Ctrl-C.
        var ahead = Channel.CreateBounded<ReplayStep>(new BoundedChannelOptions(2 * MostInBatch) { SingleReader = true });
        _ = Task.Run(() => ReadAsync(steps, ahead.Writer), CancellationToken.None);
        try
        {
            while (await ahead.Reader.WaitToReadAsync(cancellation))
            {
                while (batch.Count < MostInBatch && ahead.Reader.TryPeek(out var step) && TimeUntil(step) <= TimeSpan.Zero)
                {
                    ahead.Reader.TryRead(out _);
                    Report.CountMessage(step);
                    if (step.Command is not null)
                        batch.Add(step);
                }

                await SendAsync(cancellation);
                onProgress();
                if (ahead.Reader.TryPeek(out var next) && TimeUntil(next) is { Ticks: > 0 } wait)
                    await Task.Delay(wait, clock, cancellation);
            }
        }
        finally
        {
            ahead.Writer.TryComplete();
        }
    }

    private static async Task ReadAsync(IEnumerable<ReplayStep> steps, ChannelWriter<ReplayStep> ahead)
    {
        try
        {
            foreach (var step in steps)
                await ahead.WriteAsync(step);
            ahead.TryComplete();
        }
        catch (Exception error)
        {
            ahead.TryComplete(error);
        }
    }

    // Every step is timed from the first, so lateness does not add up. Timers count whole milliseconds, and not for ever.
    private TimeSpan TimeUntil(ReplayStep step)
    {
        if (speed is null)
            return TimeSpan.Zero;
        var (tapeTime, timestamp) = start ??= (step.Time, clock.GetTimestamp());
        var milliseconds = ((step.Time - tapeTime).TotalMilliseconds / speed.Value) - clock.GetElapsedTime(timestamp).TotalMilliseconds;
        return TimeSpan.FromMilliseconds(Math.Clamp(Math.Ceiling(milliseconds), 0, TimeSpan.MillisecondsPerMinute));
    }

    private async Task SendAsync(CancellationToken cancellation)
    {
        foreach (var steps in batch.GroupBy(step => step.Symbol))
        {
            var commands = new CommandBatch([.. steps.Select(step => step.Command!)]) { Events = true };
            var answer = await market.SendAsync(steps.Key, commands, cancellation);
            foreach (var (step, result) in steps.Zip(answer.Results))
                Report.CountResult(step, result);
        }

        batch.Clear();
    }
}
