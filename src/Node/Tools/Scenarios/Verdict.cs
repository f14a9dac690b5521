using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Scenarios;

/// <param name="Title">Its own, or its file's name if it has none.</param>
internal sealed record Scenario(string Title, string File, int Line);

/// <param name="Expectations">How many <c>expect</c> lines held.</param>
/// <param name="Books">For a scenario without expectations, the ladders that it ends with.</param>
internal sealed record Verdict(Scenario Scenario, int Expectations, Failure? Failure, IReadOnlyList<string> Books, TimeSpan Duration);

/// <summary>The first thing in a scenario that was not as expected.</summary>
/// <param name="Line">The <c>expect</c> line, or the command that caused something that no line expected.</param>
/// <param name="Context">The last command with what it caused, and the ladders.</param>
internal sealed record Failure(string File, int Line, string Expected, string Actual, IReadOnlyList<string> Context)
{
    public string Summary => Words.Printable($"{File}:{Line}: expected {Expected}; actual {Actual}");

    public IEnumerable<string> ToLines() =>
        new[] { $"{File}:{Line}", $"  expected  {Expected}", $"  actual    {Actual}", "" }.Concat(Context).Select(Words.Printable);
}

internal readonly record struct Tally(int Passed, int Failed)
{
    public Tally With(Verdict verdict) => verdict.Failure is null ? this with { Passed = Passed + 1 } : this with { Failed = Failed + 1 };

    public override string ToString() => $"{Passed} passed, {Failed} failed";
}
