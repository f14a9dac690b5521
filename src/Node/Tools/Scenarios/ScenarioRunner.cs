using Halftick.Node.Api;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>Runs scenario files, each scenario on an empty market. A failed scenario does not stop the others; bad input does.</summary>
/// <param name="shared">A market that others may be using; null gives each scenario its own, in this process.</param>
internal sealed class ScenarioRunner(IMarketClient? shared, bool explain, params IReadOnlyList<Reporter> reporters)
{
    private Tally tally;
    private Scenario? playing;

    /// <param name="files">Each is opened when its turn comes, and closed after it.</param>
    public async Task<Tally> RunAsync(IEnumerable<TextFile> files, CancellationToken cancellation)
    {
        try
        {
            foreach (var file in files)
            {
                using (file)
                    await RunAsync(file, cancellation);
            }

            if (tally == default)
                throw new BadInputException("There is no scenario to run: the input has nothing but comments and blank lines.");
        }
        catch (BadInputException error)
        {
            Tell(reporter => reporter.Stopped(playing, error.Message));
            throw;
        }

        Tell(reporter => reporter.Finished(tally));
        return tally;
    }

    private async Task RunAsync(TextFile file, CancellationToken cancellation)
    {
        var parser = new ScenarioParser(file);
        for (var statement = parser.Next(); statement is not null;)
        {
            var title = statement is ScenarioStart { Title: not "" and var given } ? given
                : statement is ScenarioStart ? $"{Path.GetFileName(file.Name)}:{statement.Line}"
                : Path.GetFileName(file.Name);
            var scenario = playing = new Scenario(title, file.Name, statement.Line);
            Tell(reporter => reporter.Started(scenario));

            using var market = new ScenarioMarket(shared, explain, cancellation);
            var run = new ScenarioRun(scenario, market, reporters);
            do
            {
                cancellation.ThrowIfCancellationRequested();
                await run.PlayAsync(statement);
            }
            while ((statement = parser.Next()) is not (null or ScenarioStart));

            var verdict = await run.FinishAsync();
            (playing, tally) = (null, tally.With(verdict));
            Tell(reporter => reporter.Ended(verdict));
        }
    }

    private void Tell(Action<Reporter> report)
    {
        foreach (var reporter in reporters)
            report(reporter);
    }
}
