using Halftick.Node.Api;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>Reads a scenario file one statement at a time.</summary>
internal sealed class ScenarioParser(TextFile file)
{
    private const string DefaultVenue = "EDGX";
    private const int MostVenuesKept = 1_000;

    private static readonly string[] Keywords =
    [
        "expect", "quote", "dark", "cancel", "replace", "scenario", "symbol", "venue", "routing", "halt", "resume", "close", "outage",
        "restore", "hold", "release", "latency",
    ];

    private readonly HashSet<string> quoted = [];
    private string venue = DefaultVenue;
    private bool hasOrderCalledRejected;

    /// <summary>Null at the end of the file.</summary>
    public Statement? Next()
    {
        while (file.ReadLine() is { } written)
        {
            var text = (written.IndexOf('#') is >= 0 and var comment ? written[..comment] : written).Trim();
            if (text is "")
                continue;

            var line = new LineReader(file, text, quoted);
            var statement = Read(line);
            (statement.Line, statement.Text) = (file.LineNumber, text);
            return statement;
        }

        return null;
    }

    private Statement Read(LineReader line)
    {
        var first = line.Word("a statement");
        if (line.Skip(':'))
            return first.Equals("scenario", StringComparison.OrdinalIgnoreCase) && !IsSide(line.Peek()) ? Start(line) : Order(first, line);

        return first.ToLowerInvariant() switch
        {
            "scenario" => Start(line),
            "expect" => new ExpectationParser(line, venue, hasOrderCalledRejected).Read(),
            "symbol" => UseSymbol(line),
            "venue" => UseVenue(line),
            "routing" => Routing(line),
            "latency" => new SetUp(Vocabularies.Latency.Apply(new LatencyCommand(line.KnownVenue()), line)),
            var keyword => Command(keyword, line) ?? throw NotAStatement(first, line),
        };
    }

    private ScenarioStart Start(LineReader line)
    {
        (venue, hasOrderCalledRejected) = (DefaultVenue, false);
        quoted.Clear();
        return new ScenarioStart(line.Rest.Replace('\t', ' '));
    }

    private static SetUp UseSymbol(LineReader line)
    {
        var name = line.Word("a symbol");
        if (!Symbol.TryParse(name, out var symbol))
            throw line.Error($"{Words.Quoted(name)} is not a symbol. Use 1 to 8 of A-Z, 0-9 and '.'.");
        return new SetUp(line.AtEnd ? null : Vocabularies.Symbol.Apply(new SymbolCommand(), line), symbol);
    }

    private SetUp UseVenue(LineReader line)
    {
        venue = line.KnownVenue();
        return new SetUp(line.AtEnd ? null : Vocabularies.Venue.Apply(new VenueCommand(venue), line));
    }

    private static SetUp Routing(LineReader line) => new(Vocabularies.Routing.Apply(new RoutingCommand(line.Venue()), line));

    private CommandStatement Order(string id, LineReader line)
    {
        hasOrderCalledRejected |= id.Equals("rejected", StringComparison.OrdinalIgnoreCase);
        var (side, quantity, hasPrice) = (line.OneOf<Side>("a side"), line.Whole(), line.Skip('@'));
        if (!hasPrice && (line.Peek() is [>= '0' and <= '9' or '$', ..] || line.Skip("at")))
            throw line.Error("a price comes after '@', as in 'buy 100 @ 10.05'.");

        var isMarket = hasPrice && line.Peek() is [var initial, ..] && char.IsAsciiLetter(initial);
        if (isMarket)
            line.OneOf("a price", "market");
        var order = Vocabularies.Order.Apply(
            new OrderCommand
            {
                Id = line.Checked(id),
                Venue = venue,
                Side = side,
                Quantity = quantity,
                Price = hasPrice && !isMarket ? line.Dollars() : null,
                Market = isMarket ? true : null,
            },
            line);

        // A stop order has a price of its own, and is the market's to turn down.
        return hasPrice || order.Peg is not null || order.Stop is not null
            ? new CommandStatement(order)
            : throw line.Error("the order has no price. Add '@ PRICE', '@ market' or a peg.");
    }

    private CommandStatement? Command(string keyword, LineReader line)
    {
        ApiCommand? command = keyword switch
        {
            "quote" => Quote(Introduced(line.Venue()), line.Quote()),
            "dark" => Dark(Introduced(line.Venue()), line),
            "cancel" => new CancelCommand(line.Id()),
            "replace" => new ReplaceCommand(line.Id(), line.Whole(), line.Skip('@') ? line.Dollars() : null, Show(line)),
            "halt" => new HaltCommand(),
            "resume" => new ResumeCommand(),
            "close" => new CloseCommand(),
            "outage" => new OutageCommand(line.KnownVenue()),
            "restore" => new RestoreCommand(line.KnownVenue()),
            "hold" => new HoldCommand(line.AtEnd ? null : line.KnownVenue()),
            "release" => new ReleaseCommand(line.AtEnd ? null : line.KnownVenue()),
            _ => null,
        };
        if (command is null)
            return null;
        line.End();
        return new CommandStatement(command);
    }

    private string Introduced(string name)
    {
        if (quoted.Count < MostVenuesKept && Venue.Parse(name).Exchange is null)
            quoted.Add(name);
        return name;
    }

    private static DarkCommand Dark(string venue, LineReader line)
    {
        var dark = new DarkCommand(venue);
        while (!line.AtEnd && (dark.Buy is null || dark.Sell is null))
        {
            string[] sides = dark.Buy is not null ? ["sell"] : dark.Sell is not null ? ["buy"] : ["buy", "sell"];
            dark = line.OneOf("a side", sides) is "buy" ? dark with { Buy = line.Whole() } : dark with { Sell = line.Whole() };
        }

        return dark;
    }

    private static long? Show(LineReader line)
    {
        if (!line.Skip("show"))
            return null;
        line.Require('=', "the shares to display");
        return line.Whole();
    }

    private static QuoteCommand Quote(string venue, (QuotedSide Bid, QuotedSide Offer) quote) =>
        new(venue, quote.Bid.Price, quote.Offer.Price, quote.Bid.Size, quote.Offer.Size);

    private static bool IsSide(string word) => Words.TryParse(word, out Side _);

    private static BadInputException NotAStatement(string first, LineReader line) => line.Error(
        IsSide(first) ? $"an order starts with an id and a colon, as in 'A: {first.ToLowerInvariant()} 100 @ 10.05'."
        : IsSide(line.Peek()) ? $"an order's id is followed by a colon. Did you mean {Words.Quoted(first + ":")}?"
        : $"{Words.Quoted(first)} is not a statement. {Words.Suggest(first, Keywords)}");
}
