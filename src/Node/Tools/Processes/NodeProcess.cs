using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace Halftick.Node.Tools.Processes;

/// <summary>A <c>halftick serve</c> in a process of its own. It stops by itself if this process dies.</summary>
internal sealed class NodeProcess : IAsyncDisposable
{
    private const int LinesKept = 500;

    private static int nextPort = Random.Shared.Next(20_000);

    private readonly Process process;
    private readonly Action<string>? echo;
    private readonly ConcurrentQueue<string> lines = new();
    private readonly TaskCompletionSource<Uri> ready = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <param name="flags">What follows <c>serve</c>.</param>
    /// <param name="variables">Its settings by variable, for what should not show in a process list. It inherits none of ours.</param>
    /// <param name="echo">Is given each line that it prints.</param>
    /// <param name="program">The assembly to run in place of <see cref="Program"/>.</param>
    public NodeProcess(
        IEnumerable<string> flags, IReadOnlyDictionary<string, string>? variables = null, Action<string>? echo = null,
        string? program = null)
    {
        this.echo = echo;
        var start = Command(["serve", "--stop-with-input", .. flags], program);
        start.Environment["HALFTICK_FEED"] = "127.0.0.1:0";
        start.Environment["HALFTICK_FIX"] = "127.0.0.1:0";
        foreach (var (name, value) in variables ?? new Dictionary<string, string>())
            start.Environment[name] = value;

        process = new Process { StartInfo = start };
        process.OutputDataReceived += (_, line) => Hear(line.Data);
        process.ErrorDataReceived += (_, line) => Hear(line.Data);
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        Exited = WatchAsync();
    }

    /// <summary>The assembly that new processes run: this one, unless another build of it is named.</summary>
    public static string Program { get; set; } = typeof(NodeProcess).Assembly.Location;

    /// <summary>Gives its HTTP address when it says that it is ready, and fails if it exits first.</summary>
    public Task<Uri> Ready => ready.Task;

    /// <summary>Gives its exit status.</summary>
    public Task<int> Exited { get; }

    public int Id => process.Id;

    /// <summary>The last of what it has printed.</summary>
    public string Log => string.Join('\n', lines);

    /// <summary>How to run this program again, with its three standard streams redirected.</summary>
    public static ProcessStartInfo Command(IEnumerable<string> arguments, string? program = null)
    {
        // The runtime lives in shared/Microsoft.NETCore.App/VERSION under its host.
        var dotnet = OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet";
        var host = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", dotnet));
        var start = new ProcessStartInfo(host, [program ?? Program, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("HALFTICK_", StringComparison.Ordinal)).ToList())
            start.Environment.Remove(name);
        return start;
    }

    /// <summary>
    /// A loopback port that is free now, from below the range that the system gives to outgoing connections and to port 0.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            var port = 12_000 + (Interlocked.Increment(ref nextPort) % 20_000);
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                continue;
            }
        }
    }

    /// <summary><c>kill -9</c>.</summary>
    public async Task KillAsync()
    {
        process.Kill();
        await Exited;
    }

    public void Send(Signal signal)
    {
        if (!process.HasExited)
            signal.SendTo(process.Id);
    }

    public async ValueTask DisposeAsync()
    {
        if (!Exited.IsCompleted)
            await KillAsync();
        process.Dispose();
    }

    private void Hear(string? line)
    {
        if (line is null)
            return;
        echo?.Invoke(line);
        lines.Enqueue(line);
        if (lines.Count > LinesKept)
            lines.TryDequeue(out _);
        if (line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is ["http", var url])
            ready.TrySetResult(new Uri(url));
    }

    private async Task<int> WatchAsync()
    {
        await process.WaitForExitAsync();
        ready.TrySetException(new InvalidOperationException($"The node exited with status {process.ExitCode} before it was ready:\n{Log}"));
        return process.ExitCode;
    }
}
