using System.Data.Common;
using System.Globalization;
using Halftick.Node.Formats.Text;
using Npgsql;

namespace Halftick.Node.Cluster.Storage;

/// <summary>What <c>--postgres</c> says. Its text may hold a password, so an error names a parameter and never repeats a value.</summary>
internal sealed class PostgresSettings
{
    private readonly NpgsqlConnectionStringBuilder settings;

    /// <param name="connection">Npgsql's <c>Host=...;Database=...</c>, or a <c>postgres://</c> URL.</param>
    public PostgresSettings(string connection)
    {
        connection = connection.Trim();
        settings = PostgresUrl.Is(connection) ? PostgresUrl.Read(connection) : ReadKeywords(connection);
        Hosts = [.. (settings.Host ?? "").Split(',', StringSplitOptions.TrimEntries).Select(SplitHost)
            .Select(host => new HostPort(host.Name, host.Port is null ? settings.Port : PortOf(host.Port)))];

        // libpq's "host=a password=b" would be read as one long host, which is printed.
        if (Hosts.Any(host => host.Host == "" || host.Host.Contains('=', StringComparison.Ordinal)))
            throw NotAConnectionString();
        RequireFile(settings.RootCertificate, "root certificate (sslrootcert)");
        RequireFile(settings.SslCertificate, "client certificate (sslcert)");
        RequireFile(settings.SslKey, "client key (sslkey)");

        Default("Application Name", "halftick");
        Default("Maximum Pool Size", Math.Max(14, settings.MinPoolSize));
        Default("Timeout", 5);
        Default("GSS Encryption Mode", GssEncryptionMode.Disable);
        ConnectionString = settings.ToString();
        Description = $"the PostgreSQL database {settings.Database ?? settings.Username} at {string.Join(',', Hosts)}";
    }

    public IReadOnlyList<HostPort> Hosts { get; }

    /// <summary>The same in Npgsql's form, for another process.</summary>
    public string ConnectionString { get; }

    public string Description { get; }

    /// <summary>For connecting. Zero, which to Npgsql is for ever, is a minute.</summary>
    public TimeSpan Timeout => TimeSpan.FromSeconds(settings.Timeout == 0 ? 60 : settings.Timeout);

    public string? SearchPath => settings.SearchPath;

    public bool PrefersStandby => settings.TargetSessionAttributes is "standby" or "prefer-standby" or "read-only";

    /// <summary>An IPv6 address has a port only if it is in brackets.</summary>
    public static (string Name, string? Port) SplitHost(string text) => text switch
    {
        ['[', ..] when text[1..].Split("]:") is [var address, var port] => (address, port),
        ['[', .. var address, ']'] => (address, null),
        _ when text.Split(':') is [var name, var port] => (name, port),
        _ => (text, null),
    };

    public static int PortOf(string text) =>
        ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var port) && port > 0
            ? port
            : throw new BadInputException(
                "A port in --postgres is not a number from 1 to 65535. In a URL's password, write / as %2F and ? as %3F.");

    /// <param name="written">The name that the user gave it.</param>
    public static void Set(NpgsqlConnectionStringBuilder settings, string key, string value, string written)
    {
        // What is not a plain name may be a piece of a password.
        if (!written.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is ' ' or '_' or '-'))
            throw NotAConnectionString();
        if (!settings.ContainsKey(key))
            throw new BadInputException($"--postgres has the parameter {Words.Quoted(written)}, which Halftick does not know: remove it.");
        try
        {
            settings[key] = value;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException or NotSupportedException)
        {
            throw new BadInputException(
                $"The parameter {Words.Quoted(written)} of --postgres has a value that it cannot take: correct it.");
        }
    }

    /// <summary>For one of the hosts. <see cref="PostgresSearch"/> chooses among them, where Npgsql would wait for each in turn.</summary>
    public NpgsqlConnectionStringBuilder For(HostPort host)
    {
        // A reset would undo the session's settings, and a pooler may refuse or drop a search path that is sent as it connects.
        var one = new NpgsqlConnectionStringBuilder(ConnectionString) { Host = host.Host, Port = host.Port, NoResetOnClose = true };
        foreach (var key in new[] { "Target Session Attributes", "Search Path", "Multiplexing" })
            one.Remove(key);
        return one;
    }

    private static NpgsqlConnectionStringBuilder ReadKeywords(string connection)
    {
        var pairs = new DbConnectionStringBuilder();
        try
        {
            pairs.ConnectionString = connection;
        }
        catch (ArgumentException)
        {
            throw NotAConnectionString();
        }

        var settings = new NpgsqlConnectionStringBuilder();
        foreach (string key in pairs.Keys)
            Set(settings, key, (string)pairs[key], key);
        return settings;
    }

    private static BadInputException NotAConnectionString() =>
        new("--postgres is not a connection string: write it like 'Host=localhost;Database=halftick;Username=me;Password=...'.");

    private static void RequireFile(string? path, string what)
    {
        if (!string.IsNullOrEmpty(path) && !File.Exists(path))
            throw new BadInputException($"The {what} of --postgres is {Words.Quoted(path)}, and there is no such file.");
    }

    private void Default(string key, object value)
    {
        if (!settings.ShouldSerialize(key))
            settings[key] = value;
    }
}
