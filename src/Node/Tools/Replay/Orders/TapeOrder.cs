namespace Halftick.Node.Tools.Replay;

/// <summary>An open order of the tape.</summary>
internal sealed class TapeOrder(TapeBook book, int source, ulong number, Side side, decimal price, long shares)
{
    public TapeBook Book => book;

    public int Source => source;

    public ulong Number => number;

    public Side Side => side;

    public decimal Price => price;

    /// <summary>The shares left, as the tape has it.</summary>
    public long Open { get; set; } = shares;

    /// <summary>Its id in our market. Null while it is not there.</summary>
    public string? Id { get; set; }

    /// <summary>Its quantity in our market, with the filled shares in it: so a replace is right however much users have taken.</summary>
    public long Total { get; set; }

    /// <summary>Its place in a ladder. Null once it has gone, or if it is too large for our market.</summary>
    public LinkedListNode<TapeOrder>? Place { get; set; }
}
