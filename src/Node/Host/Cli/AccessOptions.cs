using System.CommandLine;
using Halftick.Node.Access;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Access.Tls;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Host.Cli;

/// <summary>The options that say who may use a node.</summary>
internal sealed class AccessOptions
{
    private readonly Option<string?> accounts =
        File("--accounts", "A JSON file of accounts; see 'halftick key'. Without it, every caller is an operator.");

    private readonly Option<bool> insecure =
        new("--insecure") { Description = "Listen beyond loopback even without accounts, or without certificates between nodes." };

    private readonly Option<string?> tlsCert = File("--tls-cert", "Serve clients over TLS, with this PEM certificate chain.");
    private readonly Option<string?> tlsKey = File("--tls-key", "The PEM private key of --tls-cert.");
    private readonly Option<string?> clusterCert = File("--cluster-cert", "Use mutual TLS between nodes, with this PEM certificate.");
    private readonly Option<string?> clusterKey = File("--cluster-key", "The PEM private key of --cluster-cert.");
    private readonly Option<string?> clusterCa = File("--cluster-ca", "The PEM certificate of the authority that signs the nodes'.");

    public AccessOptions(Command command)
    {
        foreach (var option in new Option[] { accounts, insecure, tlsCert, tlsKey, clusterCert, clusterKey, clusterCa })
            command.Options.Add(option);
    }

    public AccessSettings Settings(ParseResult parsed) => new()
    {
        Accounts = parsed.GetValue(accounts) is { } path ? AccountsFile.Read(path) : new AccountBook(),
        Insecure = parsed.GetValue(insecure),
        Tls = Together(parsed, tlsCert, tlsKey) is [var cert, var key] ? Certificate.Read(tlsCert.Name, cert, tlsKey.Name, key) : null,
        ClusterTls = ClusterTls(parsed),
    };

    private static Option<string?> File(string name, string description) => new(name) { HelpName = "FILE", Description = description };

    // The values of all the options, or of none.
    private static string[] Together(ParseResult parsed, params Option<string?>[] options)
    {
        var given = options.ToLookup(option => parsed.GetValue(option) is not null, option => option.Name);
        return given.Count == 1
            ? [.. options.Select(parsed.GetValue).OfType<string>()]
            : throw new BadInputException($"{given[true].First()} needs {string.Join(" and ", given[false])} as well.");
    }

    private MutualTls? ClusterTls(ParseResult parsed)
    {
        if (Together(parsed, clusterCert, clusterKey, clusterCa) is not [var cert, var key, var ca])
            return null;
        var tls = new MutualTls(Certificate.Read(clusterCert.Name, cert, clusterKey.Name, key), Authority.Read(clusterCa.Name, ca));
        return tls.ObjectionToOwn is not { } objection ? tls : throw new BadInputException(
            $"Other nodes would refuse {clusterCert.Name} {cert} ({objection}): it must be signed by {ca}, for server and client use.");
    }
}
