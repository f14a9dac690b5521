using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Display;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>One symbol of a scenario, on the market where it is played. All that comes back uses the scenario's own names.</summary>
/// <param name="listed">What the market calls it.</param>
internal sealed class ScenarioSymbol(IMarketClient market, Symbol own, Symbol listed, bool explain, CancellationToken cancellation)
{
    private const int LadderDepth = 20;

    private readonly OrderIds ids = new();

    public string Name { get; } = own.ToString();

    public async ValueTask<List<Step>> SendAsync(IReadOnlyList<(Statement Statement, ApiCommand Command)> statements)
    {
        List<ApiCommand> commands = [.. statements.Select(each => Respelt(each.Command))];
        var batch = new CommandBatch(commands) { Events = true, Explain = explain, WaitForDelays = true };
        var results = (await market.SendAsync(listed, batch, cancellation)).Results;
        var steps = new List<Step>(statements.Count);
        for (var index = 0; index < statements.Count; index++)
            steps.Add(new Step(statements[index].Statement, this, Follow(commands[index], results[index])));
        return steps;
    }

    public ValueTask<OrderView?> OrderAsync(string id) => market.OrderAsync(listed, ids.Spelling(id), cancellation);

    public ValueTask<NbboView?> NbboAsync() => market.NbboAsync(listed, cancellation);

    public ValueTask<BookView?> TopOfBookAsync(Venue venue) => market.BookAsync(listed, venue, hidden: false, depth: 1, cancellation);

    /// <summary>The NBBO and the ladders, hidden orders included.</summary>
    public ValueTask<MarketPicture?> PictureAsync(int depth) => MarketPicture.TakeAsync(market, listed, hidden: true, depth, cancellation);

    public async ValueTask<IReadOnlyList<string>> DrawAsync() =>
        await PictureAsync(LadderDepth) is { } picture
            ? [.. (picture with { Nbbo = picture.Nbbo with { Symbol = Name } }).ToLines()]
            : [$"{Name} has no orders and no quotes."];

    private ApiCommand Respelt(ApiCommand command) => command switch
    {
        OrderCommand order when ids.Introduce(order.Id) is var id && id != order.Id => order with { Id = id },
        CancelCommand cancel => cancel with { Id = ids.Spelling(cancel.Id) },
        ReplaceCommand replace => replace with { Id = ids.Spelling(replace.Id) },
        _ => command,
    };

    private CommandResult Follow(ApiCommand command, CommandResult result)
    {
        // A node's timer writes these while a request is in flight. They are no part of the story.
        if (result.Events?.Any(IsFeedsTimer) == true)
            result = result with { Events = [.. result.Events.Where(fact => !IsFeedsTimer(fact))] };

        var events = result.Events ?? [];
        for (var index = 0; index < events.Count; index++)
            ids.Follow(events[index]);
        if (!result.Accepted && command is OrderCommand order)
            ids.Rejected(order.Id);

        return !result.Accepted && events is [] ? result with { Events = [Refusal(command, result)] }
            : listed == own ? result
            : result with { Events = [.. events.Select(Renamed)] };

        static bool IsFeedsTimer(EventView fact) => fact.Event == EventKind.FeedReleased;
    }

    private EventView Renamed(EventView fact) =>
        fact with { Symbol = Name, Explanation = fact.Explanation?.Replace(listed.ToString(), Name, StringComparison.Ordinal) };

    // A command with a fifth decimal, say, is turned down before it reaches the journal. To a scenario it is a rejection like any other.
    private EventView Refusal(ApiCommand command, CommandResult result) => new()
    {
        Event = EventKind.Rejected,
        Symbol = Name,
        Order = command switch { OrderCommand order => order.Id, ReplaceCommand replace => replace.Id, _ => null },
        Reason = result.Reason?.Word(),
        Detail = result.Detail,
        Number = 0,
        CommandNumber = 0,
        Time = default,
    };
}
