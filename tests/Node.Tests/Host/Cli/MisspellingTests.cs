namespace Halftick.Node.Tests.Host.Cli;

public class MisspellingTests
{
    [Theory]
    [InlineData("rnu", "'rnu' is not a command. Did you mean run?")]
    [InlineData("bench engien", "'engien' is not a command. Did you mean engine?")]
    [InlineData("banana", "'banana' is not a command. The choices are serve, key, run, ")]
    [InlineData("serve --htpp x", "'--htpp' is not a flag. Did you mean --http?")]
    [InlineData("book ABC --dept=3", "'--dept=3' is not a flag. Did you mean --depth?")]
    [InlineData("book ABC --banana", "'--banana' is not a flag. The choices are --watch, --hidden, ")]
    [InlineData("run example:filings --banana", "'--banana' is not a flag. The choices are --explain, ")]
    public async Task A_command_or_flag_gets_a_near_word_or_the_choices(string arguments, string error)
    {
        var run = await CommandRun.Of(arguments.Split(' '));

        Assert.Equal(2, run.Status);
        Assert.StartsWith($"halftick: {error}", run.Error);
    }
}
