using Halftick.Node.Api;
using Halftick.Node.Tools.Audit;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tests.Tools.Audit;

/// <summary>Real journals of a few commands, and ways to doctor them.</summary>
internal static class Journals
{
    public static Symbol Abc { get; } = Symbol.Parse("ABC");

    public static OrderCommand Buy(string id, long shares, decimal? price) =>
        new() { Id = id, Side = Side.Buy, Quantity = shares, Price = price };

    public static OrderCommand Sell(string id, long shares, decimal? price) => Buy(id, shares, price) with { Side = Side.Sell };

    public static QuoteCommand Nyse(decimal? bid, decimal? offer) => new("NYSE", bid, offer);

    public static async Task<List<JournalEntry>> JournalOf(params IReadOnlyList<ApiCommand> commands)
    {
        List<JournalEntry> journal = [];
        using var market = new LocalMarketClient((_, entries) => journal.AddRange(entries));
        await market.SendAsync(Abc, new CommandBatch(commands), default);
        return journal;
    }

    /// <summary>The first violation in a whole journal, or null.</summary>
    public static Violation? FirstViolation(IEnumerable<JournalEntry> journal)
    {
        var audit = new SymbolAudit(Abc);
        foreach (var entry in journal)
            audit.Read(entry);
        return audit.Finish();
    }

    /// <summary>Changes the last event of a kind, or the last one about the order <paramref name="id"/>.</summary>
    public static List<JournalEntry> Doctor<T>(this List<JournalEntry> journal, string? id, Func<T, T> change)
        where T : IMarketEvent
    {
        var target = journal.Last(entry => entry.Event is T && (id is null || entry.Order?.Id == id));
        return [.. journal.Select(entry => entry == target ? entry with { Event = change((T)entry.Event) } : entry)];
    }

    public static List<JournalEntry> DoctorFirst<T>(this List<JournalEntry> journal, Func<T, T> change)
        where T : IMarketEvent
    {
        var after = journal.FindIndex(entry => entry.Event is T) + 1;
        return [.. journal[..after].Doctor(null, change), .. journal[after..]];
    }

    /// <summary>Gives the last outside quote another offer.</summary>
    public static List<JournalEntry> Offer(this List<JournalEntry> journal, decimal price, int shares = 100) =>
        journal.Doctor<QuoteChanged>(null, e => e with { Quote = e.Quote with { Offer = new(Price.FromDollars(price), shares) } });

    /// <summary>Has the last trade name another exception.</summary>
    public static List<JournalEntry> Claim(this List<JournalEntry> journal, TradeThroughExemption exemption) =>
        journal.Doctor<Traded>(null, trade => trade with { Exemption = exemption });

    /// <summary>Makes an order seem to have been sent with other terms.</summary>
    public static List<JournalEntry> Resend(this List<JournalEntry> journal, string id, Func<OrderTerms, OrderTerms> change) =>
        journal.Doctor<OrderAccepted>(id, accepted => accepted with { Terms = change(accepted.Terms) });

    /// <summary>Gives the last trade to another resting order.</summary>
    public static List<JournalEntry> Favour(this List<JournalEntry> journal, string id, PriorityClass priority, decimal? price = null)
    {
        var accepted = journal.First(entry => entry.Order?.Id == id);
        var doctored = journal.Doctor<Traded>(null, trade => trade with
        {
            Maker = ((OrderAccepted)accepted.Event).Order,
            MakerClass = priority,
            MakerIsRpi = false,
            Price = price is { } dollars ? Price.FromDollars(dollars) : trade.Price,
        });
        var index = doctored.FindLastIndex(entry => entry.Event is Traded);
        doctored[index] = doctored[index] with { Other = accepted.Order };
        return doctored;
    }

    /// <summary>Puts an event that changes nothing in the place of the last one of a kind, so that the numbers still run on.</summary>
    public static List<JournalEntry> Erase<T>(this List<JournalEntry> journal)
    {
        var target = journal.Last(entry => entry.Event is T);
        return [.. journal.Select(entry => entry == target ? entry with { Event = default(TakeDeclined) } : entry)];
    }
}
