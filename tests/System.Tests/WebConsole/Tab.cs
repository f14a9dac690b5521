using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Halftick.EndToEnd.Tests.WebConsole;

/// <summary>One page of the console. Closing it fails the test if a script threw, broke the policy or called another host.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> faults = [], changes = [];
    private readonly Uri node;
    private readonly bool ownsProfile;

    private Tab(IPage page, Uri node, bool ownsProfile)
    {
        (Page, this.node, this.ownsProfile) = (page, node, ownsProfile);
        page.SetDefaultTimeout((float)Eventually.Deadline.TotalMilliseconds);
        Assertions.SetDefaultExpectTimeout((float)Eventually.Deadline.TotalMilliseconds);
        page.PageError += (_, error) => faults.Enqueue(error);
        page.Console += (_, message) => Note(message.Text.Contains("Content Security Policy", StringComparison.Ordinal), message.Text);
        page.Request += (_, request) => Note(new Uri(request.Url).Authority != node.Authority, request.Url);
        page.Request += (_, request) =>
        {
            if (request.Method != "GET")
                changes.Enqueue($"{request.Method} {request.Url.Split('/')[^1]} {request.PostData}".TrimEnd());
        };
    }

    public IPage Page { get; }

    /// <summary>Each request that was not a read: its method, the end of its path, and its body.</summary>
    public IReadOnlyList<string> Changes => [.. changes];

    /// <summary>What the ticket says of its orders.</summary>
    public ILocator TicketStatus => Page.Locator(".ticket").GetByRole(AriaRole.Status);

    public static async Task<Tab> OpenAsync(IBrowserContext profile, Uri node, string page, bool ownsProfile)
    {
        var tab = new Tab(await profile.NewPageAsync(), node, ownsProfile);
        await tab.GoAsync(page);
        return tab;
    }

    /// <summary>Another tab of the same browser.</summary>
    public Task<Tab> OpenAnotherAsync(string page) => OpenAsync(Page.Context, node, page, ownsProfile: false);

    public Task GoAsync(string page) => Page.GotoAsync($"{node}#/{page}");

    public Task TypeAsync(string keys) => Page.Keyboard.TypeAsync(keys);

    public ILocator Row(string id) => Panel("Your orders").GetByRole(AriaRole.Row)
        .Filter(new() { Has = Page.GetByRole(AriaRole.Button, new() { Name = id, Exact = true }) });

    /// <summary>Makes the node slow: requests wait, on their way there, until the result is called.</summary>
    /// <param name="request">A method and a pattern of paths, such as "POST **/orders".</param>
    public async Task<Action> HoldAsync(string request)
    {
        var gate = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await InterceptAsync(request, int.MaxValue, async route =>
        {
            await gate.Task;
            await route.FallbackAsync();
        });
        return gate.SetResult;
    }

    /// <summary>The next such request is carried out, and its answer is lost.</summary>
    public Task LoseAnswerAsync(string request) => InterceptAsync(request, 1, async route =>
    {
        await route.FetchAsync();
        await route.AbortAsync();
    });

    /// <summary>The next such request never reaches the node.</summary>
    public Task LoseRequestAsync(string request) => InterceptAsync(request, 1, route => route.AbortAsync());

    /// <summary>Rests the pointer on the middle of something, and gives a way to find what is under it later.</summary>
    public async Task<Func<string, Task<string?>>> PointAtAsync(ILocator target)
    {
        await target.HoverAsync();
        var box = (await target.BoundingBoxAsync())!;
        return attribute => Page.EvaluateAsync<string?>(
            "([x, y, name]) => document.elementFromPoint(x, y).closest(`[${name}]`)?.getAttribute(name)",
            new object[] { (int)(box.X + (box.Width / 2)), (int)(box.Y + (box.Height / 2)), attribute });
    }

    public ILocator Panel(string name) => Page.GetByRole(AriaRole.Region, new() { Name = name, Exact = true });

    public ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name });

    /// <param name="place">Such as "EDGA buy 10.025".</param>
    public ILocator Cell(string place) => Page.Locator($"[data-cell='{place}']");

    public async ValueTask DisposeAsync()
    {
        await (ownsProfile ? Page.Context.CloseAsync() : Page.CloseAsync());
        Assert.Empty(faults);
    }

    private async Task InterceptAsync(string request, int times, Func<IRoute, Task> handle) => await Page.RouteAsync(
        request.Split(' ')[1],
        route => route.Request.Method == request.Split(' ')[0] && Interlocked.Decrement(ref times) >= 0
            ? handle(route)
            : route.FallbackAsync());

    private void Note(bool isFault, string what)
    {
        if (isFault)
            faults.Enqueue(what);
    }
}
