using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Halftick.Node.Tools.Processes;

namespace Halftick.EndToEnd.Tests;

public sealed class ServeTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableTheory]
    [InlineData("Interrupt")]
    [InlineData("Terminate")]
    public async Task A_node_keeps_its_folder_to_itself_and_stops_cleanly_on_a_signal(string signal)
    {
        Prerequisite.Need(!OperatingSystem.IsWindows(), "POSIX signals");
        string[] flags = ["--http", "127.0.0.1:0", "--data", folder.File("data")];
        await using var node = new NodeProcess(flags);
        using var http = new HttpClient { BaseAddress = await node.Ready.WaitAsync(Eventually.Deadline) };
        Assert.Equal(201, (await http.PlaceAsync("ABC", "A", "buy", "10.00")).Status);
        Assert.Equal(200, (await http.CallAsync("GET /v1/symbols/ABC/nbbo")).Status);
        Assert.Matches("^halftick: The data folder .* is held by another node: ", await RefusalAsync(flags));

        node.Send(Enum.Parse<Signal>(signal));

        Assert.Equal(0, await node.Exited.WaitAsync(Eventually.Deadline));
        Assert.Equal(["Halftick is ready.", "Stopping."], node.Log.Split('\n').Where(line => !line.StartsWith(' ')));
    }

    [Theory]
    [InlineData("--http", "--cluster")]
    [InlineData("--cluster", "--http")]
    [InlineData("--feed", "--http")]
    [InlineData("--fix", "--http")]
    public async Task A_port_in_use_is_one_sentence(string flag, string otherFlag)
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();

        Assert.Equal(
            $"halftick: The address {taken.LocalEndpoint} is in use: stop the program that has it, or choose another with {flag}.",
            await RefusalAsync(flag, $"{taken.LocalEndpoint}", otherFlag, "127.0.0.1:0", "--data", folder.File("data")));
    }

    // Permissions mean nothing to root, but nobody can make a folder inside a file.
    [Fact]
    public async Task An_unwritable_folder_is_one_sentence() => Assert.StartsWith(
        "halftick: Cannot write to the data folder ",
        await RefusalAsync("--http", "127.0.0.1:0", "--data", Path.Combine(folder.File("file", ""), "data")));

    [Fact]
    public async Task A_file_that_is_no_database_is_one_sentence()
    {
        var data = Path.GetDirectoryName(folder.File("halftick.db", new string('x', 4096)))!;

        Assert.Matches(
            "^halftick: Cannot use the data folder .*not a database", await RefusalAsync("--http", "127.0.0.1:0", "--data", data));
    }

    [SkippableFact]
    public async Task A_node_whose_log_is_on_a_full_disk_trades_and_stops_cleanly()
    {
        Prerequisite.Need(OperatingSystem.IsLinux(), "Linux's /dev/full");
        var address = $"127.0.0.1:{NodeProcess.FreePort()}";
        var start = NodeProcess.Command(
        [
            "serve", "--stop-with-input", "--http", address, "--fix", "127.0.0.1:0", "--feed", "127.0.0.1:0",
            "--data", folder.File("data"), "--log-level", "debug",
        ]);
        foreach (var word in new[] { start.FileName, "sh", """exec "$@" >/dev/full 2>&1""", "-c" })
            start.ArgumentList.Insert(0, word);
        start.FileName = "sh";
        using var node = Process.Start(start)!;
        using var http = new HttpClient { BaseAddress = new Uri($"http://{address}") };

        await using (node.StandardInput)
        {
            await Eventually.True(async () => node.HasExited || await IsReadyAsync());
            Assert.Equal(201, (await http.PlaceAsync("ABC", "A", "buy", "10.00")).Status);
        }

        await node.WaitForExitAsync().WaitAsync(Eventually.Deadline);
        Assert.Equal(0, node.ExitCode);

        Task<bool> IsReadyAsync() =>
            http.CallAsync("GET /health/ready").ContinueWith(call => call is { IsCompletedSuccessfully: true, Result.Status: 200 });
    }

    private static async Task<string> RefusalAsync(params string[] flags)
    {
        await using var node = new NodeProcess(flags);
        Assert.Equal(2, await node.Exited.WaitAsync(Eventually.Deadline));
        return Assert.Single(node.Log.Split('\n'));
    }
}
