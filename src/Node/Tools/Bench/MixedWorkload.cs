using Halftick.Router;

namespace Halftick.Node.Tools.Bench;

/// <summary>
/// A plain workload dealt out over the four exchanges, with a third of its day orders hidden, pegged, slid or routed, in equal parts,
/// and an outside quote that moves after every fiftieth message.
/// </summary>
internal sealed class MixedWorkload
{
    private const int MessagesBetweenQuotes = 50;
    private static readonly Venue Outside = Venue.Parse("NYSE");
    private static readonly Price Cent = new(WorkloadFile.UnitsPerCent);

    private readonly Message[][] blocks;
    private readonly List<Quote> quotes = [];

    public MixedWorkload(Workload plain)
    {
        // Marketable orders are priced from the NBBO, so the messages are played as they are made.
        var (market, random) = (new Market(), new Random(1));
        var centreCents = (double)plain.Messages.First().Cents;
        List<Message> messages = [];
        foreach (var message in plain.Messages)
        {
            centreCents += message.Operation == Operation.DayOrder ? (message.Cents - centreCents) / 5_000 : 0;
            Add(message.Operation == Operation.Cancel ? new Message(Kind.Cancel, message) : OrderOf(message, market, random));
            if (messages.Count % MessagesBetweenQuotes == 0)
            {
                quotes.Add(QuoteAround((int)Math.Round(centreCents), random));
                Add(new Message(Kind.Quote, Quote: quotes.Count - 1));
            }
        }

        (blocks, Count) = ([.. messages.Chunk(4096)], messages.Count);

        void Add(Message message)
        {
            messages.Add(message);
            var ignored = default(TradeTotals);
            Events += Play(market, [message], ref ignored);
        }
    }

    private enum Kind : byte
    {
        Order,
        Cancel,
        Quote,
    }

    public int Count { get; }

    /// <summary>How many events the messages cause.</summary>
    public long Events { get; private set; }

    public EnginePass Pass(CancellationToken cancellation) => EngineBench.Time(Count, market =>
    {
        var totals = default(TradeTotals);
        foreach (var block in blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            Play(market, block, ref totals);
        }

        return totals;
    });

    private static Message OrderOf(WorkloadMessage plain, Market market, Random random)
    {
        var order = new Message(Kind.Order, plain, (Exchange)random.Next(Venue.Exchanges.Count));
        return (plain.Operation == Operation.DayOrder ? random.Next(12) : -1) switch
        {
            0 => order with { Instructions = Instructions.Hidden },
            1 => At(plain.Cents + (plain.Side == Side.Buy ? 1 : -1)) with { Peg = random.Next(2) == 0 ? Peg.Mid : Peg.Primary },
            2 => At(FarTouch()) with { Instructions = Instructions.PostOnly },
            3 => At(FarTouch()) with { Route = RouteStrategy.Best },
            _ => order,
        };

        Message At(int cents) => order with { Plain = plain with { Cents = cents } };

        int FarTouch() => new ConsolidatedQuotes(market.ProtectedQuotes()).Nbbo[plain.Side.Opposite()].Price is { Exists: true } touch
            ? (int)(touch.Units / Cent.Units)
            : plain.Cents;
    }

    private static Quote QuoteAround(int cents, Random random) => new(
        new QuoteSide(new Price((cents - random.Next(1, 4)) * Cent.Units), 500),
        new QuoteSide(new Price((cents + random.Next(1, 4)) * Cent.Units), 500));

    private int Play(Market market, Message[] messages, ref TradeTotals totals)
    {
        var count = 0;
        foreach (ref readonly var message in messages.AsSpan())
        {
            var id = new OrderId(message.Plain.Id);
            count += EngineBench.Read(
                message.Kind switch
                {
                    Kind.Order => market.Execute(new NewOrder(id, message.Terms)),
                    Kind.Cancel => market.Execute(new CancelOrder(id)),
                    _ => market.Execute(new SetQuote(Outside, quotes[message.Quote])),
                },
                ref totals);
            while (market.NextDecision() is { } decision)
                count += EngineBench.Read(market.Execute(decision), ref totals);
        }

        return count;
    }

    /// <summary>Small, as the plain messages are, so that reading the workload does not push the books out of the cache.</summary>
    /// <param name="Quote">Its place among the quotes.</param>
    private readonly record struct Message(
        Kind Kind, WorkloadMessage Plain = default, Exchange Exchange = default, Peg Peg = default, RouteStrategy Route = default,
        Instructions Instructions = default, int Quote = 0)
    {
        public OrderTerms Terms =>
            EngineBench.Terms(Plain) with { Exchange = Exchange, Instructions = Instructions, Peg = Peg, Route = Route };
    }
}
