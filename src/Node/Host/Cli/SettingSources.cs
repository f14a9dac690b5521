using System.CommandLine;
using System.Text.Json;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Host.Cli;

/// <summary>
/// Every flag is also a setting. One that the command line leaves out comes from a <c>HALFTICK_</c> variable, and failing that from the
/// <c>--config</c> file. Each becomes a flag, so there is one parser and one validation.
/// </summary>
internal static class SettingSources
{
    private const string Prefix = "HALFTICK_";

    // The two ways to name a database are one setting: a flag for either overrides a variable for the other.
    private static readonly string[] DatabaseFlags = ["--data", "--postgres"];

    public static Option<string?> NewConfigOption() => new("--config")
    {
        HelpName = "FILE",
        Description = $"A JSON file of settings, named like the flags. Flags come first, then {Prefix}* variables, then this file.",
        Recursive = true,
    };

    /// <summary>The flags that the variables and the file add to a command line.</summary>
    public static List<string> FlagsFor(ParseResult parsed, Option<string?> config, IReadOnlyDictionary<string, string> environment)
    {
        var known = AllOptions(parsed.RootCommandResult.Command).Select(option => option.Name)
            .Where(name => name is not ("--help" or "--version")).ToHashSet();
        var variables = environment.Where(variable => variable.Key.StartsWith(Prefix, StringComparison.Ordinal) && variable.Value != "")
            .Select(variable =>
                (Flag: FlagOf(variable.Key[Prefix.Length..], known, $"The variable {variable.Key}", VariableOf), variable.Value))
            .ToList();
        var path = parsed.GetValue(config) ?? variables.Find(variable => variable.Flag == config.Name).Value;

        var options = parsed.CommandResult.Command.Options;
        var given = options.Where(option => parsed.GetResult(option) is { Implicit: false }).Select(option => option.Name).ToHashSet();
        List<string> flags = [];
        foreach (var source in new[] { variables, path is null ? [] : ReadConfig(path, known) })
        {
            if (given.Overlaps(DatabaseFlags))
                given.UnionWith(DatabaseFlags);
            var added =
                source.Where(setting => !given.Contains(setting.Flag) && options.Any(option => option.Name == setting.Flag)).ToList();
            flags.AddRange(added.Select(setting => $"{setting.Flag}={setting.Value}"));
            given.UnionWith(added.Select(setting => setting.Flag));
        }

        // A database that is set for every command is no request that chaos start a cluster on it.
        if (parsed.CommandResult.Command is ChaosCommand && given.Contains("--url"))
            flags.RemoveAll(flag => flag.StartsWith("--postgres=", StringComparison.Ordinal));
        return flags;
    }

    private static IEnumerable<Option> AllOptions(Command command) => command.Options.Concat(command.Subcommands.SelectMany(AllOptions));

    private static string VariableOf(string flag) => Prefix + flag[2..].Replace('-', '_').ToUpperInvariant();

    private static string Letters(string name) => string.Concat(name.Where(character => character is not ('-' or '_'))).ToUpperInvariant();

    private static string FlagOf(string name, HashSet<string> known, string where, Func<string, string> spell) =>
        known.FirstOrDefault(flag => Letters(flag) == Letters(name))
        ?? throw new BadInputException($"{where} is not a setting. {Words.Suggest(name, known.Order(StringComparer.Ordinal), spell)}");

    private static List<(string Flag, string Value)> ReadConfig(string path, HashSet<string> known) =>
        JsonFile.Read(path, "write one JSON object of settings in it, or {} for none", root => SettingsIn(root, path, known));

    private static List<(string Flag, string Value)> SettingsIn(JsonElement file, string path, HashSet<string> known)
    {
        if (file.ValueKind != JsonValueKind.Object)
            throw new BadInputException($"{path} must hold one JSON object, such as {{\"http\": \"127.0.0.1:8080\"}}.");

        List<(string, string)> settings = [];
        foreach (var setting in file.EnumerateObject())
        {
            var where = $"{path}: {Words.Quoted(setting.Name)}";
            var flag = FlagOf(setting.Name, known, where, nearest => $"'{nearest[2..]}'");
            if (settings.Exists(earlier => earlier.Item1 == flag))
                throw new BadInputException($"{where} is given twice: keep one.");
            IEnumerable<JsonElement> values = setting.Value.ValueKind == JsonValueKind.Array
                ? setting.Value.EnumerateArray()
                : [setting.Value];
            settings.AddRange(values.Select(value => (flag, value.ValueKind switch
            {
                // "C:\temp\new" is valid JSON, with a tab and a line break in it.
                JsonValueKind.String when value.GetString()!.Any(char.IsControl) =>
                    throw new BadInputException($"{where} has a control character: write a backslash twice, or use '/' in a path."),
                JsonValueKind.String when value.GetString() is { Length: > 0 } text => text,
                JsonValueKind.Number when value.TryGetDecimal(out var number) && decimal.IsInteger(number) => $"{number:0}",
                JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
                _ => throw new BadInputException($"{where} must be some text, a number, true or false, or a list of those."),
            })));
        }

        return settings;
    }
}
