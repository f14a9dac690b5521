namespace Halftick.EndToEnd.Tests.Deployment;

/// <summary>Builds the image once for all the tests, when it is first asked for.</summary>
internal static class BuiltImage
{
    private static readonly Lazy<Task<Image>> Building = new(() => Task.Run(() =>
    {
        var folder = new ScratchFolder();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Dispose();
        return Image.BuildAsync(folder.File("build"));
    }));

    public static Task<Image> GetAsync() => Building.Value;
}
