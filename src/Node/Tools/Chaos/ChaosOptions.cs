using System.Text.Json.Serialization;
using Halftick.Node.Access;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Chaos;

[JsonConverter(typeof(WordConverter<FaultKind>))]
internal enum FaultKind
{
    Kill,
    KillOldest,
    Freeze,
    Partition,
    Graceful,
    RollingRestart,
    Database,
    Venue,
}

/// <summary>Everything that <c>halftick chaos</c> can be told.</summary>
internal sealed record ChaosOptions
{
    public const int MostSymbols = 99;

    public ulong Seed { get; init; } = 1;

    /// <summary>No fault begins after this.</summary>
    public TimeSpan Duration { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>Ends the run after this many faults, whatever the duration.</summary>
    public int? FaultCount { get; init; }

    public IReadOnlyList<FaultKind> Faults { get; init; } = Enum.GetValues<FaultKind>();

    /// <summary>Commands a second, over all symbols.</summary>
    public int Rate { get; init; } = 200;

    public int Symbols { get; init; } = 8;

    /// <summary>Nodes of a cluster that is already running. Empty to start one.</summary>
    public IReadOnlyList<Uri> Urls { get; init; } = [];

    /// <summary>Where those nodes accept FIX. Empty to leave FIX out.</summary>
    public IReadOnlyList<HostPort> FixAddresses { get; init; } = [];

    public Credentials Credentials { get; init; } = Credentials.None;

    /// <summary>Ends a run that injects no faults, in place of the duration.</summary>
    public CancellationToken? Until { get; init; }

    public string? Postgres { get; init; }

    /// <summary>Where to leave the nodes' logs and data.</summary>
    public string? Keep { get; init; }

    public LogLevel LogLevel { get; init; } = LogLevel.Warning;
}
