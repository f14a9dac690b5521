using System.Threading.Channels;
using Halftick.Node.Api;

namespace Halftick.Node.Tools.Replay;

/// <summary>Plays a file's steps into a market, in batches and in order. Each replay needs a new one.</summary>
/// <param name="speed">A multiple of real time; null plays as fast as the market answers.</param>
internal sealed class Replayer(IMarketClient market, double? speed, TimeProvider clock, Exchange exchange = Exchange.Edgx)
{
    public const int MostInBatch = 1_000;

    private const int MostSymbolsAtOnce = 16;

    private (TimeSpan TapeTime, long Timestamp)? start;

    public ReplayReport Report { get; } = new();

    /// <summary>If the steps end in an error, those before it are played first.</summary>
    /// <param name="onProgress">Called after each batch.</param>
    public async Task PlayAsync(IEnumerable<ReplayStep> steps, Action onProgress, CancellationToken cancellation)
    {
        // The file is read on a thread of its own, so that a pipe with nothing to give holds up neither a part batch nor Ctrl-C.
        var ahead = Channel.CreateBounded<ReplayStep>(new BoundedChannelOptions(2 * MostInBatch) { SingleReader = true });
        _ = Task.Run(() => ReadAsync(steps, ahead.Writer), CancellationToken.None);
        var commands = new TapeCommands(exchange, Report);
        var orders = new TapeOrders(commands);
        try
        {
            while (await ahead.Reader.WaitToReadAsync(cancellation))
            {
                while (commands.Count < MostInBatch && ahead.Reader.TryPeek(out var step) && Wait(step) <= TimeSpan.Zero)
                {
                    ahead.Reader.TryRead(out _);
                    Play(step, orders, commands);
                }

                // An answer can call for more commands, but theirs cannot.
                while (commands.Count > 0)
                    await SendAsync(commands.TakeAll(), cancellation);
                onProgress();
                if (ahead.Reader.TryPeek(out var next) && Wait(next) is { Ticks: > 0 } wait)
                    await Task.Delay(wait, clock, cancellation);
            }
        }
        finally
        {
            ahead.Writer.TryComplete();
        }

        // Nobody waits for a message that is skipped, such as another symbol's.
        TimeSpan Wait(ReplayStep step) =>
            speed is null || (step.Command is null && !orders.CanPlay(step)) ? TimeSpan.Zero : TimeUntil(step);
    }

    private void Play(ReplayStep step, TapeOrders orders, TapeCommands commands)
    {
        var isOrder = orders.CanPlay(step);
        Report.CountMessage(step, isPlayed: isOrder || step.Command is not null);
        commands.Start(step);
        if (isOrder)
            orders.Play(step);
        else if (step.Command is { } quote)
            commands.Send(step.Symbol, quote);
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
        var (tapeTime, timestamp) = start ??= (step.Time, clock.GetTimestamp());
        var milliseconds = ((step.Time - tapeTime).TotalMilliseconds / speed!.Value) - clock.GetElapsedTime(timestamp).TotalMilliseconds;
        return TimeSpan.FromMilliseconds(Math.Clamp(Math.Ceiling(milliseconds), 0, TimeSpan.MillisecondsPerMinute));
    }

    // Symbols do not wait for each other's writes. A symbol's own batches go one after another.
    private async Task SendAsync(List<TapeCommand> commands, CancellationToken cancellation)
    {
        foreach (var symbols in commands.GroupBy(command => command.Symbol).Chunk(MostSymbolsAtOnce))
        {
            var answers = await Task.WhenAll(symbols.Select(symbol => SendAsync(symbol.Key, symbol, cancellation)));
            foreach (var (sent, result) in answers.SelectMany(answer => answer))
            {
                var trades = (result.Events ?? []).Where(happened => happened.Event == EventKind.Trade).ToList();
                Report.CountResult(sent, result, trades);
                if (sent.Execution is { } tape)
                    TapeOrders.Learn(tape, trades);
            }
        }
    }

    private async Task<List<(TapeCommand, CommandResult)>> SendAsync(
        Symbol symbol, IEnumerable<TapeCommand> commands, CancellationToken cancellation)
    {
        List<(TapeCommand, CommandResult)> answers = [];
        foreach (var batch in commands.Chunk(MostInBatch))
        {
            var request = new CommandBatch([.. batch.Select(sent => sent.Command)]) { Events = true };
            answers.AddRange(batch.Zip((await market.SendAsync(symbol, request, cancellation)).Results));
        }

        return answers;
    }
}
