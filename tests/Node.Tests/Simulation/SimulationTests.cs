using System.Globalization;
using Halftick.Node.Gateways.Fix;
using QuickFix;
using Xunit.Abstractions;

namespace Halftick.Node.Tests.Simulation;

/// <summary>SIMULATION_SEED is the first seed, and SIMULATION_FAULTS is how many faults the runs must add up to.</summary>
public class SimulationTests(ITestOutputHelper output)
{
    [Fact]
    public void Whatever_fails_nothing_is_lost_doubled_or_stuck()
    {
        var (total, faults, reports) = (new Tally(), Setting("SIMULATION_FAULTS"), new SortedSet<string>(StringComparer.Ordinal));
        for (var seed = Setting("SIMULATION_SEED") ?? 1; total.FaultCount < (faults ?? 5_000); seed++)
        {
            var run = Passing(seed);
            total.Add(run.Tally);
            reports.UnionWith(run.Fix.Received.Select(KindOf));
        }

        output.WriteLine($"{total}");
        if (faults is not null)
            return;
        Assert.Equal(Enum.GetValues<FaultKind>(), total.Faults.Keys);
        Assert.NotEqual(0, total.Landings);
        Assert.Equal("0 1 2 4 5 6 8 9/0 9/1 9/2 9/3 B/ D", string.Join(' ', reports));
    }

    [Fact]
    public void A_seed_replays_its_run()
    {
        Assert.Equal(new Simulation(7).Digest, new Simulation(7).Digest);
        Assert.NotEqual(new Simulation(7).Digest, new Simulation(8).Digest);
    }

    [Theory]
    [InlineData("AnswerBeforeWrite", "Lost: ")]
    [InlineData("SkipFence", "Audit: ")]
    [InlineData("ForgetRetry", "Doubled: ")]
    public void A_broken_guard_is_caught(string sabotage, string finding)
    {
        var findings = Enumerable.Range(1, 20).SelectMany(seed => new Simulation(seed, Enum.Parse<Sabotage>(sabotage)).Findings.Sentences);

        Assert.Contains(findings, sentence => sentence.StartsWith(finding, StringComparison.Ordinal));
    }

    private static Simulation Passing(int seed)
    {
        var run = new Simulation(seed);
        var replay = $"SIMULATION_SEED={seed} SIMULATION_FAULTS=1 dotnet test tests/Node.Tests --filter Whatever_fails";
        Assert.True(run.Findings.IsEmpty, $"To replay it: {replay}\n\n{string.Join('\n', run.Findings.Sentences)}");
        return run;
    }

    private static string KindOf(Message report) => report.Find(Tag.ExecType) ?? $"{report.Type()}/{report.Find(Tag.CxlRejReason)}";

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
}
