using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;
using Halftick.Node.Api;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Chaos;
using Halftick.Node.Tools.Processes;

namespace Halftick.EndToEnd.Tests.Chaos;

public class ChaosTests(PostgresServer postgres) : IClassFixture<PostgresServer>
{
    private static readonly string[] Chaos = ["chaos", "--rate", "50", "--json"];

    [SkippableFact]
    public async Task No_kind_of_fault_loses_anything_on_PostgreSQL_or_disturbs_a_market_in_the_same_database()
    {
        var database = await postgres.NewDatabaseAsync();
        await using var neighbour = await TestNode.StartAsync(options => options with { Postgres = database });
        await neighbour.Market.SendAsync(Symbol.Parse("ABC"), new CommandBatch([new QuoteCommand("NYSE", 10m, 11m)]), default);
        var before = await TracesAsync();

        var run = await CommandRun.Of([.. Chaos, "--postgres", database, "--fault-count", "8"]);

        var faults = Passed(run).ToDictionary(fault => fault.GetProperty("kind").GetString()!);
        Assert.Equal(Words.All<FaultKind>().Order(), faults.Keys.Order());
        Assert.Equal(before, await TracesAsync());
        Assert.All(["fills", "resent"], field => Assert.True(run.Json.GetProperty("fix").GetProperty(field).GetInt32() > 0, run.Out));
        Assert.Equal(10m, (await neighbour.Market.NbboAsync(Symbol.Parse("ABC"), default))?.Bid);

        // No machine is fast enough to pass these, unless the fault did nothing: each has a timer or an outage to sit out.
        foreach (var kind in new[] { "freeze", "partition", "database", "venue" })
            Assert.True(faults[kind].GetProperty("recoverySeconds").GetDouble() > 1, run.Error);
        foreach (var kind in new[] { "freeze", "partition" })
            Assert.True(faults[kind].GetProperty("othersAcknowledged").GetInt32() > 0, run.Error);

        async Task<(long Rows, long Schemas)> TracesAsync()
        {
            await using var connection = await neighbour.Running.Database.OpenAsync(default);
            return (await connection.NumberAsync("SELECT count(*) FROM journal", default),
                await connection.NumberAsync("SELECT count(*) FROM pg_namespace", default));
        }
    }

    [Fact]
    public async Task A_kill_and_an_outage_lose_nothing_on_SQLite_and_what_is_kept_can_be_audited()
    {
        using var scratch = new ScratchFolder();
        var run = await CommandRun.Of([.. Chaos, "--faults", "kill,database", "--fault-count", "2", "--keep", scratch.File("kept")]);

        Assert.Equal(2, Passed(run).Count);
        Assert.Single(Directory.GetFiles(scratch.File("kept"), "node?.log"), log => File.ReadAllText(log).Contains("with status 137"));
        var audit = await CommandRun.Of(["audit", "--data", run.Json.GetProperty("kept").GetProperty("journal").GetString()!, "--json"]);
        Assert.Equal(0, audit.Status);
        Assert.Equal(run.Numbers("trades"), audit.Numbers("trades"));
    }

    [Fact]
    public async Task With_a_url_it_rides_out_and_lists_what_someone_else_breaks()
    {
        using var scratch = new ScratchFolder();
        var fix = $"127.0.0.1:{NodeProcess.FreePort()}";
        string[] flags = ["--http", $"127.0.0.1:{NodeProcess.FreePort()}", "--fix", fix, "--data", scratch.File("data")];
        await using var first = new NodeProcess(flags);
        var url = await first.Ready.WaitAsync(Eventually.Deadline);
        NodeProcess? second = null;
        try
        {
            string[] chaos = [.. Chaos, "--url", $"{url}", "--fix-address", fix, "--symbols", "2", "--duration", "1s"];
            var run = await WatchedRun.Of(chaos, async line =>
            {
                if (!line.Contains("Trading"))
                    return;
                await first.KillAsync();

                // The outage is the test's own doing, and has to be long enough to count.
                await Task.Delay(TimeSpan.FromSeconds(Timeline.InterruptionSeconds));
                await (second = new NodeProcess(flags)).Ready.WaitAsync(Eventually.Deadline);
            });

            Assert.Empty(Passed(run));
            var interruptions = run.Json.GetProperty("interruptions").EnumerateArray();
            Assert.Contains(interruptions, one => one.GetProperty("symbols").GetArrayLength() == 2);
            var sessions = run.Json.GetProperty("fix");
            Assert.True(sessions.GetProperty("logons").GetInt32() > sessions.GetProperty("sessions").GetInt32(), run.Out);
        }
        finally
        {
            await (second?.DisposeAsync() ?? default);
        }
    }

    [SkippableFact]
    public async Task Ctrl_C_in_the_middle_of_a_freeze_leaves_no_process_and_no_file()
    {
        Prerequisite.Need(OperatingSystem.IsLinux(), "Linux's /proc");
        using var scratch = new ScratchFolder();
        var start = NodeProcess.Command([.. Chaos, "--faults", "freeze"]);
        var temporary = start.Environment["TMPDIR"] = Directory.CreateDirectory(scratch.File("tmp")).FullName;
        using var chaos = Process.Start(start)!;
        try
        {
            await Eventually.True(() => Children().Any(child => child.State == "T"));
            var children = Children();
            Assert.Equal(3, children.Count(child => child.Name != "sh"));
            Assert.Single(Directory.GetDirectories(temporary, "halftick-*"));

            Signal.Interrupt.SendTo(chaos.Id);
            await chaos.WaitForExitAsync().WaitAsync(Eventually.Deadline);

            Assert.Equal(130, chaos.ExitCode);
            Assert.DoesNotContain(children, child => Directory.Exists(child.Folder));
            Assert.Empty(Directory.GetDirectories(temporary, "halftick-*"));
        }
        finally
        {
            chaos.Kill(entireProcessTree: true);
        }

        List<(string Folder, string Name, string State)> Children() =>
        [
            .. Directory.GetDirectories("/proc").Select(folder => (folder, Stat: Regex.Match(StatOf(folder), @"\((.*)\) (\S) (\d+) ")))
                .Where(process => process.Stat.Groups[3].Value == $"{chaos.Id}")
                .Select(process => (process.folder, process.Stat.Groups[1].Value, process.Stat.Groups[2].Value)),
        ];
    }

    private static string StatOf(string folder)
    {
        try
        {
            return char.IsAsciiDigit(folder[^1]) ? File.ReadAllText(Path.Combine(folder, "stat")) : "";
        }
        catch (IOException)
        {
            return "";
        }
    }

    /// <summary>Gives the faults, each of which has a recovery time.</summary>
    private static List<JsonElement> Passed(CommandRun run)
    {
        Assert.True(run.Status == 0, run.Error + run.Out);
        Assert.True(run.Json.GetProperty("passed").GetBoolean());
        Assert.Equal([0, 0, 0], run.Numbers("lost", "duplicated", "violations"));
        Assert.DoesNotContain(0, run.Numbers("acknowledged", "events"));
        var faults = run.Json.GetProperty("faults").EnumerateArray().ToList();
        Assert.All(faults, fault => Assert.True(fault.GetProperty("recoverySeconds").ValueKind == JsonValueKind.Number, run.Error));
        return faults;
    }
}
