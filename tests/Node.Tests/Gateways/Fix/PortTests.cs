using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Halftick.Node.Access;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Access.Tls;
using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Fix;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Halftick.Node.Tests.Gateways.Fix;

public sealed class PortTests : IDisposable
{
    private const string Order = "55=ABC|54=1|38=100|40=2|44=10.01";

    private readonly ScratchFolder scratch = new();

    private AccountBook Accounts =>
        AccountsFile.Read(scratch.File("accounts.json", """{"accounts": [{"name": "desk"}, {"name": "broker", "retailMember": true}]}"""));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_setting_is_read()
    {
        var ports = Read("""
            {"senderCompId": "A", "account": "broker", "password": "pw", "venues": ["bzx", "BYXX"], "cancelOnDisconnect": false,
             "nodeLossGraceSeconds": 0, "retailPort": true, "attribution": "retail", "defaultSlide": "multiple-adjust", "minEach": true,
             "pegRestatements": true, "rateLimit": 7, "standardTagsOnly": true, "ignoreUnknownTags": true, "noRetailMark": true,
             "resetTime": "21:30"}
            """);
        var expected = new FixPort
        {
            Account = "broker",
            CancelOnDisconnect = false,
            NodeLossGraceSeconds = 0,
            IsRetail = true,
            Attribution = Attribution.Retail,
            DefaultSlide = DefaultSlide.MultipleAdjust,
            MinEach = true,
            PegRestatements = true,
            RateLimit = 7,
            StandardTagsOnly = true,
            IgnoreUnknownTags = true,
            NoRetailMark = true,
            ResetSecond = 77_400,
        };

        Assert.Equal("A-BATS A-BYXX", string.Join(' ', ports.Sessions));
        Assert.Equal(expected, ports.Admit(new SessionName("A", Exchange.Bzx), "pw"));
        Assert.Null(ports.Admit(new SessionName("A", Exchange.Bzx), ""));
    }

    [Theory]
    [InlineData(""" "account": "desk" """, "must have some printable ASCII text for 'password'")]
    [InlineData(""" "account": "nobody", "password": "secret" """, "one of the node's --accounts for 'account'")]
    [InlineData(""" "account": "desk", "password": "secret", "retailPort": true """, "its account 'desk' is not a retailMember")]
    [InlineData(""" "account": "desk", "password": "secret", "rateLimt": 1 """, "Did you mean 'rateLimit'?")]
    [InlineData(""" "account": "desk", "password": "secret", "rateLimit": -1 """, "a whole number from 0")]
    [InlineData(""" "account": "desk", "password": "secret", "minEach": "yes" """, "true or false for 'minEach'")]
    [InlineData(""" "account": "desk", "password": "secret", "defaultSlide": "up" """, "one of display, lock-only")]
    [InlineData(""" "account": "desk", "password": "secret", "resetTime": "5pm" """, "a time of day in UTC")]
    [InlineData(""" "account": "desk", "password": "secret", "venues": ["N Y"] """, "for 'venues'")]
    [InlineData(""" "account": "desk", "password": "secret", "venues": ["NYSE", "POOL", "EDXG"] """, "'EDXG' in its 'venues'. Did you")]
    [InlineData(""" "account": "desk", "password": "secret", "venues": ["BZX", "BATS"] """, "the session A-BATS is given twice")]
    public void A_bad_port_is_named_with_what_to_change(string fields, string advice)
    {
        var error = Assert.Throws<BadInputException>(() => Read($$"""{"senderCompId": "A", {{fields}}}"""));

        Assert.Contains(advice, error.Message);
        Assert.DoesNotContain("secret", error.Message);
    }

    [Fact]
    public void The_usual_ports_are_four_clients_at_four_exchanges_and_only_without_accounts()
    {
        var sessions = FixPorts.Usual(new AccountBook()).Sessions.ToList();

        Assert.Equal(16, sessions.Count);
        Assert.Equal("CLIENT1 CLIENT2 CLIENT3 CLIENT4", string.Join(' ', sessions.Select(session => session.Client).Distinct()));
        Assert.Equal("BATS BYXX EDGA EDGX", string.Join(' ', sessions.Select(session => session.Target).Distinct()));
        Assert.Empty(FixPorts.Usual(Accounts).Sessions);
    }

    [Fact]
    public async Task An_address_that_is_in_use_or_off_loopback_without_accounts_is_refused()
    {
        using var holder = new TcpListener(IPAddress.Loopback, 0);
        holder.Start();
        var taken = HostPort.AnyLoopbackPort with { Port = ((IPEndPoint)holder.LocalEndpoint).Port };

        Assert.Contains("choose another with --fix", await RefusalAsync(taken));
        Assert.Contains("--fix 0.0.0.0:0 is not a loopback address", await RefusalAsync(new HostPort("0.0.0.0", 0)));
        await using var second =
            await TestNode.StartAsync(options => options with { Fix = new() { Address = new(taken, MayTakeAnyPort: true) } });
        Assert.NotEqual(taken.Port, second.Running.FixAddress.Port);

        static async Task<string> RefusalAsync(HostPort address) => (await Assert.ThrowsAsync<BadInputException>(
            () => TestNode.StartAsync(options => options with { Fix = new() { Address = new(address) } }))).Message;
    }

    [Fact]
    public async Task A_port_has_tls_a_password_its_accounts_rights_and_limits_that_disturb_no_other()
    {
        using var authority = new TestAuthority();
        var ((cert, key), clock) = (authority.Issue(), new FakeTimeProvider(DateTimeOffset.UtcNow));
        var ports = Read("""
            {"senderCompId": "DESK", "account": "desk", "password": "one", "rateLimit": 2},
            {"senderCompId": "DEAF", "account": "broker", "password": "two"}
            """);
        await using var node = await TestNode.StartAsync(options => options with
        {
            Access = new AccessSettings { Accounts = Accounts, Tls = Certificate.Read("--tls-cert", cert, "--tls-key", key) },
            Fix = new FixSettings { Ports = ports, Clock = clock, Patience = TimeSpan.FromSeconds(5) },
        });
        var disconnects = node.Running.Services.GetRequiredService<FixMetrics>().Disconnects;
        using FixPeer desk = new(node, "DESK"), deaf = new(node, "DEAF"), mute = await new FixPeer(node, "MUTE").ConnectAsync();

        await (await desk.ConnectAsync()).WriteAsync(desk.Frame("35=A|98=0|108=300|554=one", 1));
        await desk.ExpectClosedAsync();
        await (await desk.ConnectAsync(SecureAsync)).WriteAsync(desk.Frame("35=A|98=0|108=300|554=two", 1));
        await desk.ExpectClosedAsync();
        await (await desk.ConnectAsync(SecureAsync))
            .SendAsync("35=A|98=0|108=300|554=one", $"35=D|11=R|{Order}|9416=R", $"35=D|11=A|{Order}");
        await desk.ExpectAllAsync("35=A|554=", "150=8|11=R|58=Z: Tag 9416: Only a Retail Member*", "150=0|11=A");

        await desk.SendAsync($"35=D|11=B|{Order}", "35=G|11=C|41=A|38=200", "35=F|11=D|41=A");
        await desk.ExpectAllAsync("150=8|11=B|103=3|58=K*", "35=9|11=C|58=K*", "150=4|11=D");

        // Each test request comes back whole, and it reads none of them.
        await (await deaf.ConnectAsync(SecureAsync)).SendAsync("35=A|98=0|108=300|95=3|96=two", $"35=D|11=R|{Order}|9416=R");
        await deaf.ExpectAllAsync("35=A", "150=0");
        await Record.ExceptionAsync(() => deaf.SendAsync(Enumerable.Repeat($"35=1|112={new string('x', 8_000)}", 1_000)));
        await Eventually.True(() => disconnects[DisconnectCause.TooSlow].Value == 1);

        clock.Advance(TimeSpan.FromSeconds(1));
        await desk.SendAsync($"35=D|11=B|{Order}");
        await desk.ExpectAsync("150=0|11=B");
        await mute.ExpectClosedAsync();
        await Eventually.True(
            () => new[] { DisconnectCause.Garbage, DisconnectCause.Password, DisconnectCause.Silent }
                .All(cause => disconnects[cause].Value == 1));

        async Task<Stream> SecureAsync(Stream plain)
        {
            var policy =
                new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
            policy.CustomTrustStore.ImportFromPemFile(authority.File);
            var secure = new SslStream(plain);
            await secure.AuthenticateAsClientAsync(
                new SslClientAuthenticationOptions { TargetHost = "127.0.0.1", CertificateChainPolicy = policy });
            return secure;
        }
    }

    private FixPorts Read(string ports) => PortsFile.Read(scratch.File("ports.json", $$"""{"ports": [{{ports}}]}"""), Accounts);
}
