using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Access.Accounts;

/// <summary>One user of the market, and how much of its limits it is using on this node. Any thread may use it.</summary>
internal sealed class Account(Caller caller, Limits limits, TimeProvider clock)
{
    private readonly Rate requests = new(limits.RequestsPerSecond, clock), commands = new(limits.CommandsPerSecond, clock);
    private readonly HashSet<Symbol> symbols = [];
    private readonly Lock subscribing = new();
    private int subscriptions;

    public string Name => Caller.Account;

    /// <summary>What goes with each of its submissions.</summary>
    public Caller Caller { get; } = caller with { MostOpenOrders = limits.OpenOrders };

    public Limits Limits => limits;

    /// <summary>What the feeds call its firm, if it has been given a name for that.</summary>
    public Mpid? Mpid { get; init; }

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
    public Subscription Subscribe()
    {
        var subscription = new Subscription(this);
        subscription.Cover(symbols: 1);
        return subscription;
    }

    private string Over(int limit, string what) => $"The account {Name} is at its limit of {limit:N0} {what}";

    /// <summary>A stream, which counts once for each of its symbols.</summary>
    internal sealed class Subscription(Account account) : IDisposable
    {
        private int counted;
        private bool isDisposed;

        /// <exception cref="LimitException">That is too many.</exception>
        public void Cover(int symbols)
        {
            lock (account.subscribing)
            {
                var (more, most) = (symbols - counted, account.Limits.Subscriptions);
                if (isDisposed || more <= 0)
                    return;
                if (more > most - account.subscriptions)
                {
                    throw new LimitException(
                        "subscription-limit", $"{account.Over(most, "subscriptions")}: close one first. Each symbol counts as one.");
                }

                (account.subscriptions, counted) = (account.subscriptions + more, symbols);
            }
        }

        public void Dispose()
        {
            lock (account.subscribing)
                (account.subscriptions, counted, isDisposed) = (account.subscriptions - counted, 0, true);
        }
    }
}
