namespace Halftick.Node.Gateways.Fix;

/// <summary>A session is one client's SenderCompID at one venue: <c>CLIENT1-EDGX</c>.</summary>
internal readonly record struct SessionName(string Client, Venue Venue)
{
    public const string ClientRule = "1 to 32 letters, digits, '.', '_' and '-'";

    /// <summary>The client's TargetCompID.</summary>
    public string Target => Venue.Exchange is null ? $"{Venue}" : VenueCodes.CompIdOf(Venue);

    public static bool IsClient(string text) =>
        text.Length is > 0 and <= 32 && text.All(character => char.IsAsciiLetterOrDigit(character) || character is '.' or '_' or '-');

    public static SessionName? Of(string client, string target) =>
        IsClient(client) && VenueCodes.TargetOf(target) is { } venue ? new SessionName(client, venue) : null;

    public static SessionName? Parse(string text) =>
        text.LastIndexOf('-') is >= 0 and var dash ? Of(text[..dash], text[(dash + 1)..]) : null;

    public override string ToString() => $"{Client}-{Target}";
}
