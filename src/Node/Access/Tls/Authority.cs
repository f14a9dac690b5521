using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Halftick.Node.Access.Tls;

/// <summary>The certificate authorities of one PEM file, trusted in place of the system's.</summary>
internal sealed class Authority(X509Certificate2Collection certificates)
{
    private static readonly Oid ServerAuthentication = new("1.3.6.1.5.5.7.3.1"), ClientAuthentication = new("1.3.6.1.5.5.7.3.2");

    public static Authority Read(string flag, string path) => new(Pem.Certificates(flag, path));

    /// <summary>Fetches nothing: an address in a stranger's certificate is not ours to call.</summary>
    public X509ChainPolicy Policy()
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(certificates);
        return policy;
    }

    /// <summary>Why a certificate is not a node's, which both accepts and makes connections; null if it is one.</summary>
    public string? ObjectionToNode(X509Certificate2? certificate, X509Certificate2Collection intermediates)
    {
        if (certificate is null)
            return "there is no certificate";
        using var chain = new X509Chain { ChainPolicy = Policy() };
        chain.ChainPolicy.ExtraStore.AddRange(intermediates);
        chain.ChainPolicy.ApplicationPolicy.Add(ServerAuthentication);
        chain.ChainPolicy.ApplicationPolicy.Add(ClientAuthentication);
        return chain.Build(certificate) ? null : string.Join("; ", chain.ChainStatus.Select(status => status.StatusInformation.Trim()));
    }
}
