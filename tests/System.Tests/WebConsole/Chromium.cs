using Microsoft.Playwright;

namespace Halftick.EndToEnd.Tests.WebConsole;

/// <summary>The machine's own Chromium, started when a test first needs it, and a node for the tests that need only a symbol.</summary>
[CollectionDefinition(nameof(Chromium))]
public sealed class Chromium : IAsyncLifetime, ICollectionFixture<Chromium>, ICollectionFixture<TestNode>
{
    private IPlaywright? playwright;
    private IBrowser? browser;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await (browser?.CloseAsync() ?? Task.CompletedTask);
        playwright?.Dispose();
    }

    internal async Task<Tab> OpenAsync(Uri node, string page, int width = 1366)
    {
        var program = Prerequisite.Find("chromium");
        Prerequisite.Need(program is not null, "Chromium");
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(new() { ExecutablePath = program });

        var profile = await browser.NewContextAsync(new() { ViewportSize = new() { Width = width, Height = 768 } });
        return await Tab.OpenAsync(profile, node, page, ownsProfile: true);
    }
}
