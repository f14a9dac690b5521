using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Display;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>A statement that has been carried out, what it caused, and how much of that <c>expect</c> lines have claimed.</summary>
internal sealed class Step(Statement statement, ScenarioSymbol symbol, CommandResult result)
{
    private List<Queue<EventView>>? tradesByVenue;
    private List<EventView>? unclaimedChildren;
    private int rejectionsClaimed;

    public Statement Statement => statement;

    public ScenarioSymbol Symbol => symbol;

    public CommandResult Result => result;

    public IReadOnlyList<EventView> Events => result.Events ?? [];

    public IEnumerable<EventView> Trades => Events.Where(fact => fact.Event == EventKind.Trade);

    public IEnumerable<EventView> UnclaimedTrades => tradesByVenue?.SelectMany(trades => trades).OrderBy(trade => trade.Number) ?? Trades;

    public IEnumerable<EventView> Children => Events.Where(fact => fact.Event == EventKind.ChildSent);

    public IEnumerable<EventView> UnclaimedChildren => unclaimedChildren ?? Children;

    public string? UnclaimedRejection => Rejections.ElementAtOrDefault(rejectionsClaimed).Text;

    // The command's own; or, of a release, those of the requests that it landed.
    private IEnumerable<(string? Reason, string? Text)> Rejections => result.Accepted
        ? Events.Where(fact => fact is { Event: EventKind.Rejected, Lands: not null })
            .Select(fact => (fact.Reason, (string?)EventLine.Of(fact)))
        : [(result.Reason?.Word(), $"rejected {result.Reason?.Word()}: {result.Detail}")];

    /// <summary>Rejections are claimed in order, and a command's own any number of times. It gives nothing if there is none.</summary>
    public (string? Reason, string? Text) ClaimRejection()
    {
        var claimed = Rejections.ElementAtOrDefault(result.Accepted ? rejectionsClaimed : 0);
        rejectionsClaimed++;
        return claimed;
    }

    /// <summary>Trades are claimed in order for each venue, and in any order between venues.</summary>
    public bool ClaimTrade(Func<EventView, bool> matches)
    {
        tradesByVenue ??= [.. Trades.GroupBy(trade => trade.Venue, (_, trades) => new Queue<EventView>(trades))];
        return tradesByVenue.Find(trades => trades.TryPeek(out var next) && matches(next))?.Dequeue() is not null;
    }

    public bool ClaimChild(Predicate<EventView> matches) =>
        (unclaimedChildren ??= [.. Children]).Find(matches) is { } child && unclaimedChildren.Remove(child);
}
