using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Runtime.Serialization;
using System.Security.Authentication;
using System.Text;
using Akka.Actor;
using Akka.Dispatch.SysMsg;
using Akka.Remote.Serialization;
using Halftick.Node.Access;
using Halftick.Node.Access.Tls;
using Halftick.Node.Formats.Text;
using Halftick.Node.Host.Startup;
using Halftick.Node.Tests.Gateways.Http;
using Halftick.Node.Tools.Processes;
using Microsoft.Extensions.DependencyInjection;
using Status = Akka.Actor.Status;

namespace Halftick.Node.Tests.Cluster.Transport;

[Collection(nameof(SharedNode))]
public class LinkSecurityTests(TestNode lone)
{
    [Fact]
    public async Task Only_a_node_with_a_certificate_from_the_clusters_authority_joins_and_no_other_harms_a_member()
    {
        using TestAuthority ours = new(), theirs = new(), intermediate = new(ours);
        var seed = new HostPort("127.0.0.1", NodeProcess.FreePort());
        await using var first = await TestNode.StartAsync(
            options => options with { Cluster = seed, SeedNodes = [seed], Access = Holding(ours.Issue(), ours) });
        var another = first.Options with { Cluster = HostPort.AnyLoopbackPort };

        // A node without TLS takes a member's greeting for the length of a huge frame, and each end then waits five seconds for the other.
        // Which of them logs what depends on whose timer is first.
        const string Unanswered = "No response from remote", Misread = "TooLongFrameException";
        first.Errors.Allow(Unanswered);

        // Each has the database and the seed list, and trusts the cluster. It lacks only the certificate.
        foreach (var access in new[] { Holding(theirs.Issue(), ours), new AccessSettings() })
        {
            await using var stranger = await TestNode.ListenAsync(_ => another with { Access = access });
            stranger.Errors.Allow(Unanswered);
            stranger.Errors.Allow(Misread);
            using var givenUp = new CancellationTokenSource();
            var joining = stranger.Running.JoinAsync(givenUp.Token);

            Assert.False(await AnswersAsync(seed.Port, from: stranger.Running));
            Assert.False(await AnswersAsync(PortOf(stranger.Running), from: first.Running));
            await givenUp.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => joining);
        }

        await DialOneThatDiesInTheHandshakeAsync(first.Running);
        await using var second = await TestNode.StartAsync(_ => another with { Access = Holding(intermediate.Issue(), ours) });
        await first.Http.PlaceAsync("ABC", "B", "buy", "10.00");
        Assert.True(await AnswersAsync(seed.Port, from: second.Running));
        Assert.Equal("filled", (await second.Http.PlaceAsync("ABC", "S", "sell", "10.00")).Fields("status"));
        Assert.False(first.Running.Stopping.IsCancellationRequested);
        Assert.Equal(2, (await first.Http.CallAsync("GET /v1/cluster")).Each("members", "address").Count);
    }

    [Fact]
    public async Task A_client_with_no_certificate_is_refused_in_the_handshake()
    {
        using var ours = new TestAuthority();
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        using var client = new TcpClient();
        listener.Start();
        await client.ConnectAsync((IPEndPoint)listener.LocalEndpoint);
        using var accepted = await listener.AcceptTcpClientAsync();
        await using var tls = new SslStream(client.GetStream());
        var dialling = tls.AuthenticateAsClientAsync(
            new SslClientAuthenticationOptions { TargetHost = "", CertificateChainPolicy = Authority.Read("", ours.File).Policy() });

        var refusal = await Assert.ThrowsAsync<AuthenticationException>(
            () => Holding(ours.Issue(), ours).ClusterTls!.HandshakeAsync(accepted.GetStream(), isServer: true, default));

        Assert.Contains("there is no certificate", refusal.Message);
        await Task.WhenAny(dialling);
    }

    [Fact]
    public void A_certificate_that_has_expired_or_is_for_one_use_is_not_a_nodes()
    {
        using var ours = new TestAuthority();
        var authority = Authority.Read("--cluster-ca", ours.File);
        var issued = new[] { ours.Issue(), ours.Issue(days: -1), ours.Issue(uses: [TestAuthority.Client]) };

        Assert.Equal(
            [true, false, false], issued.Select(files => authority.ObjectionToNode(Pem.Certificates("", files.Cert)[0], []) is null));
    }

    [Fact]
    public void A_node_makes_no_object_of_a_type_that_a_message_names()
    {
        var system = SystemOf(lone.Running);
        var (misc, systems) = (new MiscMessageSerializer(system), new SystemMessageSerializer(system));
        var (failure, restart) = (new Status.Failure(new IOException()), new Recreate(new IOException()));
        (byte[] Bytes, int Serializer, string Manifest)[] messages =
        [
            (Encoding.UTF8.GetBytes("""{"$type":"System.Text.StringBuilder, System.Private.CoreLib"}"""), 1, ""),
            ([], 2, "Google.Protobuf.WellKnownTypes.Empty, Google.Protobuf"),
            ([], 3, ""),
            (misc.ToBinary(failure), misc.Identifier, misc.Manifest(failure)),
            (systems.ToBinary(restart), systems.Identifier, "Akka.Dispatch.SysMsg.Recreate, Akka"),
        ];

        Assert.All(messages, message => Assert.StartsWith("Nodes do not exchange", Assert.Throws<SerializationException>(
            () => system.Serialization.Deserialize(message.Bytes, message.Serializer, message.Manifest)).Message));
        Assert.Throws<SerializationException>(() => system.Serialization.Serialize(new StringBuilder()));
    }

    private static AccessSettings Holding((string Cert, string Key) files, TestAuthority trusted) =>
        new() { ClusterTls = new(Certificate.Read("", files.Cert, "", files.Key), Authority.Read("", trusted.File)) };

    private static async Task DialOneThatDiesInTheHandshakeAsync(RunningNode node)
    {
        using var dying = new TcpListener(IPAddress.Loopback, 0);
        dying.Start();
        var answers = AnswersAsync(((IPEndPoint)dying.LocalEndpoint).Port, from: node);
        using (var connection = await dying.AcceptSocketAsync())
            await connection.ReceiveAsync(new byte[1]);
        Assert.False(await answers);
    }

    private static int PortOf(RunningNode node) => SystemOf(node).Provider.DefaultAddress.Port!.Value;

    private static ExtendedActorSystem SystemOf(RunningNode node) => (ExtendedActorSystem)node.Services.GetRequiredService<ActorSystem>();

    // When the link fails, Akka itself answers, with no subject.
    private static async Task<bool> AnswersAsync(int port, RunningNode from)
    {
        var guardian = SystemOf(from).ActorSelection(new RootActorPath(SystemOf(from).Provider.DefaultAddress.WithPort(port)) / "user");
        return (await guardian.Ask<ActorIdentity>(new Identify(null), Eventually.Deadline)).Subject is not null;
    }
}
