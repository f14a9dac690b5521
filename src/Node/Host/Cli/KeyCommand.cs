using System.CommandLine;
using System.Text.Json;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Host.Cli;

/// <summary><c>halftick key</c>.</summary>
internal sealed class KeyCommand : Command
{
    private const string About = """
        Makes an API key, and the entry for serve's --accounts file that lets it in. It stores nothing.
        Example: halftick key ops --operator
        """;

    private readonly Argument<string> name = new("NAME") { Description = "The account's name.", DefaultValueFactory = _ => "trader" };
    private readonly Option<bool> isOperator = new("--operator") { Description = "It may quote, halt, configure and see every order." };
    private readonly Option<bool> isRetailMember = new("--retail-member") { Description = "It may send retail orders." };
    private readonly Option<bool> json = new("--json") { Description = "Print the key and the entry as one JSON object." };

    public KeyCommand(Terminal terminal)
        : base("key", About)
    {
        Arguments.Add(name);
        foreach (var option in new Option[] { isOperator, isRetailMember, json })
            Options.Add(option);
        SetAction(parsed => Run(parsed, terminal));
    }

    private int Run(ParseResult parsed, Terminal terminal)
    {
        var (account, key) = (parsed.GetRequiredValue(name), ApiKey.New());
        if (!AccountsFile.IsName(account) || account.StartsWith('-'))
            throw new BadInputException($"{Words.Quoted(account)} is neither a flag nor a name of {AccountsFile.NameRule}. Try --help.");

        var entry = new Entry(account, parsed.GetValue(isOperator), parsed.GetValue(isRetailMember), [ApiKey.HashText(key)]);
        if (parsed.GetValue(json))
        {
            terminal.WriteJson(new NewKey(key, entry));
            return ExitStatus.Success;
        }

        terminal.Out.WriteLine($$"""
            The key, for {{account}} alone. It is not stored, and cannot be shown again:

              {{key}}

            The entry, for the list in the --accounts file, {"accounts": [...]}:

              {{JsonSerializer.Serialize(entry, JsonSerializerOptions.Web)}}
            """);
        return ExitStatus.Success;
    }

    private sealed record Entry(string Name, bool Operator, bool RetailMember, string[] KeyHashes);

    private sealed record NewKey(string Key, Entry Account);
}
