using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Display;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>A statement as it was written, with what it caused beneath it.</summary>
internal static class Transcript
{
    public static string Echo(Statement statement) => Words.Printable(statement.Text.Replace('\t', ' '));

    public static IEnumerable<string> Of(Step step) =>
        Story([.. step.Events]).Select(line => $"    {Words.Printable(line)}").Prepend(Echo(step.Statement));

    // An event's explanation, where there is one, says all that its short line would.
    private static IEnumerable<string> Story(List<EventView> events)
    {
        var sweeps = Sweep.In(events);
        var (children, waves) = (new List<EventView>(), 1);
        foreach (var (index, fact) in events.Index())
        {
            if (fact.Explanation is not null && sweeps.ContainsKey(fact.Taker ?? fact.Order ?? "")
                && (Sweep.IsRoutine(fact) || LeadsToNextWave(index) || LeadsToNextWave(index - 1)))
            {
                waves += fact.Event == EventKind.Routing && children is not [] ? 1 : 0;
                continue;
            }

            var isChild = fact is { Event: EventKind.ChildSent, Explanation: not null };
            if (children is [var first, ..] && !(isChild && fact.Order == first.Order))
            {
                yield return Sweep.Children(children, waves);
                (children, waves) = ([], 1);
            }

            if (isChild)
                children.Add(fact);
            else if (fact.Explanation is not null || !OnlyRepeatsTheCommand(fact.Event))
                yield return fact.Explanation ?? EventLine.Of(fact);
        }

        if (children is not [])
            yield return Sweep.Children(children, waves);
        foreach (var line in sweeps.Values.SelectMany(sweep => sweep.Table()))
            yield return line;

        // An order that comes home only to be routed again.
        bool LeadsToNextWave(int at) => at >= 0 && at + 2 < events.Count
            && (events[at].Event, events[at + 1].Event, events[at + 2].Event)
                is (EventKind.Returned, EventKind.Routing, EventKind.ChildSent);
    }

    private static bool OnlyRepeatsTheCommand(EventKind kind) => kind is EventKind.Accepted or EventKind.Quote or EventKind.Settings
        or EventKind.Halt or EventKind.Resume or EventKind.Close or EventKind.Outage or EventKind.Restore
        or EventKind.Hold or EventKind.Release;
}
