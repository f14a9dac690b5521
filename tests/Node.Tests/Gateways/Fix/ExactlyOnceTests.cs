using Halftick.Node.Gateways.Fix;
using QuickFix;

namespace Halftick.Node.Tests.Gateways.Fix;

public class ExactlyOnceTests
{
    private static readonly SimulatedSession Run = new(seed: 0);

    [Fact]
    public void Wherever_a_session_crashes_each_request_has_one_answer_and_each_fill_one_report()
    {
        HashSet<string?> kinds = [];
        for (var seed = 0; seed < 12; seed++)
        {
            var run = new SimulatedSession(seed);

            Assert.Empty(run.Check(run.Received, run.Journal).Sentences.Select(sentence => $"Seed {seed}: {sentence}"));
            kinds.UnionWith(run.Received.Select(report => report.Find(Tag.ExecType) ?? $"102={report.Find(Tag.CxlRejReason)}"));
        }

        Assert.Equal("0 1 102=0 102=1 102=2 102=3 2 4 5 6 8 D", string.Join(' ', kinds.Order(StringComparer.Ordinal)));
    }

    [Theory]
    [InlineData(Status.New, "has had no answer to")]
    [InlineData(Status.Filled, "was never told of the fill")]
    [InlineData(Status.Cancelled, "was never told of the cancel")]
    public void Chaos_finds_a_report_that_is_missing(string type, string finding)
    {
        var findings = Run.Check(Run.Received.Where(report => report != First(type)), Run.Journal);

        Assert.Contains(
            findings.Sentences, sentence => sentence.StartsWith("Lost", StringComparison.Ordinal) && sentence.Contains(finding));
    }

    [Theory]
    [InlineData(Status.New, 2)]
    [InlineData(Status.Filled, 1)]
    public void Chaos_finds_a_report_that_comes_twice(string type, int duplicated) =>
        Assert.Equal(duplicated, Run.Check([.. Run.Received, First(type)], Run.Journal).Duplicated);

    [Fact]
    public void Chaos_finds_a_fill_that_the_journal_lacks_and_a_wrong_total()
    {
        var trade = Run.Journal.First(entry => entry.Event is Traded);
        var wrong = Run.Received.Select(report => report == First(Status.Filled) ? new Message(report).With(Tag.CumQty, "1") : report);

        Assert.NotEqual(0, Run.Check(Run.Received, Run.Journal.Where(entry => entry != trade)).Lost);
        Assert.Equal(1, Run.Check(wrong, Run.Journal).Violations);
    }

    private static Message First(string type) => Run.Received.First(report => report.Find(Tag.ExecType) == type);
}
