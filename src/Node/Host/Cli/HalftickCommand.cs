using System.CommandLine;
using System.CommandLine.Help;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Host.Cli;

/// <summary>The command line: every subcommand, and how each way of failing becomes an exit status.</summary>
internal static class HalftickCommand
{
    public static async Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken cancellation = default)
    {
        var root = new RootCommand("Halftick: a US equities market in a box.")
        {
            new ServeCommand(terminal),
            new KeyCommand(terminal),
            new RunCommand(terminal),
            new ExamplesCommand(terminal),
            new ReplayCommand(terminal),
            new FlowCommand(terminal),
            new BookCommand(terminal),
            new ExportCommand(terminal),
            new AuditCommand(terminal),
            new ChaosCommand(terminal),
            new BenchCommand(terminal),
        };

        var config = SettingSources.NewConfigOption();
        root.Options.Add(config);

        try
        {
            var parsed = Parse(root, arguments is [] ? ["--help"] : arguments);
            if (parsed.Action is not HelpAction && SettingSources.FlagsFor(parsed, config, terminal.Variables) is [_, ..] flags)
            {
                var end = Array.IndexOf(arguments, "--") is >= 0 and var dashes ? dashes : arguments.Length;
                parsed = Parse(root, [.. arguments[..end], .. flags, .. arguments[end..]]);
            }

            // A list of commands reads best without their examples.
            foreach (var listed in parsed.CommandResult.Command.Subcommands)
                listed.Description = listed.Description?.Split('\n')[0];

            var invocation = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(60),
            };
            return await parsed.InvokeAsync(invocation, cancellation);
        }
        catch (Exception error) when (Explained(error) is { } message)
        {
            await terminal.ErrorText.WriteLineAsync($"halftick: {message}");
            return ExitStatus.BadInput;
        }
        catch (OperationCanceledException)
        {
            return ExitStatus.Interrupted;
        }
    }

    private static string? Explained(Exception error) => error switch
    {
        BadInputException => error.Message,
        OutOfMemoryException => "The input needs more memory than this process may have: use part of it.",

        // Such as standard output on a full disk, or a temporary folder that may not be written.
        IOException or UnauthorizedAccessException => $"Reading or writing failed: {Words.Printable(error.Message).TrimEnd('.')}.",
        _ => null,
    };

    private static ParseResult Parse(RootCommand root, string[] arguments)
    {
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        return parsed.Errors is [var first, ..] ? throw new BadInputException(Misspelt(parsed) ?? $"{first.Message} Try --help.") : parsed;
    }

    private static string? Misspelt(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var flags = command.Options.Union(parsed.RootCommandResult.Command.Options.Where(flag => flag.Recursive));
        return parsed.UnmatchedTokens switch
        {
            [['-', '-', ..] word, ..] when flags.All(flag => flag.Name != word) => $"{Words.Quoted(word)} is not a flag. "
                + Words.Suggest(word.Split('=')[0], flags.Where(flag => !flag.Hidden).Select(flag => flag.Name), flag => flag),
            [var word, ..] when command.Subcommands.Count > 0 => $"{Words.Quoted(word)} is not a command. "
                + Words.Suggest(word, command.Subcommands.Select(each => each.Name), name => name),
            _ => null,
        };
    }
}
