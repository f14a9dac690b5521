namespace Halftick.Node.Tests.Tools.Scenarios;

public class BuiltInExampleTests
{
    [Fact]
    public async Task Every_example_file_is_listed_and_prints_as_it_is()
    {
        var files = Directory.GetFiles(Checkout.File("examples/scenarios")).Order().ToList();

        var listed = (await CommandRun.Of(["examples", "--json"])).Json.GetProperty("examples").EnumerateArray();

        Assert.Equal(files.Select(Path.GetFileNameWithoutExtension), listed.Select(example => example.GetProperty("name").GetString()));
        foreach (var file in files)
            Assert.Equal(await File.ReadAllTextAsync(file), (await CommandRun.Of(["examples", Path.GetFileName(file)])).Out);
    }

    [Fact]
    public async Task An_example_runs_as_its_file_does_and_has_as_many_scenarios_as_the_list_says()
    {
        var run = await CommandRun.Of(["run", "example:filings", "--explain"]);

        var path = Checkout.File("examples/scenarios/filings.scn");
        Assert.Equal((await CommandRun.Of(["run", path, "--explain"])).Out.Replace(path, "example:filings"), run.Out);
        var count = (await CommandRun.Of(["examples", "filings", "--json"])).Numbers("scenarios")[0];
        Assert.EndsWith($"\n{count} passed, 0 failed", run.Out.TrimEnd(), StringComparison.Ordinal);
        Assert.Matches($"(?m)^filings +{count} scenarios  The worked examples", (await CommandRun.Of(["examples"])).Out);
    }

    [Theory]
    [InlineData("run", "example:filings", "example:filing")]
    [InlineData("examples", "filing")]
    public async Task An_unknown_example_is_bad_input_before_anything_runs(params string[] arguments)
    {
        var run = await CommandRun.Of(arguments);

        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.Contains("'filing' is not a built-in example. Use one of corners, filings,", run.Error, StringComparison.Ordinal);
    }
}
