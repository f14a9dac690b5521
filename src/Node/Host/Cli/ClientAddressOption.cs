using System.CommandLine;
using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Tcp;

namespace Halftick.Node.Host.Cli;

/// <summary>Where a node listens for clients. An address that is given is kept to; the default gives way to a free port.</summary>
internal sealed class ClientAddressOption : Option<string>
{
    public ClientAddressOption(string name, string purpose, int usualPort)
        : base(name)
    {
        HelpName = "HOST:PORT";
        Description = $"{purpose} If the default port is in use, a free one is taken.";
        DefaultValueFactory = _ => $"127.0.0.1:{usualPort}";
    }

    public ClientAddress Of(ParseResult parsed) =>
        new(HostPort.Parse(Name, parsed.GetValue(this)!), MayTakeAnyPort: parsed.GetResult(this) is not { Implicit: false });
}
