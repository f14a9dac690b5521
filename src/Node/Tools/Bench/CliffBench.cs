using System.Diagnostics;

namespace Halftick.Node.Tools.Bench;

/// <summary>What a command costs beside a crowd of orders that it does not touch, for three sizes of crowd.</summary>
internal sealed record Cliff(string Crowd, IReadOnlyList<int> Sizes, IReadOnlyList<double> NanosecondsPerCommand)
{
    /// <summary>The cost with the largest crowd over the cost with the smallest, which is a hundredth of it.</summary>
    public double Growth => Math.Round(NanosecondsPerCommand[^1] / NanosecondsPerCommand[0], 2);
}

internal sealed record CliffReport(IReadOnlyList<Cliff> Cliffs, double BytesPerRestingOrder);

/// <summary>Looks for costs that grow with the book. The same round of commands is timed beside each crowd.</summary>
internal static class CliffBench
{
    private const int CommandsInRound = 7;
    private static readonly Venue Outside = Venue.Parse("NYSE");

    private static readonly (string Name, int Smallest, Func<int, int, OrderTerms> Member)[] Crowds =
    [
        ("resting orders", 4_000, Resting),
        ("prices from $0.0001 to $999,999", 4_000, Scattered),
        ("parked pegs", 100, (index, _) => Buy(Cents(9_000 - (index % 5_000))) with { Peg = index % 2 == 0 ? Peg.Mid : Peg.Primary }),
        ("RPI orders inside the touch", 100,
            (index, _) => Sell(new Price(999_000 + (index % 100 * 10))) with { Instructions = Instructions.Rpi }),
        ("minimum-quantity orders at the touch", 100, (_, _) =>
            Sell(Cents(10_000)) with { Quantity = 5_000, Minimum = 5_000, Instructions = Instructions.Hidden }),
    ];

    public static CliffReport Measure(int rounds, CancellationToken cancellation)
    {
        // The first time through is for the JIT.
        _ = Crowds.Select(crowd => Cost(crowd.Member, crowd.Smallest, rounds, cancellation)).ToList();
        var cliffs = Crowds.Select(crowd =>
        {
            int[] sizes = [crowd.Smallest, crowd.Smallest * 10, crowd.Smallest * 100];
            return new Cliff(crowd.Name, sizes, [.. sizes.Select(size => Cost(crowd.Member, size, rounds, cancellation))]);
        });
        return new CliffReport([.. cliffs], BytesPerOrder(400_000));
    }

    private static Price Cents(long cents) => new(cents * WorkloadFile.UnitsPerCent);

    private static OrderTerms Buy(Price limit) => new(Exchange.Edgx, Side.Buy, 100, limit);

    private static OrderTerms Sell(Price limit) => Buy(limit) with { Side = Side.Sell };

    private static OrderTerms Resting(int index, int size) =>
        index % 2 == 0 ? Buy(Cents(9_980 - (index / 2 % 200))) : Sell(Cents(10_020 + (index / 2 % 200)));

    // Every offer has a price of its own, up to the highest; the bids go down to the lowest.
    private static OrderTerms Scattered(int index, int size) =>
        index % 10 == 0 ? Buy(new Price(1 + (index / 10 % 9_999))) : Sell(Cents(99_999_900 - (index * (99_900_000L / size))));

    private static Market Crowded(Func<int, int, OrderTerms> member, int size)
    {
        var market = new Market();
        market.Execute(new SetQuote(Outside, QuoteOf(round: 0)));
        for (var index = 0; index < size; index++)
            Enter(market, member(index, size));
        return market;
    }

    private static double Cost(Func<int, int, OrderTerms> member, int size, int rounds, CancellationToken cancellation)
    {
        var market = Crowded(member, size);
        var seconds = new double[EngineBench.TimedPasses];
        for (var pass = 0; pass < seconds.Length; pass++)
        {
            cancellation.ThrowIfCancellationRequested();
            var started = Stopwatch.GetTimestamp();
            for (var round = 0; round < rounds; round++)
                Play(market, round);
            seconds[pass] = Stopwatch.GetElapsedTime(started).TotalSeconds;
        }

        return market.LiveOrderCount == size
            ? Math.Round(seconds.Order().ElementAt(seconds.Length / 2) * 1e9 / rounds / CommandsInRound, 1)
            : throw new InvalidOperationException("The round of commands disturbed the crowd.");
    }

    // A quote change, a trade at the touch, and an order that comes and goes at the top of the book and at a new price deep in it.
    private static void Play(Market market, int round)
    {
        market.Execute(new SetQuote(Outside, QuoteOf(round)));
        Enter(market, Sell(Cents(10_000)));
        Enter(market, Buy(Cents(10_000)) with { TimeInForce = TimeInForce.Ioc });
        market.Execute(new CancelOrder(Enter(market, Buy(Cents(9_985)))));
        market.Execute(new CancelOrder(Enter(market, Sell(Cents(20_000 + (round * 7_919L % 99_000_000))))));
    }

    private static Quote QuoteOf(int round) => new(new QuoteSide(Cents(9_981 + (round % 2)), 100), new QuoteSide(Cents(10_010), 100));

    private static OrderId Enter(Market market, OrderTerms terms)
    {
        var id = market.NextOrderId;
        market.Execute(new NewOrder(id, terms));
        return id;
    }

    private static double BytesPerOrder(int orders)
    {
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var market = Crowded(Resting, orders);
        return Math.Round((double)(GC.GetTotalMemory(forceFullCollection: true) - before) / market.LiveOrderCount, 1);
    }
}
