using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace Halftick.Node.Formats.Text;

/// <summary>A <c>HOST:PORT</c> setting. Port 0 asks for a free port.</summary>
internal readonly record struct HostPort(string Host, int Port)
{
    public static HostPort AnyLoopbackPort => new("127.0.0.1", 0);

    public static HostPort Parse(string flag, string text)
    {
        var colon = text.LastIndexOf(':');
        var host = colon < 0 ? "" : text[..colon].Trim('[', ']');
        return Uri.CheckHostName(host) != UriHostNameType.Unknown
            && ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port)
                ? new HostPort(host, port)
                : throw new BadInputException($"{flag} {Words.Quoted(text)} must be HOST:PORT, such as 127.0.0.1:8080.");
    }

    /// <summary>The address to listen on.</summary>
    public IPEndPoint Resolve(string flag)
    {
        try
        {
            var address = IPAddress.TryParse(Host, out var literal)
                ? literal
                : Dns.GetHostAddresses(Host).MinBy(found => found.AddressFamily);
            return new IPEndPoint(address ?? throw new SocketException((int)SocketError.HostNotFound), Port);
        }
        catch (SocketException error)
        {
            throw new BadInputException(
                $"{flag} names the host {Words.Quoted(Host)}, which cannot be found: use an address of this machine.", error);
        }
    }

    /// <summary>Says, in one sentence, why a listener could not start.</summary>
    public BadInputException CannotListen(string flag, Exception error) => new(
        error.GetBaseException() is SocketException { SocketErrorCode: SocketError.AddressAlreadyInUse }
            ? $"The address {this} is in use: stop the program that has it, or choose another with {flag}."
            : $"Cannot listen on {this} ({error.GetBaseException().Message}): choose another address with {flag}.",
        error);

    public override string ToString() => Host.Contains(':') ? $"[{Host}]:{Port}" : $"{Host}:{Port}";
}
