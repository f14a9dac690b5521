using Halftick.Node.Tests.Tools.Audit;

namespace Halftick.Node.Tests.Properties;

public sealed class AuditTests
{
    [Fact]
    public void Every_journal_passes_the_audit() => Trial.Holds(Passes, commands: 50_000);

    private static void Passes(Story story)
    {
        var journal = story.Journal();
        if (Journals.FirstViolation(journal) is { } violation)
            Assert.Fail($"{violation}\n{string.Join('\n', journal.Take((int)violation.Number).TakeLast(8).Select(entry => entry.Event))}");
    }
}
