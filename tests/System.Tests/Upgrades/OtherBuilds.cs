using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Halftick.EndToEnd.Tests.Deployment;
using Halftick.Node.Formats.Binary;

namespace Halftick.EndToEnd.Tests.Upgrades;

/// <summary>Builds of Halftick from before and after this one. Each gives the path of its program.</summary>
internal static class OtherBuilds
{
    /// <summary>The commit that released format 1.</summary>
    public const string FirstRelease = "f4a1c70";

    /// <summary>The format of <see cref="NextAsync"/>.</summary>
    public const int NextFormat = FormatVersion.Newest + 1;

    // What a later release might do: a new format, with a feature (an instruction) and a detail (a second layout for a hold).
    private static readonly (string File, string Pattern, string Replacement)[] NextEdits =
    [
        ("Node/Formats/Binary/FormatVersion.cs", @"(?<=const int Newest = )\d+", $"{NextFormat}"),
        ("Node/Formats/Binary/FormatVersion.cs", @"(?=    \];)", IsNewestReleased ? "" : "new(InstructionBits: 15, Members: []),\n"),
        ("Engine/Orders/Instructions.cs", @"(?=    Hidden = 1 << 0,)", "    Trial = 1 << 15,\n"),
        ("Node/Api/InstructionTable.cs", @"(?=Flag\(""iso"")", """Flag("trial", Instructions.Trial, InMore(999, "Trial"), "A trial."),"""),
        ("Node/Gateways/Fix/Dialect/NewOrderTranslation.cs", @"(?=""f"" => terms)", """ "T" => terms.And(Instructions.Trial),"""),
        (
            "Node/Trading/Journal/EventFormat.cs", @"(?=\.Add<HaltChanged>)",
            $".AddDetails<HoldChanged>(999, {NextFormat}, _ => true, (w, e) => w.Put(e.Held).Put(7), r => new(r.Bool() & r.Int() == 7))"),
    ];

    private static readonly ConcurrentDictionary<string, Lazy<Task<string>>> Building = new();

    private static bool IsNewestReleased => FormatVersion.Of((Instructions)(1 << 15)) > FormatVersion.Newest;

    /// <summary>From the repository's history. It is kept beside the tests, since it never changes.</summary>
    public static async Task<string> ReleasedAsync(string commit)
    {
        Prerequisite.Need(
            Prerequisite.Find("git") is not null && (await Git("cat-file", "-e", $"{commit}^{{commit}}").RunAsync()).Status == 0,
            $"git, and a clone whose history has the commit {commit}");
        return await BuildAsync(commit, isKept: true, async source =>
        {
            var archive = Path.Combine(source, "source.tar");
            await Git("archive", "--output", archive, commit).OutputAsync();
            await System.Formats.Tar.TarFile.ExtractToDirectoryAsync(archive, source, overwriteFiles: false);
        });
    }

    /// <summary>This checkout, with a format made for the tests.</summary>
    public static Task<string> NextAsync() => BuildAsync("next", isKept: false, async source =>
    {
        foreach (var file in Directory.GetFiles(Checkout.Root))
            Image.Copy(file, source);
        foreach (var folder in (string[])["src", "examples/scenarios"])
            Image.Copy(Checkout.File(folder), Path.Combine(source, folder));
        foreach (var (file, pattern, replacement) in NextEdits)
        {
            var path = Path.Combine(source, "src", file);
            var text = await File.ReadAllTextAsync(path);
            Assert.True(Regex.Count(text, pattern) == 1, $"{file} no longer has exactly one {pattern}: mend this test's edit.");
            await File.WriteAllTextAsync(path, Regex.Replace(text, pattern, replacement));
        }
    });

    private static System.Diagnostics.ProcessStartInfo Git(params string[] words) => Tool.Command(["git", "-C", Checkout.Root, .. words]);

    private static Task<string> BuildAsync(string name, bool isKept, Func<string, Task> laySource) =>
        Building.GetOrAdd(name, _ => new(async () =>
        {
            var output = Path.Combine(AppContext.BaseDirectory, "other-builds", name);
            var done = Path.Combine(output, "built");
            if (!isKept || !File.Exists(done))
            {
                using var scratch = new ScratchFolder();
                await laySource(scratch.File(""));
                await Tool.Command("dotnet", "build", scratch.File("src/Node"), "--output", output, "--disable-build-servers")
                    .OutputAsync();
                await File.WriteAllTextAsync(done, "");
            }

            return Path.Combine(output, "halftick.dll");
        })).Value;
}
