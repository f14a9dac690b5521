using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Formats.Binary;

namespace Halftick.Node.Tools.Chaos;

/// <summary>An event that a subscriber received, in little space.</summary>
/// <param name="Digest">A checksum of all its fields.</param>
/// <param name="Fill">For a trade.</param>
internal readonly record struct SeenEvent(long Number, uint Digest, SeenFill? Fill)
{
    public static SeenEvent Of(EventView view) => new(
        view.Number,
        Checksum.Of(JsonSerializer.SerializeToUtf8Bytes(view, ApiJson.Default.EventView)),
        view.Event == EventKind.Trade ? new SeenFill(view.Taker, view.Maker, view.Quantity, view.Price, view.Time) : null);
}

/// <summary>A trade, whatever its number.</summary>
internal sealed record SeenFill(string? Taker, string? Maker, int? Quantity, decimal? Price, DateTimeOffset Time)
{
    public override string ToString() => $"the fill of {Quantity} at {Price} between {Taker} and {Maker}";
}

/// <summary>Everything that clients have sent to one symbol and seen of it. Any thread may add to it and read it.</summary>
internal sealed class History(Symbol symbol)
{
    private readonly Lock gate = new();
    private readonly List<Call> calls = [];
    private readonly List<SeenEvent> events = [];
    private readonly List<(DateTimeOffset Time, string? Node)> starts = [];

    public Symbol Symbol => symbol;

    /// <summary>The latest event that the subscriber received.</summary>
    public EventView? Latest { get; private set; }

    /// <summary>The middle of the latest quote sent.</summary>
    public decimal? LatestPrice
    {
        get
        {
            lock (gate)
            {
                var quote = (QuoteCommand?)calls.FindLast(call => call.Command is QuoteCommand)?.Command;
                return (quote?.Bid + quote?.Offer) is { } sum ? decimal.Round(sum / 2, 2) : null;
            }
        }
    }

    public IReadOnlyList<SeenEvent> Events => Copy(events);

    /// <summary>When and where each copy of the symbol took over.</summary>
    public IReadOnlyList<(DateTimeOffset Time, string? Node)> Starts => Copy(starts);

    public Call Add(Call call)
    {
        lock (gate)
            calls.Add(call);
        return call;
    }

    public void Add(EventView view)
    {
        var seen = SeenEvent.Of(view);
        lock (gate)
        {
            events.Add(seen);
            if (view.Event == EventKind.Started)
                starts.Add((view.Time, view.Detail));
            Latest = view;
        }
    }

    public IReadOnlyList<Call> SentSince(double time)
    {
        lock (gate)
            return calls[(calls.FindLastIndex(call => call.SentAt < time) + 1)..];
    }

    /// <summary>The stretches in which a command sent since <paramref name="time"/> was waiting and none was answered.</summary>
    public IEnumerable<(double From, double To)> Silences(double time, double now)
    {
        var latestFirst = SentSince(time).Where(call => !call.IsProbe || call.AnsweredAt is not null)
            .Select(call => (call.SentAt, AnsweredAt: call.AnsweredAt ?? now)).OrderByDescending(call => call.AnsweredAt).ToList();
        var waitingSince = double.MaxValue;
        for (var index = 0; index < latestFirst.Count; index++)
        {
            waitingSince = Math.Min(waitingSince, latestFirst[index].SentAt);
            var previous = index + 1 < latestFirst.Count ? latestFirst[index + 1].AnsweredAt : time;
            yield return (Math.Max(waitingSince, previous), latestFirst[index].AnsweredAt);
        }
    }

    private List<T> Copy<T>(List<T> list)
    {
        lock (gate)
            return [.. list];
    }
}
