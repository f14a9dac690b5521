using System.Text;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>Plays one short scenario on a market of its own, and keeps the books as each statement left them.</summary>
internal sealed class Walkthrough : Reporter
{
    public const int MostCharacters = 20_000;
    public const int MostSteps = ScenarioRun.MostSentSingly;

    /// <summary>Each refill of a reserve order is a trade with its events, and one line can ask for a million.</summary>
    public const int MostRefills = 2_000;

    private const string FileName = "scenario";

    private readonly List<int> held = [];
    private Step? played;

    public static async Task<PlayedScenario> PlayAsync(string text, CancellationToken cancellation)
    {
        var statements = Parse(text);
        var (walkthrough, title) = (new Walkthrough(), (statements[0] as ScenarioStart)?.Title ?? "");
        using var market = new ScenarioMarket(shared: null, explain: true, cancellation);
        var run = new ScenarioRun(new Scenario(title, FileName, statements[0].Line), market, [walkthrough]);
        List<PlayedStep> steps = [];
        foreach (var statement in statements)
        {
            walkthrough.played = null;
            await run.PlayAsync(statement);

            // A line that only chooses the symbol or venue changes nothing that there is to see.
            if (walkthrough.played is { } step && statement is not SetUp { Settings: null })
            {
                var picture = await step.Symbol.PictureAsync(depth: MostSteps);
                steps.Add(new PlayedStep(statement.Line, statement.Text, step.Events, picture?.Nbbo, picture?.Books ?? []));
            }
        }

        var failure = (await run.FinishAsync()).Failure;
        return new PlayedScenario(
            title, steps, walkthrough.held, failure is null ? null : new ScenarioFailure(failure.Line, failure.Expected, failure.Actual));
    }

    public override void Played(IReadOnlyList<Step> steps) => played = steps[^1];

    public override void Held(Expectation expectation) => held.Add(expectation.Line);

    public override void Ended(Verdict verdict)
    {
    }

    public override void Finished(Tally tally)
    {
    }

    private static List<Statement> Parse(string text)
    {
        if (text.Length > MostCharacters)
            throw TooLarge($"more than {MostCharacters:N0} characters");

        using var file = TextFile.From(new MemoryStream(Encoding.UTF8.GetBytes(text)), FileName);
        var parser = new ScenarioParser(file);
        List<Statement> statements = [];
        while (parser.Next() is { } statement)
        {
            statements.Add(statement is ScenarioStart && statements is not []
                ? throw file.Error("a second scenario starts here. Play one at a time.")
                : statement);
        }

        return statements is [] ? throw new BadInputException("There is nothing to play: write a line such as 'A: buy 100 @ 10.00'.")
            : statements.Count(statement => statement is CommandStatement or SetUp) > MostSteps
                ? throw TooLarge($"more than {MostSteps} commands")
            : Refills([.. statements.OfType<CommandStatement>().Select(statement => statement.Command)]) > MostRefills
                ? throw TooLarge($"reserve orders that could refill more than {MostRefills:N0} times")
            : statements;
    }

    private static decimal Refills(List<ApiCommand> commands) => commands.OfType<OrderCommand>().Sum(order =>
    {
        var sizes = commands.OfType<ReplaceCommand>().Where(replace => replace.Id.Equals(order.Id, StringComparison.OrdinalIgnoreCase))
            .Select(replace => (Total: replace.Quantity ?? 0, replace.Show)).Append((Total: order.Quantity, order.Show)).ToList();
        return sizes.Max(size => size.Total) / (decimal?)sizes.Where(size => size.Show > 0).Min(size => size.Show) ?? 0;
    });

    private static BadInputException TooLarge(string what) =>
        new($"This scenario has {what}, which is too much to step through. Shorten it, or use 'halftick run'.");
}
