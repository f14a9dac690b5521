using System.CommandLine;
using Halftick.Node.Access;
using Halftick.Node.Access.Tls;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Host.Cli;

/// <summary>The options that go with <c>--url</c>.</summary>
internal sealed class CredentialOptions
{
    private readonly Option<string?> key = new("--key")
    {
        HelpName = "KEY",
        Description = "Your key, for a node with accounts. Give it in HALFTICK_KEY, where a process list does not show it.",
    };

    private readonly Option<string?> ca = new("--ca")
    {
        HelpName = "FILE",
        Description = "Trust the PEM certificates in this file for an https --url, instead of the system's.",
    };

    public CredentialOptions(Command command)
    {
        command.Options.Add(key);
        command.Options.Add(ca);
    }

    public Credentials Of(ParseResult parsed)
    {
        // A key read from a file ends in a line break.
        var text = parsed.GetValue(key)?.Trim();
        if (text is "" || text.AsSpan().ContainsAnyExceptInRange('!', '~'))
            throw new BadInputException("--key must be one word of ASCII, as 'halftick key' prints it: copy it again.");
        return new Credentials(text, parsed.GetValue(ca) is { } path ? Authority.Read(ca.Name, path) : null);
    }
}
