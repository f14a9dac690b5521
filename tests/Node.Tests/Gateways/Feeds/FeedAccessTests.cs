using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Halftick.Node.Tests.Access;

namespace Halftick.Node.Tests.Gateways.Feeds;

[Collection(nameof(SecuredNode))]
public class FeedAccessTests(SecuredNode secured)
{
    [Theory]
    [InlineData("", "unauthorized: ")]
    [InlineData("key=wrong", "unauthorized: ")]
    [InlineData("key=key-of-alice", "live")]
    public async Task Pitch_is_served_over_tls_to_accounts_alone(string key, string notice)
    {
        var trust = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
        trust.CustomTrustStore.ImportFromPemFile(secured.AuthorityFile);
        var tls = new SslClientAuthenticationOptions { TargetHost = secured.Node.Url.Host, CertificateChainPolicy = trust };

        using var client = await PitchClient.ConnectAsync(secured.Node.Running.FeedAddress, $"BZX PITCH {key}", tls);

        Assert.StartsWith(notice, Assert.Single(client.Books.Notices));
        Assert.Equal(notice == "live", client.Books.Log.Count > 0);
    }
}
