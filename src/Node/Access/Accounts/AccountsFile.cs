using System.Text.Json;
using System.Text.RegularExpressions;
using Halftick.Node.Formats.Text;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;
using static Halftick.Node.Formats.Text.JsonFile;

namespace Halftick.Node.Access.Accounts;

/// <summary>Reads <c>--accounts</c>, strictly: a misspelt field must not leave a limit off. No message repeats what may be a key.</summary>
internal static partial class AccountsFile
{
    public const string NameRule = "1 to 64 letters, digits, '.', '_', '@' and '-'";

    private const string Shape = """{"accounts": [...]}, with an entry from 'halftick key NAME' for each account""";

    public static bool IsName(string text) => Name().IsMatch(text);

    public static AccountBook Read(string path) => JsonFile.Read(path, $"write {Shape}", root => BookOf(root, path));

    private static AccountBook BookOf(JsonElement root, string path)
    {
        var file = FieldsOf(root, $"{path}: the file", "accounts");
        if (file.GetValueOrDefault("accounts") is not { ValueKind: JsonValueKind.Array } list || list.GetArrayLength() == 0)
            throw new BadInputException($"{path} has no accounts: write {Shape}.");

        var accounts = list.EnumerateArray().Select((entry, index) => AccountOf(entry, path, index + 1)).ToList();
        if (accounts.CountBy(entry => entry.Account.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            throw new BadInputException($"{path}: two accounts are named '{twice}': keep one, with all its keys in keyHashes.");
        var shared = accounts
            .SelectMany(entry => entry.KeyHashes.Select(Convert.ToHexString).Distinct(), (entry, hash) => (entry, hash))
            .GroupBy(key => key.hash, key => key.entry.Account.Name).FirstOrDefault(owners => owners.Count() > 1);
        return shared is null
            ? new AccountBook(accounts)
            : throw new BadInputException($"{path}: the accounts '{string.Join("' and '", shared)}' share a key: give each its own.");
    }

    private static (Account Account, IReadOnlyList<byte[]> KeyHashes) AccountOf(JsonElement entry, string path, int number)
    {
        var fields = FieldsOf(entry, $"{path}: account {number}", "name", "operator", "retailMember", "mpid", "keyHashes", "limits");
        var name = TextOf(fields.GetValueOrDefault("name"));
        if (!IsName(name))
            throw new BadInputException($"{path}: account {number} needs a name of {NameRule}.");

        var where = $"{path}: the account '{name}'";
        var limits = fields.TryGetValue("limits", out var given) ? LimitsOf(given, where) : new Limits();
        var account = new Account(new Caller(name, Flag("operator"), Flag("retailMember")), limits, TimeProvider.System)
        {
            Mpid = !fields.TryGetValue("mpid", out var mpid) ? null
                : Mpid.Parse(TextOf(mpid)) ?? throw new BadInputException($"{where} must have an mpid of {Mpid.Rule}."),
        };
        return (account, !fields.TryGetValue("keyHashes", out var hashes) ? []
            : hashes.ValueKind == JsonValueKind.Array ? [.. hashes.EnumerateArray().Select(HashOf)]
            : throw new BadInputException($"{where} must have its keyHashes in a list: [\"sha256:...\"]."));

        bool Flag(string field) => FlagOf(fields, field, where) ?? false;

        byte[] HashOf(JsonElement hash) => ApiKey.ParseHash(TextOf(hash)) ?? throw new BadInputException(
            $"{where} has a key hash that is not 'sha256:' and 64 hexadecimal digits: give the key's hash, never the key.");
    }

    private static Limits LimitsOf(JsonElement given, string where)
    {
        var usual = new Limits();
        var fields = FieldsOf(
            given, $"{where}, in its limits,",
            "requestsPerSecond", "commandsPerSecond", "openOrders", "symbols", "subscriptions", "requestBytes");
        return new Limits
        {
            RequestsPerSecond = Number("requestsPerSecond", least: 1) ?? usual.RequestsPerSecond,
            CommandsPerSecond = Number("commandsPerSecond", least: 1) ?? usual.CommandsPerSecond,
            OpenOrders = Number("openOrders") ?? usual.OpenOrders,
            Symbols = Number("symbols") ?? usual.Symbols,
            Subscriptions = Number("subscriptions") ?? usual.Subscriptions,
            RequestBytes = Number("requestBytes", least: 1, most: Limits.MostRequestBytes) ?? usual.RequestBytes,
        };

        int? Number(string field, int least = 0, int most = int.MaxValue) => NumberOf(fields, field, where, least, most);
    }

    [GeneratedRegex(@"^[A-Za-z0-9._@-]{1,64}\z")]
    private static partial Regex Name();
}
