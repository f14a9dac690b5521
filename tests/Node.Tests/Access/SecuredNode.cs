using System.Collections.Concurrent;
using System.Net.WebSockets;
using System.Text;
using Halftick.Node.Access;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Access.Tls;

namespace Halftick.Node.Tests.Access;

/// <summary>A node as a team would share it: accounts, and HTTPS with a certificate from an intermediate authority.</summary>
public sealed class SecuredNode : IAsyncLifetime, IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly TestAuthority root = new();
    private readonly ConcurrentDictionary<string, HttpClient> clients = [];

    public TestNode Node { get; private set; } = null!;

    public string AuthorityFile => root.File;

    public static string KeyOf(string account) => $"key-of-{account}";

    /// <summary>A client with the account's key, or for "", with none.</summary>
    public HttpClient As(string account) => clients.GetOrAdd(account, _ =>
    {
        var credentials = new Credentials(account == "" ? null : KeyOf(account), Authority.Read("--ca", root.File));
        var client = credentials.NewClient(new SocketsHttpHandler { UseProxy = false }, Eventually.Deadline);
        client.BaseAddress = Node.Url;
        return client;
    });

    /// <summary>Connects as a page does. A refused socket is not open, and has the status that it was given.</summary>
    public async Task<ClientWebSocket> SubscribeAsync(string account, string path)
    {
        var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true } };
        socket.Options.AddSubProtocol("halftick");
        if (account != "")
            socket.Options.AddSubProtocol($"halftick.key.{KeyOf(account)}");
        await socket.ConnectAsync(new Uri($"wss://{Node.Url.Authority}{path}"), As(""), default)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return socket;
    }

    public static async Task<string> ReceiveAsync(WebSocket socket)
    {
        var buffer = new byte[4096];
        return Encoding.UTF8.GetString(buffer, 0, (await socket.ReceiveAsync(buffer, default).WaitAsync(Eventually.Deadline)).Count);
    }

    public async Task InitializeAsync()
    {
        string[] accounts =
        [
            Entry("ops", """ "operator": true, "retailMember": true """),
            Entry("clerk", """ "operator": true """),
            Entry("alice"),
            Entry("bob"),
            Entry("broker", """ "retailMember": true """),
            Entry("hasty", """ "limits": {"requestsPerSecond": 1} """),
            Entry("bulky", """ "limits": {"commandsPerSecond": 1} """),
            Entry("small", """ "limits": {"openOrders": 2, "subscriptions": 1, "requestBytes": 1e3} """),
            Entry("narrow", """ "limits": {"symbols": 1} """),
        ];
        using var intermediate = new TestAuthority(root);
        var (cert, key) = intermediate.Issue();
        var access = new AccessSettings
        {
            Accounts = AccountsFile.Read(scratch.File("accounts.json", $$"""{"accounts": [{{string.Join(',', accounts)}}]}""")),
            Tls = Certificate.Read("--tls-cert", cert, "--tls-key", key),
        };
        Node = await TestNode.StartAsync(options => options with { Access = access });

        static string Entry(string name, string more = "") =>
            $$"""{"name": "{{name}}", "keyHashes": ["{{ApiKey.HashText(KeyOf(name))}}"], {{more}}}""";
    }

    public async Task DisposeAsync() => await Node.DisposeAsync();

    public void Dispose()
    {
        foreach (var client in clients.Values)
            client.Dispose();
        root.Dispose();
        scratch.Dispose();
    }
}

[CollectionDefinition(nameof(SecuredNode))]
public sealed class SharedSecuredNode : ICollectionFixture<SecuredNode>;
