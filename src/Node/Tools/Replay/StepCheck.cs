using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Replay;

/// <summary>Warns, once, of a file that a paced replay cannot keep in step, such as one that is sorted by symbol.</summary>
internal sealed class StepCheck(Action<string> warn)
{
    // Feeds that were merged by arrival are always a little out of order.
    private static readonly TimeSpan Slack = TimeSpan.FromMilliseconds(100);

    private bool hasWarned;

    public IEnumerable<ReplayStep> Watch(TextFile file, IEnumerable<ReplayStep> steps)
    {
        ReplayStep? latest = null;
        foreach (var step in steps)
        {
            if (!hasWarned && step.Symbol != default && (step.Command is not null || step.Message is not null))
            {
                if (latest is not { } before || step.Time >= before.Time)
                    latest = step;
                else if (before.Time - step.Time > Slack)
                    Warn(file, before, step);
            }

            yield return step;
        }
    }

    private void Warn(TextFile file, ReplayStep before, ReplayStep step)
    {
        hasWarned = true;
        var (cause, advice) = step.Symbol == before.Symbol ? ("", "")
            : ($" from {before.Symbol} to {step.Symbol}, as in a file that is sorted by symbol", ", or play one symbol with --symbol");
        warn($"{file.Name}:{step.Line}: the time goes back {(before.Time - step.Time).TotalSeconds:#,0.#} s{cause}. "
            + $"Rows that are out of order are played in a burst, whatever the --speed. Sort the file by time{advice}.");
    }
}
