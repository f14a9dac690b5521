using System.CommandLine;
using Halftick.Node.Access;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Host.Cli;

/// <summary>The options of a command that can trade on a live node.</summary>
internal sealed class MarketOptions
{
    public const string LocalNode = "http://127.0.0.1:8080";

    private readonly Option<string?> url = new("--url") { HelpName = "URL" };
    private readonly CredentialOptions credentials;

    /// <param name="defaultUrl">Where to go without --url; null for a market in this process.</param>
    public MarketOptions(Command command, string? defaultUrl = null)
    {
        url.Description = defaultUrl is null
            ? "Use the live node at this address, instead of a market in this process."
            : "The node's address.";
        url.DefaultValueFactory = defaultUrl is null ? null : _ => defaultUrl;
        command.Options.Add(url);
        credentials = new CredentialOptions(command);
    }

    /// <summary>The live node's address; null for a market in this process.</summary>
    public Uri? Url(ParseResult parsed) => parsed.GetValue(url) is { } text ? ParseUrl(text) : null;

    public static Uri ParseUrl(string text) =>
        Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : $"http://{text}", UriKind.Absolute, out var address)
            && address is { Scheme: "http" or "https", Query: "", Fragment: "" } ? address
        : throw new BadInputException($"--url {Words.Quoted(text)} is not an HTTP address: write it like {LocalNode}.");

    public Credentials Credentials(ParseResult parsed) => credentials.Of(parsed);

    public IMarketClient Connect(ParseResult parsed) =>
        Url(parsed) is { } address ? new HttpMarketClient(address, Credentials(parsed)) : new LocalMarketClient();
}
