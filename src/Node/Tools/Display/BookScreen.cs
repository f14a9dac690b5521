using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Spectre.Console;

namespace Halftick.Node.Tools.Display;

/// <summary>A symbol's books as text or as JSON, once or whenever they change.</summary>
internal sealed class BookScreen(IMarketClient market, Symbol symbol, bool hidden, int depth, bool json)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    /// <summary>Is asked for each frame, since a window can be resized.</summary>
    public Func<Window> Room { get; init; } = () => default;

    public async Task ShowAsync(TextWriter output, CancellationToken cancellation) => await output.WriteLineAsync(
        await FrameAsync(cancellation)
        ?? throw new BadInputException($"The node has no symbol {symbol}: check the name, or send it an order first."));

    /// <summary>Prints each new state below the last, until cancelled.</summary>
    public Task WatchAsync(TextWriter output, TextWriter progress, CancellationToken cancellation) => FollowAsync(
        frame => (frame is null ? progress : output).WriteLine(frame is null ? Waiting : json ? frame : frame + Environment.NewLine),
        cancellation);

    /// <summary>Redraws in place, until cancelled.</summary>
    public Task WatchAsync(IAnsiConsole console, CancellationToken cancellation) => console.Live(Text.Empty)
        .Cropping(VerticalOverflowCropping.Bottom)
        .StartAsync(live => FollowAsync(frame => live.UpdateTarget(new Text(frame ?? Waiting)), cancellation));

    private string Waiting => $"Waiting for the first command in {symbol}.";

    private async Task FollowAsync(Action<string?> draw, CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(Interval);
        var shown = "";
        do
        {
            var frame = await FrameAsync(cancellation);
            if (frame != shown)
                draw(shown = frame);
        }
        while (await timer.WaitForNextTickAsync(cancellation));
    }

    private async Task<string?> FrameAsync(CancellationToken cancellation) =>
        await MarketPicture.TakeAsync(market, symbol, hidden, depth, cancellation) is not { } picture ? null
        : json ? picture.ToJson()
        : string.Join(Environment.NewLine, picture.ToLines(depth, Room()));
}
