using System.Diagnostics;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Display;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>Plays one scenario as its statements arrive, up to its first failure. It holds no more than one batch of them.</summary>
internal sealed class ScenarioRun(Scenario scenario, ScenarioMarket market, IReadOnlyList<Reporter> reporters)
{
    /// <summary>
    /// Any command may cause a trade that is not expected, and the ladder should show the book as that command left it. So commands go one
    /// at a time, until there have been so many since the last expectation that the scenario is bulk flow rather than a story.
    /// </summary>
    public const int MostSentSingly = 100;

    private const int BatchSize = 500;
    private const int MostLinesTold = 20;

    private static readonly Symbol DefaultSymbol = Symbol.Parse("ABC");

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly List<(Statement Statement, ApiCommand Command)> unsent = [];
    private Symbol symbol = DefaultSymbol;
    private Step? last;
    private long sinceExpectation;
    private int held;
    private bool hasExpectations;

    // An unexpected trade or rejection waits here, and counts only once the scenario turns out to have an expect line.
    private Failure? failure;

    private bool HasFailed => hasExpectations && failure is not null;

    public async ValueTask PlayAsync(Statement statement)
    {
        if (HasFailed)
            return;

        switch (statement)
        {
            case CommandStatement { Command: var command }:
                unsent.Add((statement, command));
                if (++sinceExpectation <= MostSentSingly || unsent.Count >= BatchSize)
                    await SendAsync();
                break;
            case SetUp setUp:
                await SetUpAsync(setUp);
                break;
            case Expectation expectation:
                await CheckAsync(expectation);
                break;
        }
    }

    public async ValueTask<Verdict> FinishAsync()
    {
        await SendAsync();
        await NoteUnexpectedAsync(last);
        List<string> books = [];
        foreach (var each in hasExpectations || !reporters.Any(reporter => reporter.ShowsBooks) ? [] : market.Symbols)
            books.AddRange(["", .. await each.DrawAsync()]);
        return new Verdict(scenario, held, HasFailed ? failure : null, books, Stopwatch.GetElapsedTime(started));
    }

    private async ValueTask SetUpAsync(SetUp setUp)
    {
        await SendAsync();
        if (HasFailed)
            return;

        symbol = setUp.Symbol ?? symbol;
        var target = await market.SymbolAsync(symbol);
        var step = setUp.Settings is { } settings
            ? (await target.SendAsync([(setUp, settings)]))[0]
            : new Step(setUp, target, new CommandResult { Accepted = true });
        if (!step.Result.Accepted)
            throw new BadInputException($"{scenario.File}:{setUp.Line}: {Words.Quoted(setUp.Text)} was refused. {step.Result.Detail}");
        Report([step]);
    }

    private async ValueTask SendAsync()
    {
        if (unsent is [])
            return;

        // No more expect lines can be about the last command, and the book is still as it left it.
        await NoteUnexpectedAsync(last);
        if (!HasFailed)
        {
            var steps = await (await market.SymbolAsync(symbol)).SendAsync(unsent);
            last = steps[^1];
            Report(steps);
            for (var index = 0; index < steps.Count - 1 && failure is null; index++)
                await NoteUnexpectedAsync(steps[index]);
        }

        unsent.Clear();
    }

    private async ValueTask CheckAsync(Expectation expectation)
    {
        await SendAsync();
        (hasExpectations, sinceExpectation) = (true, 0);
        foreach (var reporter in reporters)
            reporter.Expecting();
        if (HasFailed)
            return;

        var about = expectation is CommandExpectation && last is not null ? last.Symbol : await market.SymbolAsync(symbol);
        var actual = expectation is MarketExpectation state ? await state.CheckAsync(about) : ((CommandExpectation)expectation).Check(last);
        if (actual is not null)
        {
            await FailAsync(expectation.Line, expectation.Text["expect".Length..].Trim().Replace('\t', ' '), actual, last, about);
            return;
        }

        held++;
        foreach (var reporter in reporters)
            reporter.Held(expectation);
    }

    private async ValueTask NoteUnexpectedAsync(Step? step)
    {
        if (failure is not null || step is null)
            return;

        if (step.UnclaimedRejection is { } rejection)
        {
            await FailAsync(step.Statement.Line, "no rejection (no 'expect rejected' follows)", rejection, step, step.Symbol);
        }
        else if (step.UnclaimedTrades.FirstOrDefault() is { } trade)
        {
            var expected = step.UnclaimedTrades.Count() == step.Trades.Count()
                ? "no trade (no 'expect trade' follows)"
                : "no more trades than are listed";
            await FailAsync(step.Statement.Line, expected, EventLine.Of(trade), step, step.Symbol);
        }
    }

    private async ValueTask FailAsync(int line, string expected, string actual, Step? cause, ScenarioSymbol about)
    {
        List<string> context = [];
        if (cause is not null)
        {
            var story = Transcript.Of(cause).Take(MostLinesTold + 1).Select((text, index) => index < MostLinesTold ? text : "    and more");
            context = [$"The command at line {cause.Statement.Line}:", .. story.Select(text => $"  {text}"), ""];
        }

        context.Add(last is null ? "The book:" : $"The book after line {last.Statement.Line}, with hidden orders:");
        context.AddRange((await about.DrawAsync()).Select(text => $"  {text}".TrimEnd()));
        failure = new Failure(scenario.File, line, expected, actual, context);
    }

    private void Report(IReadOnlyList<Step> steps)
    {
        foreach (var reporter in reporters)
            reporter.Played(steps);
    }
}
