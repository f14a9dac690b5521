using Halftick.Node.Api;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>A statement that has been carried out, what it caused, and how much of that <c>expect</c> lines have claimed.</summary>
internal sealed class Step(Statement statement, ScenarioSymbol symbol, CommandResult result)
{
    private List<Queue<EventView>>? tradesByVenue;
    private List<EventView>? unclaimedChildren;
    private bool isRejectionClaimed;

    public Statement Statement => statement;

    public ScenarioSymbol Symbol => symbol;

    public CommandResult Result => result;

    public IReadOnlyList<EventView> Events => result.Events ?? [];

    public IEnumerable<EventView> Trades => Events.Where(fact => fact.Event == EventKind.Trade);

    public IEnumerable<EventView> UnclaimedTrades => tradesByVenue?.SelectMany(trades => trades).OrderBy(trade => trade.Number) ?? Trades;

    public IEnumerable<EventView> Children => Events.Where(fact => fact.Event == EventKind.ChildSent);

    public IEnumerable<EventView> UnclaimedChildren => unclaimedChildren ?? Children;

    public string? Rejection => result.Accepted ? null : $"rejected {result.Reason?.Word()}: {result.Detail}";

    public string? UnclaimedRejection => isRejectionClaimed ? null : Rejection;

    public void ClaimRejection() => isRejectionClaimed = true;

    /// <summary>Trades are claimed in order for each venue, and in any order between venues.</summary>
    public bool ClaimTrade(Func<EventView, bool> matches)
    {
        tradesByVenue ??= [.. Trades.GroupBy(trade => trade.Venue, (_, trades) => new Queue<EventView>(trades))];
        return tradesByVenue.Find(trades => trades.TryPeek(out var next) && matches(next))?.Dequeue() is not null;
    }

    public bool ClaimChild(Predicate<EventView> matches) =>
        (unclaimedChildren ??= [.. Children]).Find(matches) is { } child && unclaimedChildren.Remove(child);
}
