using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Display;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>A statement as it was written, with what it caused beneath it.</summary>
internal static class Transcript
{
    public static string Echo(Statement statement) => Words.Printable(statement.Text.Replace('\t', ' '));

    /// <summary>An event's explanation, where there is one, says all that its short line would.</summary>
    public static IEnumerable<string> Of(Step step) => step.Events
        .Where(fact => fact.Explanation is not null || !OnlyRepeatsTheCommand(fact.Event))
        .Select(fact => $"    {(fact.Explanation is { } sentence ? Words.Printable(sentence) : EventLine.Of(fact))}")
        .Prepend(Echo(step.Statement));

    private static bool OnlyRepeatsTheCommand(EventKind kind) => kind is EventKind.Accepted or EventKind.Quote or EventKind.Settings
        or EventKind.Halt or EventKind.Resume or EventKind.Close or EventKind.Outage or EventKind.Restore
        or EventKind.Hold or EventKind.Release;
}
