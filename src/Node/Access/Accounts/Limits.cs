namespace Halftick.Node.Access.Accounts;

/// <summary>What one account may use. Open orders are counted in each symbol, and the rest on each node.</summary>
internal sealed record Limits
{
    /// <summary>The largest body that a node reads from anyone.</summary>
    public const int MostRequestBytes = 8 << 20;

    /// <summary>For the one account of a node that has none.</summary>
    public static Limits None { get; } = new()
    {
        RequestsPerSecond = int.MaxValue,
        CommandsPerSecond = int.MaxValue,
        OpenOrders = int.MaxValue,
        Symbols = int.MaxValue,
        Subscriptions = int.MaxValue,
    };

    /// <summary>HTTP requests a second, reads included.</summary>
    public int RequestsPerSecond { get; init; } = 20_000;

    /// <summary>Orders, cancels and other commands a second, alone or in batches.</summary>
    public int CommandsPerSecond { get; init; } = 500_000;

    /// <summary>Live orders in one symbol.</summary>
    public int OpenOrders { get; init; } = 100_000;

    /// <summary>The different symbols that it may send commands to.</summary>
    public int Symbols { get; init; } = 10_000;

    /// <summary>Streams open at once. One of several symbols counts once for each.</summary>
    public int Subscriptions { get; init; } = 10_000;

    /// <summary>The size of a request's body.</summary>
    public int RequestBytes { get; init; } = MostRequestBytes;
}
