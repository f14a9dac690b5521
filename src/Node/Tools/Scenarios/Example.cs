using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>A file of <c>examples/scenarios</c>, built into the program.</summary>
/// <param name="Name">The file's name, without <c>.scn</c>.</param>
internal sealed record Example(string Name)
{
    /// <summary>What marks a built-in example among the files of a command line.</summary>
    public const string Prefix = "example:";

    public static IReadOnlyList<Example> All { get; } =
    [
        .. typeof(Example).Assembly.GetManifestResourceNames()
            .Where(IsMeant).Order(StringComparer.Ordinal).Select(resource => new Example(resource[Prefix.Length..])),
    ];

    /// <summary>The comment that the file starts with.</summary>
    public string About => Text.Split('\n')[0].TrimStart('#', ' ');

    public int Scenarios => Text.Split('\n').Count(line => line.StartsWith("scenario ", StringComparison.Ordinal));

    public string Text
    {
        get
        {
            using var reader = new StreamReader(Bytes());
            return reader.ReadToEnd();
        }
    }

    public static bool IsMeant(string path) => path.StartsWith(Prefix, StringComparison.Ordinal);

    /// <param name="name">With or without <see cref="Prefix"/> and <c>.scn</c>, in any case.</param>
    public static Example Named(string name)
    {
        var bare = IsMeant(name) ? name[Prefix.Length..] : name;
        return All.FirstOrDefault(example => bare.Equals(example.Name, StringComparison.OrdinalIgnoreCase)
                || bare.Equals($"{example.Name}.scn", StringComparison.OrdinalIgnoreCase))
            ?? throw new BadInputException(
                $"{Words.Quoted(bare)} is not a built-in example. Use one of {string.Join(", ", All.Select(example => example.Name))}.");
    }

    public TextFile Open() => TextFile.From(Bytes(), Prefix + Name);

    private Stream Bytes() => typeof(Example).Assembly.GetManifestResourceStream(Prefix + Name)!;
}
