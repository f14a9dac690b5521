using System.Globalization;
using System.Text.RegularExpressions;

namespace Halftick.Node.Tests.Cluster.Metrics;

/// <summary>One answer of <c>/metrics</c>: each series, spelt as it is there, with its value.</summary>
internal sealed partial class Scrape(Dictionary<string, double> series)
{
    // Prometheus adds these to whatever it scrapes.
    private static readonly string[] TargetLabels = ["namespace", "job", "instance"];

    public IEnumerable<string> Series => series.Keys;

    public double this[string name] => series[name];

    public static async Task<Scrape> Of(TestNode node) => new((await node.Http.GetStringAsync("metrics"))
        .Replace("{}", "").Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Where(line => line[0] != '#').Select(line => Sample().Match(line))
        .ToDictionary(sample => sample.Groups[1].Value, sample => double.Parse(sample.Groups[2].Value, CultureInfo.InvariantCulture)));

    /// <summary>The series of the market's counters that are not zero, without the prefix and suffix that they share.</summary>
    public string[] Counted() =>
    [
        .. series.Where(each => MarketCounter().IsMatch(each.Key) && each.Value != 0)
            .Select(each => FormattableString.Invariant($"{MarketCounter().Replace(each.Key, "$1")} {each.Value}"))
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The metrics, labels and label values that a PromQL query names and this scrape lacks.</summary>
    public IEnumerable<string> Lacks(string query)
    {
        var grouped = Grouping().Matches(query).SelectMany(by => by.Groups[1].Value.Split(',', StringSplitOptions.TrimEntries)).ToList();
        var selectors = Selector().Matches(Grouping().Replace(query, ""));
        Assert.NotEmpty(selectors);
        foreach (Match selector in selectors)
        {
            var name = selector.Groups[1].Value;
            var found = Series.Where(each => each.Split('{')[0] == name).ToList();
            var wanted = selector.Groups[2].Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Concat(grouped.Select(label => label + "="))
                .Where(label => !TargetLabels.Contains(label.Split('=')[0]));
            if (found.Count == 0)
                yield return name;
            foreach (var label in wanted.Where(label => !found.Exists(each => each.Replace('{', ',').Contains($",{label}"))))
                yield return $"{name} {label}";
        }
    }

    [GeneratedRegex(@"^(\w+(?:\{.*\})?) (\S+)")]
    private static partial Regex Sample();

    [GeneratedRegex("^halftick_(orders|trades|traded_shares|routes|rejects|recoveries|journal_failures)_total")]
    private static partial Regex MarketCounter();

    [GeneratedRegex(@"\bby \(([^)]*)\)")]
    private static partial Regex Grouping();

    // A word is a metric unless it is an operator, a function, a variable or part of a number.
    [GeneratedRegex(@"(?<![\w$.])(?!(?:or|and|unless)\b)([a-z_]\w*)\b(?!\s*\()(?:\{([^}]*)\})?")]
    private static partial Regex Selector();
}
