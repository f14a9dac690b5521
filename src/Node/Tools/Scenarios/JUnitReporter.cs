using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>A run as JUnit XML: a suite for each file and a case for each scenario. Bad input is an <c>error</c>.</summary>
internal sealed class JUnitReporter : Reporter
{
    private readonly List<(string File, XElement Case, TimeSpan Duration)> cases = [];
    private readonly string path;

    /// <summary>Empties the file now, so that a bad path is found before the run and no earlier report outlives it.</summary>
    public JUnitReporter(string path)
    {
        this.path = path;
        if (ScenarioFiles.IsScenario(path))
            throw new BadInputException($"--junit would overwrite the scenario file {Words.Quoted(path)}: name it like results.xml.");
        Write(_ => { });
    }

    public override void Ended(Verdict verdict) => Add(
        verdict.Scenario,
        verdict.Duration,
        verdict.Failure is { } failure ? Problem("failure", failure.Summary, failure.ToLines()) : null);

    public override void Finished(Tally tally) => Save();

    public override void Stopped(Scenario? scenario, string error)
    {
        Add(scenario ?? new Scenario("bad input", "halftick run", 0), TimeSpan.Zero, Problem("error", error, [error]));
        Save();
    }

    private static XElement Problem(string kind, string message, IEnumerable<string> lines) =>
        new(kind, new XAttribute("message", Legal(message)), string.Join('\n', lines.Select(Legal)));

    private static XAttribute Time(TimeSpan duration) => new("time", duration.TotalSeconds.ToString("0.000", CultureInfo.InvariantCulture));

    private static object[] Totals(IEnumerable<(string File, XElement Case, TimeSpan Duration)> suite) =>
    [
        new XAttribute("tests", suite.Count()),
        new XAttribute("failures", suite.Count(each => each.Case.Element("failure") is not null)),
        new XAttribute("errors", suite.Count(each => each.Case.Element("error") is not null)),
        Time(TimeSpan.FromTicks(suite.Sum(each => each.Duration.Ticks))),
    ];

    // XML has no way to write some characters, escaped or not.
    private static string Legal(string text) =>
        string.Concat(Words.Printable(text).EnumerateRunes().Select(rune => rune.Value is 0xFFFE or 0xFFFF ? "?" : rune.ToString()));

    private void Add(Scenario scenario, TimeSpan duration, XElement? problem)
    {
        var file = Legal(scenario.File);
        XAttribute[] place = [new("name", Legal(scenario.Title)), new("classname", file), new("file", file), new("line", scenario.Line)];
        cases.Add((file, new XElement("testcase", place, Time(duration), problem), duration));
    }

    private void Save()
    {
        var suites = cases.GroupBy(each => each.File)
            .Select(suite => new XElement("testsuite", new XAttribute("name", suite.Key), Totals(suite), suite.Select(each => each.Case)));
        Write(stream =>
        {
            using var xml = XmlWriter.Create(stream, new XmlWriterSettings { Indent = true, Encoding = new UTF8Encoding(false) });
            new XElement("testsuites", new XAttribute("name", "halftick"), Totals(cases), suites).Save(xml);
        });
    }

    private void Write(Action<Stream> content)
    {
        try
        {
            new FileInfo(path).Directory?.Create();
            using var stream = new FileStream(path, FileMode.Create, FileAccess.Write);
            content(stream);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"--junit {Words.Quoted(path)} cannot be written: {Words.Printable(error.Message)}", error);
        }
    }
}
