using System.Text;
using System.Text.Json;
using Halftick.Node.Host.Cli;

namespace Halftick;

/// <summary>One run of the command line in this process, with what it printed.</summary>
internal sealed record CommandRun(int Status, string Out, string Error)
{
    public JsonElement Json => JsonElement.Parse(Out);

    public static async Task<CommandRun> Of(string[] arguments, string input = "")
    {
        using StringWriter output = new(), error = new();
        var terminal = new Terminal(() => new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error, IsInteractive: false);
        var status = await HalftickCommand.RunAsync(arguments, terminal);
        return new CommandRun(status, output.ToString(), error.ToString());
    }

    public List<long> Numbers(params string[] fields) => [.. fields.Select(name => Json.GetProperty(name).GetInt64())];
}
