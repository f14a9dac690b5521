using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;

namespace Halftick.Node.Tests.Gateways.Fix;

/// <summary>A client that does only what the test says, rightly or wrongly.</summary>
internal sealed class FixPeer(TestNode node, string sender, string target = "EDGX") : IDisposable
{
    private readonly byte[] buffer = new byte[1 << 16];
    private readonly Queue<FixText> received = new();
    private Stream stream = Stream.Null;
    private string unread = "";

    public string Session => $"{sender}-{target}";

    public long NextNumber { get; set; } = 1;

    /// <param name="wrap">Adds TLS.</param>
    public async Task<FixPeer> ConnectAsync(Func<Stream, Task<Stream>>? wrap = null)
    {
        Dispose();
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true, ReceiveBufferSize = buffer.Length };
        await socket.ConnectAsync("127.0.0.1", node.Running.FixAddress.Port);
        stream = new NetworkStream(socket, ownsSocket: true);
        stream = wrap is null ? stream : await wrap(stream);
        return this;
    }

    /// <summary>Connects, and gives the answering Logon.</summary>
    public async Task<FixText> LogOnAsync(string more = "", int heartbeatSeconds = 0)
    {
        await ConnectAsync();
        await SendAsync($"35=A|98=0|108={heartbeatSeconds}{more}");
        return await ExpectAsync("35=A");
    }

    /// <summary>Closes the socket with no Logout, and waits until the session knows.</summary>
    public async Task HangUpAsync()
    {
        Dispose();
        await Eventually.True(async () => await ReadAsync("loggedOn") == "false");
    }

    /// <summary>Fields of the session, as an operator sees them.</summary>
    public async Task<string> ReadAsync(params string[] fields) =>
        (await node.Http.CallAsync($"GET /v1/fix/sessions/{Session}")).Fields(fields);

    /// <param name="fields">The MsgType, any other header fields, and the body. An order or a replace gets its TransactTime.</param>
    public string Frame(string fields, long? number = null) => FixText.Framed(
        $"{fields[..4]}|34={number ?? NextNumber++}|49={sender}|52={FixText.Now}|56={target}{fields[4..]}"
        + (fields[3] is 'D' or 'G' ? $"|60={FixText.Now}" : ""));

    /// <summary>The messages go in one write.</summary>
    public Task SendAsync(params IEnumerable<string> messages) => WriteAsync(string.Concat(messages.Select(fields => Frame(fields))));

    public async Task WriteAsync(string bytes) => await stream.WriteAsync(Encoding.Latin1.GetBytes(bytes));

    public async Task<FixText> ExpectAsync(string fields) =>
        (await NextAsync() ?? throw new IOException($"The connection closed while {fields} was expected.")).Has(fields);

    public async Task ExpectAllAsync(params string[] messages)
    {
        foreach (var fields in messages)
            await ExpectAsync(fields);
    }

    /// <summary>Shows that nothing more was on its way, by a round trip.</summary>
    public async Task ExpectNothingAsync()
    {
        await SendAsync("35=1|112=quiet");
        await ExpectAsync("35=0|112=quiet");
    }

    public async Task ExpectClosedAsync() => Assert.Null(await NextAsync());

    /// <summary>Null once the node has closed the connection.</summary>
    public async Task<FixText?> NextAsync()
    {
        try
        {
            while (received.Count == 0 && await stream.ReadAsync(buffer).AsTask().WaitAsync(Eventually.Deadline) is > 0 and var read)
                Split(Encoding.Latin1.GetString(buffer, 0, read).Replace('\x01', '|'));
        }
        catch (IOException)
        {
            // A reset is a close too.
        }

        return received.TryDequeue(out var message) ? message : null;
    }

    public void Dispose()
    {
        stream.Dispose();
        received.Clear();
        unread = "";
    }

    private void Split(string more)
    {
        var end = 0;
        foreach (Match match in Regex.Matches(unread += more, @"\G8=FIX\.4\.2\|9=\d+\|(.*?)\|10=\d{3}\|", RegexOptions.Singleline))
        {
            Assert.Equal(FixText.Framed(match.Groups[1].Value), match.Value.Replace('|', '\x01'));
            received.Enqueue(new FixText(match.Value));
            end = match.Index + match.Length;
        }

        unread = unread[end..];
    }
}
