namespace Halftick.Node.Gateways.Fix;

/// <summary>What FIX calls the venues.</summary>
internal static class VenueCodes
{
    private static readonly Dictionary<string, string> Destinations = new()
    {
        ["Z"] = "BZX",
        ["Y"] = "BYX",
        ["J"] = "EDGA",
        ["K"] = "EDGX",
        ["N"] = "NYSE",
        ["P"] = "ARCA",
        ["Q"] = "NASDAQ",
        ["A"] = "AMEX",
        ["I"] = "IEX",
        ["U"] = "MEMX",
        ["B"] = "BX",
        ["C"] = "NYSENAT",
        ["F"] = "TXSE",
        ["G"] = "24X",
        ["H"] = "PEARL",
        ["L"] = "LTSE",
        ["M"] = "NYSETX",
        ["X"] = "PSX",
    };

    /// <summary>A ContraBroker (375), and the TargetCompID of one of the four.</summary>
    public static string CompIdOf(Venue venue) => venue.ToString() switch
    {
        "BZX" => "BATS",
        "BYX" => "BYXX",
        "NASDAQ" => "INET",
        var name => name,
    };

    /// <summary>The venue of a TargetCompID. An outside venue's is its name, in capitals.</summary>
    public static Venue? TargetOf(string compId) =>
        Venue.Exchanges.Cast<Exchange?>().FirstOrDefault(exchange => CompIdOf(exchange!.Value) == compId)
        ?? (Venue.TryParse(compId, out var venue) && venue.Exchange is null && $"{venue}" == compId ? venue : (Venue?)null);

    /// <summary>ExDestination (100): Cboe's letter, or any venue's name.</summary>
    public static Venue? DestinationOf(string code) =>
        Venue.TryParse(code.Length == 1 ? Destinations.GetValueOrDefault(code) : code, out var venue) ? venue : null;
}
