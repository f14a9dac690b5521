namespace Halftick.Node.Api;

/// <summary>The engine's values as the API writes them.</summary>
internal static class ViewValues
{
    /// <summary>A price as JSON has it: null for none.</summary>
    public static decimal? OrNull(this Price price) => price.Exists ? price.Dollars : null;

    public static string Name(this Venue venue) => venue.Exchange?.Name() ?? venue.ToString();

    public static string Name(this Exchange exchange) => exchange switch
    {
        Exchange.Bzx => "BZX",
        Exchange.Byx => "BYX",
        Exchange.Edga => "EDGA",
        _ => "EDGX",
    };
}
