using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace Halftick.Node.Access.Tls;

/// <summary>
/// How nodes know each other: each shows a certificate from the cluster's authority. Names are not checked, so one can serve them all.
/// </summary>
internal sealed class MutualTls(Certificate own, Authority authority)
{
    /// <summary>Why other nodes would refuse this one; null if they would not.</summary>
    public string? ObjectionToOwn => authority.ObjectionToNode(own.Leaf, [.. own.Chain.IntermediateCertificates]);

    /// <summary>Owns the connection from here on.</summary>
    /// <exception cref="AuthenticationException">The other end is not a node of this cluster, and the message says why.</exception>
    public async Task<SslStream> HandshakeAsync(Stream connection, bool isServer, CancellationToken cancellation)
    {
        string? objection = null;
        var tls = new SslStream(connection, leaveInnerStreamOpen: false, (_, certificate, chain, _) =>
            (objection = authority.ObjectionToNode(certificate as X509Certificate2, chain?.ChainPolicy.ExtraStore ?? [])) is null);
        try
        {
            await (isServer
                ? tls.AuthenticateAsServerAsync(AsServer(), cancellation)
                : tls.AuthenticateAsClientAsync(AsClient(), cancellation));
            return tls;
        }
        catch (Exception error)
        {
            await tls.DisposeAsync();
            if (error is not AuthenticationException)
                throw;
            throw new AuthenticationException(
                objection is null
                    ? $"it needs --cluster-cert too, from the same authority ({error.GetBaseException().Message})."
                    : $"it needs a certificate that --cluster-ca has signed for server and client use ({objection}).",
                error);
        }
    }

    private SslServerAuthenticationOptions AsServer() => new()
    {
        ServerCertificateContext = own.Chain,
        ClientCertificateRequired = true,
        CertificateChainPolicy = authority.Policy(),
        AllowTlsResume = false,
    };

    private SslClientAuthenticationOptions AsClient() => new()
    {
        TargetHost = "",
        ClientCertificateContext = own.Chain,
        CertificateChainPolicy = authority.Policy(),
        AllowTlsResume = false,
    };
}
