using Halftick.Node.Formats.Text;
using Microsoft.AspNetCore.WebUtilities;
using Npgsql;

namespace Halftick.Node.Cluster.Storage;

/// <summary>Reads libpq's <c>postgres://user:password@host:port,host:port/database?name=value</c>, which is not a URI to .NET.</summary>
internal static class PostgresUrl
{
    // libpq's names for Npgsql's. Those that they share, and Npgsql's own, need no line.
    private static readonly Dictionary<string, string> Names = new()
    {
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["connect_timeout"] = "Timeout",
        ["application_name"] = "Application Name",
        ["client_encoding"] = "Client Encoding",
        ["sslcert"] = "SSL Certificate",
        ["sslrootcert"] = "Root Certificate",
        ["channel_binding"] = "Channel Binding",
        ["require_auth"] = "Require Auth",
        ["gssencmode"] = "GSS Encryption Mode",
        ["target_session_attrs"] = "Target Session Attributes",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
    };

    public static bool Is(string text) => text.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase)
        || text.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase);

    public static NpgsqlConnectionStringBuilder Read(string url)
    {
        var (address, query) = Split(url.Split("://", 2)[1], '?');
        var (authority, database) = Split(address, '/');
        var at = authority.LastIndexOf('@');
        var (user, password) = Split(authority[..Math.Max(at, 0)], ':');
        var settings = new NpgsqlConnectionStringBuilder
        {
            Database = Unescaped(database),
            Username = Unescaped(user),
            Password = Unescaped(password),
        };

        var parameters = QueryHelpers.ParseQuery(query).ToDictionary(pair => pair.Key, pair => pair.Value[^1] ?? "");
        SetHosts(settings, authority[(at + 1)..], parameters);
        foreach (var (name, value) in parameters)
            Set(settings, name, value);

        // As in libpq, an authority that is named is checked. Npgsql would ignore it.
        if (parameters.GetValueOrDefault("sslrootcert") is { } root)
        {
            if (root == "system" && (settings.SslMode == SslMode.Require || !parameters.ContainsKey("sslmode")))
                settings.SslMode = SslMode.VerifyFull;
            else if (settings.SslMode == SslMode.Require)
                settings.SslMode = SslMode.VerifyCA;
        }

        return settings;
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        switch (name, value)
        {
            // The node watches its server itself, and goes wherever the primary is.
            case ("keepalives" or "keepalives_count" or "tcp_user_timeout" or "load_balance_hosts" or "fallback_application_name", _):
            case ("sslrootcert", "system") or ("sslsni", "1") or ("sslcompression", "0"):
                break;
            case ("ssl", "true"):
                settings.SslMode = settings.SslMode < SslMode.Require ? SslMode.Require : settings.SslMode;
                break;
            case ("sslmode", _):
                PostgresSettings.Set(settings, name, value.Replace("-", "", StringComparison.Ordinal), name);
                break;
            default:
                PostgresSettings.Set(settings, Names.GetValueOrDefault(name, name), value, name);
                break;
        }
    }

    private static void SetHosts(NpgsqlConnectionStringBuilder settings, string list, Dictionary<string, string> parameters)
    {
        var hosts = (parameters.Remove("host", out var named) ? named.Split(',') : list.Split(',').Select(Uri.UnescapeDataString))
            .Select(PostgresSettings.SplitHost).ToList();
        var ports = parameters.Remove("port", out var given) ? given.Split(',')
            : named is null ? [""]
            : [.. list.Split(',').Select(host => PostgresSettings.SplitHost(host).Port ?? "")];
        if (ports.Length != 1 && ports.Length != hosts.Count)
            throw new BadInputException("The parameter 'port' of --postgres must give one port, or one for each host.");

        var servers = hosts.Select((host, index) => new HostPort(host.Name, PortOf(host.Port ?? ports[index % ports.Length]))).ToList();
        if (servers is [var only])
            (settings.Host, settings.Port) = (only.Host, only.Port);
        else
            settings.Host = string.Join(',', servers);

        static int PortOf(string text) => text == "" ? NpgsqlConnection.DefaultPort : PostgresSettings.PortOf(text);
    }

    private static (string Before, string After) Split(string text, char mark) =>
        text.Split(mark, 2) is [var before, var after] ? (before, after) : (text, "");

    private static string? Unescaped(string text) => text == "" ? null : Uri.UnescapeDataString(text);
}
