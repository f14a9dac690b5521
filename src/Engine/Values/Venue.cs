namespace Halftick.Engine;

/// <summary>The four exchanges that run by Cboe's rules here.</summary>
public enum Exchange : byte
{
    Bzx,
    Byx,
    Edga,
    Edgx,
}

/// <summary>
/// A place to trade: one of the four exchanges, or an outside venue. One to eight letters and digits.
/// </summary>
public readonly record struct Venue
{
    private const ulong Bzx = 0x425A58_0000000000, Byx = 0x425958_0000000000, Edga = 0x45444741_00000000, Edgx = 0x45444758_00000000;

    private readonly ulong name;

    private Venue(ulong name) => this.name = name;

    public static IReadOnlyList<Exchange> Exchanges { get; } = Enum.GetValues<Exchange>();

    /// <summary>The other US stock exchanges. Every symbol knows them, whether or not they have quoted.</summary>
    public static IReadOnlyList<Venue> OtherExchanges { get; } = Array.ConvertAll(
        ["24X", "AMEX", "ARCA", "BX", "IEX", "LTSE", "MEMX", "NASDAQ", "NYSE", "NYSENAT", "NYSETX", "PEARL", "PSX", "TXSE"], Parse);

    public bool Exists => name != 0;

    /// <summary>Whether it is one of the four, or of <see cref="OtherExchanges"/>.</summary>
    public bool IsKnown => Exchange is not null || Array.IndexOf((Venue[])OtherExchanges, this) >= 0;

    /// <summary>Itself if it is an outside venue, and otherwise none.</summary>
    public Venue Outside => Exchange is null ? this : default;

    /// <summary>The exchange of this name; null for an outside venue.</summary>
    public Exchange? Exchange => name switch
    {
        Bzx => Engine.Exchange.Bzx,
        Byx => Engine.Exchange.Byx,
        Edga => Engine.Exchange.Edga,
        Edgx => Engine.Exchange.Edgx,
        _ => null,
    };

    public static implicit operator Venue(Exchange exchange) => new(exchange switch
    {
        Engine.Exchange.Bzx => Bzx,
        Engine.Exchange.Byx => Byx,
        Engine.Exchange.Edga => Edga,
        _ => Edgx,
    });

    public static bool TryParse(ReadOnlySpan<char> text, out Venue venue)
    {
        var valid = ShortName.TryPack(text, allowDot: false, out var name);
        venue = new Venue(name);
        return valid;
    }

    public static Venue Parse(string text) =>
        TryParse(text, out var venue) ? venue : throw new FormatException($"'{text}' is not a venue: use 1 to 8 letters and digits.");

    /// <summary>Rule 10.1: BYX, EDGA, BZX, EDGX, then outside venues by name.</summary>
    public bool IsRoutedBefore(Venue other) => RoutingRank < other.RoutingRank;

    private ulong RoutingRank => name switch { Byx => 1, Edga => 2, Bzx => 3, Edgx => 4, _ => name };

    public override string ToString() => ShortName.Unpack(name);
}
