using Halftick.Node.Tests.Gateways.Http;

namespace Halftick.Node.Tests.Access;

/// <summary>The commands that take <c>--url</c>, and the files that <c>serve</c> takes.</summary>
[Collection(nameof(SecuredNode))]
public class CredentialTests(SecuredNode secured)
{
    private string[] AsOperator => ["--url", $"{secured.Node.Url}", "--ca", secured.AuthorityFile, "--key", SecuredNode.KeyOf("ops")];

    [Fact]
    public async Task Scenarios_and_books_work_over_https_with_a_key()
    {
        var symbol = SharedNode.NewSymbol();
        await secured.As("alice").PlaceAsync(symbol, "A1", "buy", "12.34", ""","hidden":true""");

        var run = await CommandRun.Of(["run", Checkout.File("examples/scenarios/filings.scn"), .. AsOperator]);
        var book = await CommandRun.Of(["book", symbol, "--hidden", .. AsOperator]);

        Assert.True(run.Status == 0, run.Out + run.Error);
        Assert.Contains("12.34", book.Out);
    }

    [Fact]
    public async Task Chaos_trades_and_subscribes_with_an_operators_key_and_says_so_of_a_traders()
    {
        string[] chaos = ["chaos", "--duration", "0.5s", "--symbols", "1", "--json"];

        var run = await CommandRun.Of([.. chaos, .. AsOperator]);
        var refused = await CommandRun.Of([.. chaos, .. AsOperator[..^1], SecuredNode.KeyOf("bob")]);

        Assert.True(run.Status == 0, run.Out + run.Error);
        Assert.Contains("give an operator's key", refused.Error);
    }

    [Fact]
    public async Task Chaos_refuses_an_operator_who_is_no_retail_member_before_it_trades()
    {
        var run = await CommandRun.Of(["chaos", "--duration", "0.5s", .. AsOperator[..^1], SecuredNode.KeyOf("clerk")]);

        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.StartsWith("halftick: chaos sends retail orders: ", run.Error);
    }

    [Theory]
    [InlineData("https://127.0.0.1", true, null, "needs a key: give yours in HALFTICK_KEY")]
    [InlineData("https://127.0.0.1", true, "key-of-stranger", "401: No account has this key")]
    [InlineData("https://127.0.0.1", true, "key-of\nops", "--key must be one word")]
    [InlineData("https://127.0.0.1", false, "key-of-ops", "give its authority with --ca")]
    [InlineData("https://localhost", true, "key-of-ops", "RemoteCertificateNameMismatch")]
    [InlineData("http://127.0.0.1", true, "key-of-ops", "use https in --url")]
    public async Task A_client_that_cannot_get_in_says_why_without_repeating_the_key(string host, bool withCa, string? key, string error)
    {
        string[] ca = withCa ? ["--ca", secured.AuthorityFile] : [], keyed = key is null ? [] : ["--key", key];

        var run = await CommandRun.Of(["book", "ABC", "--url", $"{host}:{secured.Node.Url.Port}", .. ca, .. keyed]);

        Assert.Equal(2, run.Status);
        Assert.Contains(error, run.Error);
        Assert.DoesNotContain("key-of", run.Error);
    }

    [Fact]
    public async Task Serve_says_what_is_wrong_with_a_certificate()
    {
        using TestAuthority authority = new(), other = new();
        using var scratch = new ScratchFolder();
        var (cert, key) = authority.Issue();
        var (expired, forServers) = (authority.Issue(days: -1), authority.Issue(uses: [TestAuthority.Server]));
        (string[] Flags, string Error)[] mistakes =
        [
            (["--tls-cert", cert], "--tls-cert needs --tls-key as well"),
            (["--cluster-ca", cert], "--cluster-ca needs --cluster-cert and --cluster-key as well"),
            (["--tls-cert", key, "--tls-key", cert], "has no certificate"),
            (["--tls-cert", cert, "--tls-key", cert], "must be the private key"),
            (["--tls-cert", cert, "--tls-key", expired.Key], "must be the private key"),
            (["--tls-cert", cert, "--tls-key", scratch.File("missing.key")], "missing.key"),
            (["--tls-cert", expired.Cert, "--tls-key", expired.Key], "expired on"),
            (["--cluster-cert", cert, "--cluster-key", key, "--cluster-ca", other.File], "Other nodes would refuse"),
            (["--cluster-cert", forServers.Cert, "--cluster-key", forServers.Key, "--cluster-ca", authority.File], "server and client use"),
        ];

        await Assert.AllAsync(mistakes, async mistake =>
        {
            var run = await CommandRun.Of(
                ["serve", "--stop-with-input", "--http=127.0.0.1:0", "--feed=127.0.0.1:0", "--fix=127.0.0.1:0",
                    "--data", scratch.File("data"), .. mistake.Flags]);
            Assert.Equal(2, run.Status);
            Assert.Contains(mistake.Error, run.Error);
        });
    }
}
