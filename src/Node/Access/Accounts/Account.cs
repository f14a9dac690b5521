using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Access.Accounts;

/// <summary>One user of the market, and how much of its limits it is using on this node. Any thread may use it.</summary>
internal sealed class Account(Caller caller, Limits limits, TimeProvider clock)
{
    private readonly Rate requests = new(limits.RequestsPerSecond, clock), commands = new(limits.CommandsPerSecond, clock);
    private readonly HashSet<Symbol> symbols = [];
    private int subscriptions;

    public string Name => Caller.Account;

    /// <summary>What goes with each of its submissions.</summary>
    public Caller Caller { get; } = caller with { MostOpenOrders = limits.OpenOrders };

    public Limits Limits => limits;

    /// <exception cref="LimitException">It is sending too fast.</exception>
    public void AdmitRequest()
    {
        if (requests.Take(1) is { } wait)
        {
            throw new LimitException(
                LimitException.RateLimit, $"{Over(limits.RequestsPerSecond, "requests a second")}: slow down, or batch.", wait);
        }
    }

    /// <summary>Call it before each submission.</summary>
    /// <exception cref="LimitException">It is sending too fast, or to one symbol too many.</exception>
    public void AdmitCommands(Symbol symbol, int count)
    {
        if (commands.Take(count) is { } wait)
            throw new LimitException(LimitException.RateLimit, $"{Over(limits.CommandsPerSecond, "commands a second")}: slow down.", wait);
        lock (symbols)
        {
            if (symbols.Count >= limits.Symbols && !symbols.Contains(symbol))
                throw new LimitException("symbol-limit", $"{Over(limits.Symbols, "symbols")}: use one that it already trades.");
            symbols.Add(symbol);
        }
    }

    /// <summary>Counts a stream until the result is disposed.</summary>
    /// <exception cref="LimitException">It has too many open.</exception>
    public IDisposable Subscribe()
    {
        var subscription = new Subscription(this);
        if (Interlocked.Increment(ref subscriptions) <= limits.Subscriptions)
            return subscription;
        subscription.Dispose();
        throw new LimitException("subscription-limit", $"{Over(limits.Subscriptions, "subscriptions")}: close one first.");
    }

    private string Over(int limit, string what) => $"The account {Name} is at its limit of {limit:N0} {what}";

    private sealed class Subscription(Account account) : IDisposable
    {
        private Account? holder = account;

        public void Dispose()
        {
            if (Interlocked.Exchange(ref holder, null) is { } held)
                Interlocked.Decrement(ref held.subscriptions);
        }
    }
}
