using Halftick.Node.Access;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Gateways.Tcp;

namespace Halftick.Node.Host.Startup;

/// <summary>Everything that <c>halftick serve</c> can be told.</summary>
internal sealed record NodeOptions
{
    public const string DefaultDataFolder = "halftick-data";

    public HostPort Http { get; init; } = new("127.0.0.1", 8080);

    /// <summary>Where binary PITCH is served.</summary>
    public ClientAddress Feed { get; init; } = new(HostPort.AnyLoopbackPort);

    /// <summary>The folder of the SQLite database, unless <see cref="Postgres"/> is given.</summary>
    public string DataFolder { get; init; } = DefaultDataFolder;

    public string? Postgres { get; init; }

    /// <summary>Where other nodes reach this one.</summary>
    public HostPort Cluster { get; init; } = HostPort.AnyLoopbackPort;

    /// <summary>Where it listens for them, if that is not <see cref="Cluster"/>.</summary>
    public HostPort? ClusterBind { get; init; }

    /// <summary>Another address that leads to it, by which a seed list may name it.</summary>
    public HostPort? ClusterAlias { get; init; }

    /// <summary>Empty for a lone node, which is a cluster of one.</summary>
    public IReadOnlyList<HostPort> SeedNodes { get; init; } = [];

    public AccessSettings Access { get; init; } = new();

    public FixSettings Fix { get; init; } = new();

    public SymbolSettings Symbols { get; init; } = new();

    /// <summary>Stands in for the heap's limit, so that a test can meet it.</summary>
    public long? MemoryBytes { get; init; }

    /// <summary>It keeps a few symbols trading by themselves.</summary>
    public bool Demo { get; init; }

    public LogLevel LogLevel { get; init; } = LogLevel.Warning;

    public LogFormat LogFormat { get; init; }

    /// <summary>Takes the log in place of standard error, so that a test can read it.</summary>
    public ILoggerProvider? LogTo { get; init; }
}
