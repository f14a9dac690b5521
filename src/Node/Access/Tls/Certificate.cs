using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Access.Tls;

/// <summary>A node's own certificate, with its private key and any intermediates, from PEM files.</summary>
internal sealed class Certificate
{
    private Certificate(X509Certificate2 leaf, X509Certificate2Collection all) =>
        Chain = SslStreamCertificateContext.Create(leaf, all, offline: true);

    public SslStreamCertificateContext Chain { get; }

    public X509Certificate2 Leaf => Chain.TargetCertificate;

    public static Certificate Read(string certificateFlag, string certificatePath, string keyFlag, string keyPath)
    {
        var all = Pem.Certificates(certificateFlag, certificatePath);
        if (DateTime.Now > all[0].NotAfter)
            throw new BadInputException($"{certificateFlag} {certificatePath} expired on {all[0].NotAfter.ToUniversalTime():u}: renew it.");
        try
        {
            // Windows cannot serve TLS with a key that has never been in a PKCS #12 container.
            using var leaf = X509Certificate2.CreateFromPem(all[0].ExportCertificatePem(), TextFile.ReadWhole(keyPath));
            return new Certificate(X509CertificateLoader.LoadPkcs12(leaf.Export(X509ContentType.Pkcs12), password: null), all);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new BadInputException(
                $"{keyFlag} {keyPath} must be the private key of the first certificate in {certificatePath}, as unencrypted PEM.",
                error);
        }
    }

    /// <summary>For <see cref="SslStream.AuthenticateAsServerAsync(SslServerAuthenticationOptions, CancellationToken)"/>.</summary>
    public SslServerAuthenticationOptions ServerOptions() => new() { ServerCertificateContext = Chain };
}
