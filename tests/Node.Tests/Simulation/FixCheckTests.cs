using Halftick.Node.Gateways.Fix;
using Halftick.Node.Tools.Chaos;
using Halftick.Node.Trading.Journal;
using QuickFix;

namespace Halftick.Node.Tests.Simulation;

/// <summary>The simulator and chaos share their check of FIX. These give it a passing run's reports, doctored.</summary>
public class FixCheckTests
{
    private static readonly Simulation Run = Enumerable.Range(1, 20).Select(seed => new Simulation(seed)).First(run => !run.HadRollback);

    private static List<Message> Received => Run.Fix.Received;

    [Fact]
    public void The_reports_as_they_came_pass() => Assert.Empty(Check(Received).Sentences);

    [Theory]
    [InlineData(Status.New, "has had no answer to")]
    [InlineData(Status.Filled, "was never told of the fill")]
    [InlineData(Status.Cancelled, "was never told of the cancel")]
    public void A_report_that_is_missing_is_found(string type, string finding) => Assert.Contains(
        Check(Received.Where(report => report != First(type))).Sentences,
        sentence => sentence.StartsWith("Lost", StringComparison.Ordinal) && sentence.Contains(finding));

    [Theory]
    [InlineData(Status.New, 2)]
    [InlineData(Status.Filled, 1)]
    public void A_report_that_comes_twice_is_found(string type, int duplicated) =>
        Assert.Equal(duplicated, Check([.. Received, First(type)]).Duplicated);

    [Fact]
    public void A_fill_that_the_journal_lacks_and_a_wrong_total_are_found()
    {
        var wrong = Received.Select(report => report == First(Status.Filled) ? new Message(report).With(Tag.CumQty, "1") : report);

        Assert.NotEqual(0, Check(Received, isKept: entry => entry.Event is not Traded).Lost);
        Assert.Equal(1, Check(wrong).Violations);
    }

    private static Findings Check(IEnumerable<Message> received, Func<JournalEntry, bool>? isKept = null)
    {
        var findings = new Findings();
        Run.Fix.Check([.. received], symbol => Run.JournalOf(symbol).Where(isKept ?? (_ => true)), findings);
        return findings;
    }

    private static Message First(string type) => Received.First(report => report.Find(Tag.ExecType) == type);
}
