using Halftick.Node.Tools.Audit;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tests.Tools.Audit;

internal static class Doctored
{
    /// <summary>The journal passes as it is, and fails in exactly this way once it is doctored.</summary>
    public static void Fails(
        this List<JournalEntry> journal, Func<List<JournalEntry>, List<JournalEntry>> doctor, AuditCheck check, long number, string detail)
    {
        Assert.Null(Journals.FirstViolation(journal));
        Assert.Equal(
            new Violation(Journals.Abc, number, check, detail).ToString(), Journals.FirstViolation(doctor(journal))?.ToString());
    }
}
