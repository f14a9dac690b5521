using System.Collections.Frozen;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Halftick.Node.Gateways.Http;
using Halftick.Node.Tools.Scenarios;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace Halftick.Node.Host.WebConsole;

/// <summary>Serves the web console from the assembly. Its files hold nothing of the market, so they need no key.</summary>
internal static partial class ConsoleFiles
{
    private const string Folder = "console/", Page = "index.html";

    private static readonly Lazy<FrozenDictionary<string, Asset>> Assets = new(Load);
    private static readonly Lazy<string> Policy = new(() => PolicyFor(Assets.Value[Page]));

    public static void MapConsole(this WebApplication app)
    {
        var files = app.MapGroup("").Allow(Audience.Anyone).ExcludeFromDescription();
        files.MapGet("/", (HttpResponse response) => Serve(Page, response));
        files.MapGet(Folder + "{**path}", (string? path, HttpResponse response) => path is null or Page
            ? Results.Redirect("/")
            : Serve(path, response));
    }

    private static IResult Serve(string path, HttpResponse response)
    {
        if (!Assets.Value.TryGetValue(path, out var asset))
            return Results.NotFound();

        // A browser asks each time whether its copy is current, so that an upgrade never mixes two releases' scripts.
        (response.Headers.CacheControl, response.Headers.ContentSecurityPolicy) = ("no-cache", Policy.Value);
        return Results.Bytes(asset.Bytes, asset.Type, entityTag: asset.Tag);
    }

    private static FrozenDictionary<string, Asset> Load()
    {
        var assembly = typeof(ConsoleFiles).Assembly;
        var files = new Dictionary<string, byte[]> { ["examples.json"] = Examples(), ["ticket.json"] = TicketFields.ToJson() };
        foreach (var name in assembly.GetManifestResourceNames().Where(name => name.StartsWith(Folder, StringComparison.Ordinal)))
        {
            using var stream = assembly.GetManifestResourceStream(name)!;
            stream.ReadExactly(files[name[Folder.Length..].Replace('\\', '/')] = new byte[stream.Length]);
        }

        var types = new FileExtensionContentTypeProvider();
        return files.ToFrozenDictionary(file => file.Key, file => new Asset(
            file.Value,
            $"{(types.TryGetContentType(file.Key, out var type) ? type : "text/plain")}; charset=utf-8",
            new EntityTagHeaderValue($"\"{HashOf(file.Value)}\"")));
    }

    // The filings come first, and the page opens with their midpoint example.
    private static byte[] Examples() => JsonSerializer.SerializeToUtf8Bytes(
        Example.All.OrderBy(example => example.Name switch { "filings" => 0, "generated" => 2, _ => 1 }).Select(example => new
        {
            name = example.Name,
            scenarios = example.Text.Split("\nscenario ").Skip(1)
                .Select(rest => new { title = rest.Split('\n')[0], text = $"scenario {rest.TrimEnd()}\n" }),
        }));

    // The import map is the one script that must be inline, and is allowed by its hash.
    private static string PolicyFor(Asset page)
    {
        var importMap = ImportMap().Match(Encoding.UTF8.GetString(page.Bytes)).Groups[1].Value.ReplaceLineEndings("\n");
        return $"default-src 'none'; script-src 'self' 'sha256-{HashOf(Encoding.UTF8.GetBytes(importMap))}'; style-src 'self'; "
            + "img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
    }

    private static string HashOf(byte[] bytes) => Convert.ToBase64String(SHA256.HashData(bytes));

    [GeneratedRegex("<script type=\"importmap\">(.*?)</script>", RegexOptions.Singleline)]
    private static partial Regex ImportMap();

    private sealed record Asset(byte[] Bytes, string Type, EntityTagHeaderValue Tag);
}
