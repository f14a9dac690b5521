using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Halftick.Node.Tests.Promises;

public class InterfaceTests
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    [Fact]
    public async Task The_http_api_keeps_its_document()
    {
        await using var node = await TestNode.StartAsync();
        var document = JsonNode.Parse(await node.Http.GetStringAsync("openapi/v1.json"))!.AsObject();
        document.Remove("servers");

        Promise.Holds(Promise.PathOf("openapi.json"), document.ToJsonString(Readable), OpenApiClauses.Breaks, Promise.IsUpdating);
    }

    [Fact]
    public async Task The_command_line_keeps_its_help_and_every_command_has_an_example() =>
        Promise.Holds(Promise.PathOf("help.txt"), await HelpAsync([]), HelpClauses.Breaks, Promise.IsUpdating);

    // PublicApiAnalyzers records the libraries' members, but not what each type is.
    [Fact]
    public void The_libraries_types_keep_their_bases_and_interfaces()
    {
        var lines =
            from library in new[] { typeof(Market).Assembly, typeof(Halftick.Router.RoutePlanner).Assembly }
            from type in library.GetExportedTypes()
            from parent in type.IsEnum ? [Enum.GetUnderlyingType(type)] : type.GetInterfaces().Append(type.BaseType).OfType<Type>()
            where parent != typeof(object) && parent.IsVisible
            select $"{type.Name} : {parent.Name}";

        Promise.Holds(
            Promise.PathOf("base-types.txt"), string.Join('\n', lines.Order(StringComparer.Ordinal)),
            (kept, now) => kept.Split('\n').Except(now.Split('\n')).Select(line => $"{line} no longer holds"), Promise.IsUpdating);
    }

    private static async Task<string> HelpAsync(string[] command)
    {
        var help = (await CommandRun.Of([.. command, "--help"])).Out;
        if (command is not [])
            Assert.Contains($"Example: halftick {string.Join(' ', command)}", help);

        // The usage line names the running program, which here is the test host.
        var text = $"$ halftick {string.Join(' ', [.. command, "--help"])}\n" + Regex.Replace(help, @"(?<=Usage:\r?\n  )\S+", "halftick");
        var subcommands = help.Split("Commands:" + Environment.NewLine).ElementAtOrDefault(1) ?? "";
        foreach (var subcommand in Regex.Matches(subcommands, @"(?m)(?<=^  )[a-z]+").Select(match => match.Value))
            text += await HelpAsync([.. command, subcommand]);
        return Regex.Replace(text, @"(?m) +(?=\r?$)", "");
    }
}
