using Halftick.Node.Host.Cli;

namespace Halftick;

/// <summary>Runs the command line in this process, and holds it at each line of its progress while a test acts.</summary>
internal sealed class WatchedRun(Func<string, Task> atLine) : StringWriter(System.Globalization.CultureInfo.InvariantCulture)
{
    public static async Task<CommandRun> Of(string[] arguments, Func<string, Task> atLine)
    {
        using StringWriter output = new(), error = new WatchedRun(atLine);
        var status = await Task.Run(() => HalftickCommand.RunAsync(arguments, new Terminal(() => Stream.Null, output, error, false)));
        return new CommandRun(status, output.ToString(), error.ToString());
    }

    public override void WriteLine(string? value)
    {
        base.WriteLine(value);
        atLine(value ?? "").GetAwaiter().GetResult();
    }
}
