using System.Text;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Formats.Text;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tests.Access.Accounts;

public sealed class AccountsFileTests : IDisposable
{
    // The SHA-256 of "abc", from FIPS 180.
    private const string Abc = "sha256:ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_key_command_makes_a_new_key_and_an_entry_that_lets_only_it_in()
    {
        var (made, other) = (await CommandRun.Of(["key", "ops", "--operator", "--json"]), await CommandRun.Of(["key"]));
        var (key, entry) = (made.Json.Fields("key"), made.Json.Fields("account"));
        var printed = other.Out.Split('\n').Where(line => line.StartsWith(' ')).Select(line => line.Trim()).ToList();

        var book = Read($$"""{"accounts": [{{entry}}, {{printed[1]}}]}""");

        Assert.Matches("^htk_[0-9a-f]{64}$", key);
        Assert.DoesNotContain(key, entry);
        Assert.Equal(("ops", true), (book.ByKey(key)?.Name, book.ByKey(key)?.Caller.IsOperator));
        Assert.Equal(("trader", false), (book.ByKey(printed[0])?.Name, book.ByKey(printed[0])?.Caller.IsOperator));
        Assert.All([null, "", key[..^1], key + "0", ApiKey.HashText(key)], wrong => Assert.Null(book.ByKey(wrong)));
    }

    [Fact]
    public void An_mpid_is_up_to_four_capitals_and_never_the_mark_of_retail()
    {
        Assert.Equal("GSCO", $"{Read("""{"accounts": [{"name": "a", "mpid": "GSCO"}]}""").ByName("a")?.Mpid}");
        Assert.All(["RTAL", "gsco", "GSCOX", ""], mpid => Assert.Contains(
            "must have an mpid of 1 to 4 capital letters",
            Assert.Throws<BadInputException>(() => Read($$"""{"accounts": [{"name": "a", "mpid": "{{mpid}}"}]}""")).Message));
        Assert.Equal("DESK Z FIRM FIRM", string.Join(' ', ((string[])["desk-1", "9z", "42", "rtal"]).Select(Mpid.OfAccount)));
    }

    [Theory]
    [InlineData("two words")]
    [InlineData("--operater")]
    public async Task The_key_command_refuses_what_is_not_a_name(string name) =>
        Assert.Equal(2, (await CommandRun.Of(["key", name])).Status);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void A_file_from_any_editor_is_read_and_an_account_has_any_number_of_keys(string encoding)
    {
        var text = $$"""
            { // Two keys, while one replaces the other.
              "accounts": [
                {"name": "a", "limits": {"openOrders": 1e+06}, "keyHashes": ["{{Abc}}", "{{ApiKey.HashText("new")}}"]},
                {"Name": "b"},
              ]
            }
            """;
        File.WriteAllText(scratch.File("saved.json"), text.ReplaceLineEndings("\r\n"), Encoding.GetEncoding(encoding));

        var book = AccountsFile.Read(scratch.File("saved.json"));

        Assert.Equal(new Limits { OpenOrders = 1_000_000 }, book.ByKey("abc")?.Limits);
        Assert.Same(book.ByName("a"), book.ByKey("new"));
        Assert.Equal(("b", null), (book.ByName("b")?.Name, book.ByName("c")));
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("{", "not valid JSON")]
    [InlineData("[]", "must be a JSON object")]
    [InlineData("{}", "has no accounts")]
    [InlineData("""{"accounts": []}""", "has no accounts")]
    public void A_file_without_accounts_is_an_error_and_not_an_open_node(string text, string error) =>
        Assert.Contains(error, Assert.Throws<BadInputException>(() => Read(text)).Message);

    [Theory]
    [InlineData("null", "account 1 must be a JSON object")]
    [InlineData("""{"name": "a"}, {}""", "account 2 needs a name")]
    [InlineData("""{"name": "a\n"}""", "needs a name")]
    [InlineData("""{"name": "\ud800"}""", "half of a character")]
    [InlineData("""{"name": "a"}, {"name": "a"}""", "two accounts are named 'a'")]
    [InlineData("""{"name": "a", "remarks": 1}""", "'remarks'. The choices are 'name', ")]
    [InlineData("""{"name": "a", "operater": true}""", "Did you mean 'operator'?")]
    [InlineData("""{"name": "a", "operator": "false"}""", "true or false")]
    [InlineData("""{"name": "a", "operator": false, "Operator": true}""", "'operator' twice")]
    [InlineData("""{"name": "a", "keyHashes": "htk_secret"}""", "in a list")]
    [InlineData("""{"name": "a", "keyHashes": ["htk_secret"]}""", "never the key")]
    [InlineData("""{"name": "a", "keyHashes": ["sha256:ba78"]}""", "64 hexadecimal digits")]
    [InlineData($$"""{"name": "a", "keyHashes": ["{{Abc}}00"]}""", "64 hexadecimal digits")]
    [InlineData($$"""{"name": "a", "keyHashes": ["{{Abc}}"]}, {"name": "b", "keyHashes": ["{{Abc}}"]}""", "'a' and 'b' share a key")]
    [InlineData("""{"name": "a", "limits": {"openOrder": 1}}""", "Did you mean 'openOrders'?")]
    [InlineData("""{"name": "a", "limits": {"symbols": 1.5}}""", "whole number")]
    [InlineData("""{"name": "a", "limits": {"requestsPerSecond": 0}}""", "from 1 to")]
    [InlineData("""{"name": "a", "limits": {"requestBytes": 1e99}}""", "from 1 to 8388608")]
    public void A_bad_entry_is_named_without_repeating_a_key(string entries, string error)
    {
        var message = Assert.Throws<BadInputException>(() => Read($$"""{"accounts": [{{entries}}]}""")).Message;

        Assert.Contains(error, message);
        Assert.DoesNotContain("secret", message);
    }

    [Fact]
    public void Deep_nesting_is_named() =>
        Assert.Contains("nested more than 64 deep", Assert.Throws<BadInputException>(() => Read(new string('[', 65))).Message);

    private AccountBook Read(string text) => AccountsFile.Read(scratch.File("accounts.json", text));
}
