using System.Text.Json.Serialization;

namespace Halftick.Node.Tools.Chaos;

/// <summary>A fault and what it cost. For a rolling restart, each time is that of its worst step.</summary>
/// <param name="RecoverySeconds">Null if the victim had no symbol, or none came back.</param>
internal sealed record FaultReport(
    FaultKind Kind,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] double? RecoverySeconds,
    double? SlowestSeconds,
    double AtSeconds,
    double WholeAfterSeconds,
    string Target,
    IReadOnlyList<string> Symbols,
    int? OthersAcknowledged,
    double? OthersPauseSeconds)
{
    /// <summary>From each injection to the recovery of the slowest symbol that it affected.</summary>
    [JsonIgnore]
    public IReadOnlyList<(double From, double To)> Spans { get; init; } = [];

    [JsonIgnore]
    public string Summary => Symbols.Count == 0 ? "no symbol was affected"
        : SlowestSeconds is null ? "not every symbol recovered"
        : $"recovered in {RecoverySeconds:0.00} s (slowest symbol {SlowestSeconds:0.00} s)"
            + (OthersPauseSeconds is null ? "" : $"; the others took {OthersAcknowledged:N0} orders, pausing {OthersPauseSeconds:0.00} s")
            + $"; whole after {WholeAfterSeconds:0.0} s";

    public static FaultReport Of(FaultKind kind, IReadOnlyList<InjectedFault> faults, double now) => new(
        kind,
        Rounded(faults.Max(fault => fault.RecoverySeconds)),
        Rounded(faults.Max(fault => fault.SlowestSeconds)),
        Math.Round(faults[0].At, 3),
        Math.Round(now - faults[0].At, 3),
        faults is [var only] ? only.Target : "each node",
        [.. faults.SelectMany(fault => fault.Affected).Select(history => $"{history.Symbol}").Distinct().Order(StringComparer.Ordinal)],
        faults.Any(fault => fault.OthersAcknowledged is not null) ? faults.Sum(fault => fault.OthersAcknowledged) : null,
        Rounded(faults.Max(fault => fault.OthersPauseSeconds)))
    {
        Spans = [.. faults.Select(fault => (fault.At, fault.Affected.Count == 0 ? fault.At : fault.At + fault.SlowestSeconds ?? now))],
    };

    private static double? Rounded(double? seconds) => seconds is { } value ? Math.Round(value, 3) : null;
}

/// <summary>The recovery times of one kind of fault.</summary>
internal sealed record KindReport(FaultKind Kind, int Count, double MedianSeconds, double WorstSeconds, double SlowestSymbolSeconds);

/// <summary>A stretch in which some symbols answered nothing, whatever the cause.</summary>
internal sealed record Interruption(double AtSeconds, double Seconds, IReadOnlyList<string> Symbols);

/// <summary>A node exited although no fault was aimed at it, as one does that the cluster has downed.</summary>
/// <param name="During">The fault that another node, or the database, was suffering.</param>
internal sealed record FalseAlarm(double AtSeconds, string Node, int ExitStatus, FaultKind? During);

internal sealed record KeptFiles(string Logs, string Journal);

/// <summary>The outcome of a run, which is also what <c>--json</c> prints.</summary>
internal sealed record ChaosReport
{
    public bool Passed => Lost + Duplicated + Violations == 0;

    /// <summary>Orders that clients were told had been accepted.</summary>
    public required long Acknowledged { get; init; }

    public required int Lost { get; init; }

    public required int Duplicated { get; init; }

    public required int Violations { get; init; }

    public required IReadOnlyList<FaultReport> Faults { get; init; }

    public IReadOnlyList<KindReport> Recovery =>
    [
        .. Faults.Where(fault => fault.RecoverySeconds is not null).GroupBy(fault => fault.Kind).OrderBy(kind => kind.Key).Select(kind =>
        {
            var times = kind.Select(fault => fault.RecoverySeconds!.Value).Order().ToList();
            var median = Math.Round((times[(times.Count - 1) / 2] + times[times.Count / 2]) / 2, 3);
            return new KindReport(kind.Key, times.Count, median, times[^1], kind.Max(fault => fault.SlowestSeconds) ?? times[^1]);
        }),
    ];

    public required IReadOnlyList<FalseAlarm> FalseAlarms { get; init; }

    public IReadOnlyList<Interruption> Interruptions => Timeline.Interruptions();

    public required IReadOnlyList<string> Findings { get; init; }

    /// <summary>Commands of every kind that had an answer.</summary>
    public required long Commands { get; init; }

    /// <summary>The trades that the audit passed.</summary>
    public required long Trades { get; init; }

    /// <summary>The events that subscribers received.</summary>
    public required long Events { get; init; }

    public FixTally? Fix { get; init; }

    public required ulong Seed { get; init; }

    public required int Rate { get; init; }

    public required DateTimeOffset Started { get; init; }

    public double Seconds => Math.Round(Timeline.Seconds, 3);

    /// <summary>Null unless the run was much lighter than was asked for, which makes its verdict worth less.</summary>
    [JsonIgnore]
    public string? Shortfall => Seconds > 0 && Commands / Seconds is var pace && pace < Rate / 2.0
        ? $"Only {pace:N0} of the {Rate:N0} commands a second were answered: this program or the cluster may be short of processor time."
        : null;

    /// <summary>What was exercised, in words.</summary>
    public required string Cluster { get; init; }

    public IReadOnlyList<string> Symbols => [.. Timeline.Lanes.Select(lane => lane.Symbol)];

    public KeptFiles? Kept { get; init; }

    [JsonIgnore]
    public Timeline Timeline { get; init; } = new([], 0);
}
