using System.Diagnostics.Metrics;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Cluster.Metrics;

/// <summary>
/// Makes one node's instruments: ask for it in a constructor, and what you make is at <c>/metrics</c>, with <c>halftick_</c> before its
/// name. A label's values are the members of an enum, so nothing that a client sends can add a series.
/// </summary>
internal sealed class NodeMeter : IDisposable
{
    private const string Prefix = "halftick.";

    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30],
    };

    private static int made;

    // OpenTelemetry finds meters by name across the whole process, which may hold several nodes.
    private readonly Meter meter = new($"Halftick.{Interlocked.Increment(ref made)}");

    public string Name => meter.Name;

    public Count Counter(string name, string description)
    {
        var count = new Count();
        meter.CreateObservableCounter(Prefix + name, () => count.Value, description: description);
        return count;
    }

    /// <summary>Every series exists from the start, so that Prometheus sees its first increase.</summary>
    public Counts<TLabel> Counter<TLabel>(string name, string label, string description)
        where TLabel : struct, Enum
    {
        var counts = new Counts<TLabel>();
        meter.CreateObservableCounter(Prefix + name, () => Series<TLabel>(label, value => counts[value].Value), description: description);
        return counts;
    }

    /// <summary>For a label whose values are constants of the program, but not an enum. Each series appears at its first count.</summary>
    public Counter<long> OpenCounter(string name, string description) => meter.CreateCounter<long>(Prefix + name, description: description);

    /// <param name="read">Is called at each scrape, on any thread.</param>
    public void Gauge(string name, string description, Func<double> read) =>
        meter.CreateObservableGauge(Prefix + name, read, description: description);

    /// <param name="read">Is called at each scrape, on any thread.</param>
    public void Gauge<TLabel>(string name, string label, string description, Func<TLabel, long> read)
        where TLabel : struct, Enum => meter.CreateObservableGauge(Prefix + name, () => Series(label, read), description: description);

    public Durations Histogram(string name, string description) =>
        new(meter.CreateHistogram(Prefix + name, "s", description, advice: Seconds));

    public void Dispose() => meter.Dispose();

    private static IEnumerable<Measurement<long>> Series<TLabel>(string label, Func<TLabel, long> read)
        where TLabel : struct, Enum => Enum.GetValues<TLabel>()
        .Select(value => new Measurement<long>(read(value), new KeyValuePair<string, object?>(label, value.Word())));
}
