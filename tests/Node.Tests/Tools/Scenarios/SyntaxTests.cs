using System.Text;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Scenarios;

namespace Halftick.Node.Tests.Tools.Scenarios;

public class SyntaxTests
{
    private static readonly OrderCommand Plain = new() { Id = "A", Venue = "EDGX", Side = Side.Buy, Quantity = 1000, Price = 1000.5m };

    [Theory]
    [InlineData("A: buy 1000 @ 1000.5")]
    [InlineData("A:BUY 1,000@$1,000.50")]
    [InlineData("\t A : Buy\t1000 @ $ 1000.500000 ON edgx # a comment")]
    [InlineData("A:\u00A0buy +1000 @ 1,000.50")]
    public void Case_spacing_and_number_styles_do_not_matter(string line) => Assert.Equal(Plain, Command(line));

    [Theory]
    [InlineData("$1,000", "1000")]
    [InlineData("1,000,000", "1000000")]
    [InlineData(".5", "0.5")]
    [InlineData("-$0.01", "-0.01")]
    [InlineData("$-0.01", "-0.01")]
    [InlineData("\u22120.01", "-0.01")]
    [InlineData("10.0000000000000000000001", "10.0000000000000000000001")]
    public void A_price_is_read_exactly(string written, string value) =>
        Assert.Equal(value, $"{((OrderCommand)Command($"A: buy 1 @ {written}")).Price}");

    [Fact]
    public void Every_instruction_reaches_its_field() => Assert.Equal(
        Plain with
        {
            Venue = "BYX",
            Ioc = true,
            Fok = true,
            Hidden = true,
            PostOnly = true,
            Iso = true,
            Show = 200,
            Min = 300,
            MinEach = true,
            Peg = Peg.MidInside,
            Offset = -0.02m,
            NoLock = true,
            Slide = Slide.LockOnly,
            Multiple = true,
            Rpi = true,
            Retail = 2,
            RetailPriority = true,
            NoRetailMark = true,
            Capacity = Capacity.RisklessPrincipal,
            Attribution = Attribution.Firm,
            User = "ann",
            Stp = SelfTradePrevention.Decrement,
            Route = "to:NYSE",
            Stop = 9,
            Discretion = 8,
            Auction = true,
            NonDisplayedSwap = true,
            SuperAggressive = true,
        },
        Command("A: buy 1000 @ 1000.5 ioc fok hidden post-only iso on byx show=200 min = 300 min-each PEG=Mid-Inside offset=-0.02 no-lock "
            + "slide=lock-only multiple rpi retail=2 retail-priority no-retail-mark capacity=riskless-principal attribution=firm user=Ann "
            + "stp=decrement route = to : nyse stop=9 discretion=8 auction non-displayed-swap super-aggressive"));

    [Theory]
    [InlineData("quote nyse 10.00x10.05", "10.00 10.05  ")]
    [InlineData("quote NYSE 1,500@10.00X300@$10.05", "10.00 10.05 1500 300")]
    [InlineData("quote NYSE -x10.05", " 10.05  ")]
    [InlineData("quote NYSE 500 @ 10.00 \u00D7 \u2013", "10.00  500 ")]
    public void A_quote_may_leave_out_sizes_and_sides(string line, string fields)
    {
        var quote = (QuoteCommand)Command(line);
        Assert.Equal(("NYSE", fields), (quote.Venue, $"{quote.Bid} {quote.Offer} {quote.BidSize} {quote.OfferSize}"));
    }

    [Fact]
    public void Every_setting_reaches_its_field()
    {
        var statements = Parse("""
            symbol brk.b tick=0.005 lot=40
            venue bzx remove-fee=0.1 add-rebate=-0.2 top-fee=0.3 top-rebate=0.4 subdollar-remove-fee=0.30% subdollar-add-rebate=0.5
            venue BYX subdollar-post-only=ON rpi=off subdollar-remove-fee=0
            routing nyse delay=5 reject-next=2 fill-at-most=1,000
            """);

        ApiCommand[] expected =
        [
            new SymbolCommand(0.005m, 40),
            new VenueCommand("BZX")
            {
                RemoveFee = 0.1m, AddRebate = -0.2m, TopFee = 0.3m, TopRebate = 0.4m,
                SubdollarRemoveFeePercent = 0.3m, SubdollarAddRebate = 0.5m,
            },
            new VenueCommand("BYX") { SubdollarPostOnly = true, Rpi = false, SubdollarRemoveFeePercent = 0 },
            new RoutingCommand("NYSE", 5, 2, 1000),
        ];
        Assert.Equal(expected, statements.Select(statement => ((SetUp)statement).Settings));
    }

    [Theory]
    [InlineData("quoet NYSE 1 x 2", "'quoet' is not a statement. Did you mean 'quote'?")]
    [InlineData("A buy 100 @ 10", "Did you mean 'A:'?")]
    [InlineData("buy 100 @ 10", "an order starts with an id")]
    [InlineData("A: by 100 @ 10", "Did you mean 'buy'?")]
    [InlineData("A: buy", "expected a quantity, but the line ends")]
    [InlineData("A: buy 100", "the order has no price")]
    [InlineData("A: buy 100 10.00", "a price comes after '@'")]
    [InlineData("A: buy 100 @ markte", "Did you mean 'market'?")]
    [InlineData("A: buy 100 @ 10 postonly", "'postonly' is not an instruction. Did you mean 'post-only'?")]
    [InlineData("A: buy 100 @ 10 peg=midd", "Did you mean 'mid'?")]
    [InlineData("A: buy 100 @ 10 peg", "expected '=' and a value after 'peg'")]
    [InlineData("A: buy 100 @ 10 ioc=false", "'ioc' takes no value")]
    [InlineData("A: buy 100 @ 10 show=100 show=200", "'show' is given twice")]
    [InlineData("A: buy 100 @ 10 on BXZ", "Did you mean 'BZX'?")]
    [InlineData("A: buy 100 @ 10 route=to", "expected ':' and a venue")]
    [InlineData("A: buy 100 @ 1,000", "ambiguous, as the comma may mark thousands or decimals. Write 1,000.00 or 1.000")]
    [InlineData("A: buy 100 @ 10,05", "'10,05' is not a price")]
    [InlineData("A: buy 100 @ $0,500", "'0,500' is not a price")]
    [InlineData("A: buy 100 @ 1e1", "'1e1' is not a price")]
    [InlineData("A: buy 100 @ 10.000000000000000000000000000001", "at most 24 digits")]
    [InlineData("A: buy 1.000 @ 10", "'1.000' is not a quantity")]
    [InlineData("A: buy 10,00 @ 10", "'10,00' is not a quantity")]
    [InlineData("A: buy 1 000 @ 10", "a price comes after '@'")]
    [InlineData("a/b: buy 100 @ 10", "'a/b' cannot be an id")]
    [InlineData("a\u001b[2J: buy 100 @ 10", "'a?[2J' cannot be an id")]
    [InlineData("quote NYSE 10.00 10.05", "expected 'x' and the offer, but found '10.05'")]
    [InlineData("halt now", "'now' does not belong here")]
    [InlineData("symbol TOOLONGNAME", "is not a symbol")]
    [InlineData("venue EDGX rpi=yes", "(on, off)")]
    [InlineData("venue EDGX subdollar-remove-fee=0.003", "is ambiguous: the fee is a percentage")]
    [InlineData("venue EDGX remove-fee=0.3%", "'%' is not a setting of a venue")]
    [InlineData("expect", "expected an expectation")]
    [InlineData("expect trad A B 100 @ 10", "Did you mean 'trade A'?")]
    [InlineData("expect A restng 100", "Did you mean 'A resting'?")]
    [InlineData("expect A happy", "'A happy' is not an expectation. It starts with one of trade, ")]
    [InlineData("banana", "'banana' is not a statement. The choices are '")]
    [InlineData("A: buy 100 @ 10 quickly", "'quickly' is not an instruction. The choices are '")]
    [InlineData("A: buy 100 @ 10 quickly", "'stp' and 'route'.")]
    [InlineData("expect rejectd", "Did you mean 'rejected'?")]
    [InlineData("expect rejected subpenny", "Did you mean 'sub-penny'?")]
    [InlineData("expect A cancelled lockcross", "Did you mean 'lock-cross'?")]
    [InlineData("expect A resting 100 ranked 10", "(displayed, hidden), but the line ends")]
    [InlineData("expect A resting 100 ranked 10 hidden shoing 0", "Did you mean 'showing'?")]
    public void A_mistake_names_its_line_and_what_to_change(string line, string advice)
    {
        var error = Assert.Throws<BadInputException>(() => Parse($"# first\n\n{line}"));

        Assert.StartsWith("test.scn:3: ", error.Message, StringComparison.Ordinal);
        Assert.Contains(advice, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_order_called_rejected_makes_one_expectation_ambiguous() => Assert.Contains(
        "Rename the order",
        Assert.Throws<BadInputException>(() => Parse("Rejected: buy 1 @ 1\nexpect rejected routing")).Message,
        StringComparison.Ordinal);

    [Fact]
    public void A_line_with_any_part_cut_out_is_read_or_is_bad_input()
    {
        string[] lines =
        [
            "A: buy 1,000 @ $10.05 on BZX route=to:NYSE offset=-0.01", "quote NYSE 500 @ 10.00 x -", "venue BZX subdollar-remove-fee=0.3%",
            "expect trade A B 100 @ 10.05 on BZX", "expect A resting 1 ranked 1 displayed 1 showing 1", "expect routed A 1 @ 1 to X retail",
        ];

        var errors =
            from line in lines
            from start in Enumerable.Range(0, line.Length)
            from length in Enumerable.Range(1, line.Length - start)
            select Record.Exception(() => Parse(line.Remove(start, length)));

        Assert.All(errors.OfType<Exception>(), error => Assert.IsType<BadInputException>(error));
    }

    private static ApiCommand Command(string line) => ((CommandStatement)Assert.Single(Parse(line))).Command;

    private static List<Statement> Parse(string text)
    {
        using var file = TextFile.From(new MemoryStream(Encoding.UTF8.GetBytes(text)), "test.scn");
        var parser = new ScenarioParser(file);
        List<Statement> statements = [];
        while (parser.Next() is { } statement)
            statements.Add(statement);
        return statements;
    }
}
