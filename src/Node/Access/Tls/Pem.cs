using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Access.Tls;

/// <summary>PEM files, as a Kubernetes TLS Secret mounts them.</summary>
internal static class Pem
{
    /// <summary>At least one, in the file's order.</summary>
    public static X509Certificate2Collection Certificates(string flag, string path)
    {
        X509Certificate2Collection certificates = [];
        try
        {
            certificates.ImportFromPem(TextFile.ReadWhole(path));
        }
        catch (CryptographicException error)
        {
            throw new BadInputException($"{flag} {path} has a damaged certificate: copy the file again.", error);
        }

        return certificates.Count > 0
            ? certificates
            : throw new BadInputException($"{flag} {path} has no certificate: give a PEM file, with a BEGIN CERTIFICATE line.");
    }
}
