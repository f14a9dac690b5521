using System.Collections.Concurrent;
using System.Text.Json;
using Halftick.Node.Tools.Processes;

namespace Halftick.EndToEnd.Tests;

public class JsonLogTests(PostgresServer postgres) : IClassFixture<PostgresServer>
{
    [SkippableFact]
    public async Task At_the_most_talkative_level_every_line_is_an_object_and_none_has_the_password()
    {
        const string Password = "not-for-the-log";
        var lines = new ConcurrentQueue<string>();
        await using var node = new NodeProcess(
            ["--http", "127.0.0.1:0", "--log-format", "json", "--log-level", "debug"],
            new Dictionary<string, string> { ["HALFTICK_POSTGRES"] = $"{await postgres.NewDatabaseAsync()};Password={Password}" },
            lines.Enqueue);
        await Eventually.True(() => lines.Any(line => line.Contains("Halftick is ready.")));
        node.Send(Signal.Terminate);

        Assert.Equal(0, await node.Exited.WaitAsync(Eventually.Deadline));
        Assert.All(lines, line => Assert.StartsWith("{", line));
        Assert.Contains("Stopping.", lines.Select(line => JsonElement.Parse(line).GetProperty("Message").GetString()).ToList());
        Assert.DoesNotContain(lines, line => line.Contains(Password));
    }
}
