namespace Halftick.Node.Gateways.Fix;

/// <summary>A session is one client's SenderCompID at one exchange: <c>CLIENT1-EDGX</c>.</summary>
internal readonly record struct SessionName(string Client, Exchange Exchange)
{
    public const string ClientRule = "1 to 32 letters, digits, '.', '_' and '-'";

    /// <summary>The client's TargetCompID.</summary>
    public string Target => VenueCodes.CompIdOf(Exchange);

    public static bool IsClient(string text) =>
        text.Length is > 0 and <= 32 && text.All(character => char.IsAsciiLetterOrDigit(character) || character is '.' or '_' or '-');

    public static SessionName? Of(string client, string target) =>
        IsClient(client) && VenueCodes.ExchangeOf(target) is { } exchange ? new SessionName(client, exchange) : null;

    public static SessionName? Parse(string text) =>
        text.LastIndexOf('-') is >= 0 and var dash ? Of(text[..dash], text[(dash + 1)..]) : null;

    public override string ToString() => $"{Client}-{Target}";
}
