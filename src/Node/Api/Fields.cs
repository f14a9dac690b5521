using Halftick.Node.Formats.Text;

namespace Halftick.Node.Api;

/// <summary>Reads one field of a command exactly, or refuses it by name.</summary>
internal static class Fields
{
    public const int LongestName = 64;

    /// <summary>An order id has to fit in one segment of a URL.</summary>
    public static bool IsOrderId(string id) => IsName(id) && !id.Contains('/') && id is not ("." or "..");

    public static string OrderId(string id) =>
        IsOrderId(Name("id", id)) ? id : throw RefusalException.Invalid("The id cannot contain '/', or be '.' or '..'.");

    public static bool IsName(string text) => text.Length is > 0 and <= LongestName && !text.Any(char.IsControl);

    public static string Name(string field, string text) => IsName(text)
        ? text
        : throw RefusalException.Invalid($"The {field} must be 1 to {LongestName} characters, none of them a control character.");

    public static Venue Venue(string name) => Engine.Venue.TryParse(name, out var venue)
        ? venue
        : throw RefusalException.Invalid($"The venue {Words.Quoted(name)} must be 1 to 8 letters and digits, such as NYSE.");

    /// <summary>None when left out.</summary>
    public static Price Price(string field, decimal? dollars) => dollars is not { } price ? Engine.Price.None
        : price <= 0 || price > Engine.Price.Highest.Dollars
            ? throw RefusalException.Invalid($"The {field} must be from 0.0001 to 999,999.99.")
        : Offset(field, price);

    public static Price Offset(string field, decimal dollars) =>
        Math.Abs(dollars) > Engine.Price.Highest.Dollars
            ? throw RefusalException.Invalid($"The {field} must be within 999,999.99 either way.")
        : Engine.Price.TryFromDollars(dollars, out var price) ? price
        : throw new RefusalException(RejectReason.SubPenny, $"The {field} has more than four decimals: use a whole number of 0.0001.");

    public static Quantity? Shares(string field, long? shares, int least = 1) =>
        Number(field, shares, least, Quantity.Largest.Shares) is { } number ? new Quantity(number) : null;

    public static int? Number(string field, long? value, int least, int most) => value < least || value > most
        ? throw RefusalException.Invalid($"The value of {field} must be from {least} to {most:N0}.")
        : (int?)value;

    public static Money? Rate(string field, decimal? dollars) => dollars is not { } rate ? null
        : Math.Abs(rate) > 1 || decimal.Round(rate, 10) != rate
            ? throw RefusalException.Invalid($"The value of {field} must be in dollars a share, from -1 to 1, with at most ten decimals.")
            : Money.FromDollars(rate);

    public static int? PercentAsPpm(string field, decimal? value) => value is not { } percent ? null
        : Math.Abs(percent) > 100 || decimal.Round(percent, 4) != percent
            ? throw RefusalException.Invalid($"The value of {field} must be a percentage from -100 to 100, with at most four decimals.")
            : (int)(percent * 10_000);
}
