using System.Text.Json;
using Halftick.Node.Host.Cli;
using Halftick.Node.Tools.Processes;

namespace Halftick.Node.Tests.Host.Cli;

public sealed class SettingTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    // Each source gives a bad address, so the error tells which one won.
    [Theory]
    [InlineData("--http flag", "HALFTICK_HTTP=variable", "flag")]
    [InlineData("", "HALFTICK_HTTP=variable", "variable")]
    [InlineData("", "HALFTICK_HTTP=", "file")]
    public async Task Flags_come_first_then_variables_then_the_file(string flags, string variable, string winner) =>
        Assert.StartsWith($"halftick: --http '{winner}' must be HOST:PORT", await RefusalAsync(flags, variable, """{"http":"file"}"""));

    [Theory]
    [InlineData("--htp x", "", "{}", "'--htp'")]
    [InlineData("", "HALFTICK_HTPP=x", "{}", "The variable HALFTICK_HTPP is not a setting. Did you mean HALFTICK_HTTP?")]
    [InlineData("", "", """{"seedNodes":[]}""", "'seedNodes' is not a setting. Did you mean 'seed-node'?")]
    [InlineData("", "", """{"logLevel":"error","log-level":"debug"}""", "'log-level' is given twice")]
    [InlineData("", "", """{"http":null}""", "'http' must be some text")]
    [InlineData("", "", """{"http":"\ud800"}""", "only half of a character")]
    [InlineData("", "", "{\n\"http\" 1}", "settings.json:2: this is not valid JSON")]
    [InlineData("", "", """{"é": “x”}""", "at character 7. Use straight double quotes.")]
    [InlineData("", "", """{"data":"C:\data"}""", "Write a backslash twice")]
    [InlineData("", "", """{"data":"C:\temp\new"}""", "'data' has a control character: write a backslash twice")]
    [InlineData("", "", """{"log-level":1.0e+06}""", "--log-level '1000000' must be")]
    [InlineData("", "", " \n", "settings.json is empty")]
    [InlineData("", "", "[]", "must hold one JSON object")]
    [InlineData("", "", """{"route-delay":["NYSE=5","ARCA=soon"]}""", "--route-delay 'ARCA=soon' must be VENUE=MS")]
    [InlineData("--route-delay NYSE=60001", "", "{}", "at most 60000 milliseconds")]
    [InlineData("--rpi-symbols ABC,A/B", "", "{}", "--rpi-symbols 'A/B' is not a symbol")]
    [InlineData("--log-level loud", "", "{}", "--log-level 'loud' must be")]
    [InlineData("--data here --postgres Host=there", "", "{}", "--data and --postgres name two databases")]
    [InlineData("--postgres secret", "HALFTICK_DATA=overridden", "{}", "--postgres is not a connection string")]
    public async Task A_bad_setting_is_one_sentence_that_names_it(string flags, string variable, string config, string expected) =>
        Assert.Contains(expected, await RefusalAsync(flags, variable, config));

    [Fact]
    public async Task A_node_runs_on_settings_from_all_three()
    {
        var address = $"127.0.0.1:{NodeProcess.FreePort()}";
        var config = folder.File(
            "settings.json", JsonSerializer.Serialize(new { data = folder.File("data"), routeDelay = "NYSE=60000ms" }));
        var variables = new Dictionary<string, string> { ["HALFTICK_CONFIG"] = config, ["HALFTICK_RPI_SYMBOLS"] = "ibm, abc" };
        using var stop = new CancellationTokenSource();
        using var output = new StringWriter();
        var terminal = new Terminal(() => Stream.Null, TextWriter.Synchronized(output), TextWriter.Null, false) { Variables = variables };
        using var http = new HttpClient { BaseAddress = new Uri($"http://{address}") };

        var serving = HalftickCommand.RunAsync(
            ["serve", "--http", address, "--feed=127.0.0.1:0", "--fix=127.0.0.1:0"], terminal, stop.Token);
        try
        {
            await Eventually.True(() => serving.IsCompleted || output.GetStringBuilder().Length > 0);
            await http.CallAsync("PUT /v1/symbols/ABC/quotes/NYSE", """{"bid":10.00,"offer":10.05}""");

            Assert.Equal("routing", (await http.PlaceAsync("ABC", "R", "buy", "10.05", ""","route":true""")).Fields("status"));
            Assert.Equal("resting", (await http.PlaceAsync("ABC", "I", "buy", "10.001", ""","rpi":true""")).Fields("status"));
            Assert.Equal("unsupported", (await http.PlaceAsync("XYZ", "I", "buy", "10.001", ""","rpi":true""")).Fields("reason"));
        }
        finally
        {
            await stop.CancelAsync();
            await serving;
        }

        Assert.True(File.Exists(folder.File("data/halftick.db")));
    }

    private async Task<string> RefusalAsync(string flags, string variable, string config)
    {
        using StringWriter output = new(), error = new();
        var terminal = new Terminal(() => Stream.Null, output, error, IsInteractive: false)
        {
            Variables = variable.Split('=') is [var name, var value] ? new() { [name] = value } : new Dictionary<string, string>(),
        };
        string[] arguments =
            ["serve", "--config", folder.File("settings.json", config), .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        using var deadline = new CancellationTokenSource(Eventually.Deadline);

        Assert.Equal((2, ""), (await HalftickCommand.RunAsync(arguments, terminal, deadline.Token), output.ToString()));
        return Assert.Single(error.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }
}
