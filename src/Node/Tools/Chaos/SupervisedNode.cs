using System.Diagnostics;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Processes;

namespace Halftick.Node.Tools.Chaos;

/// <summary>One node of the run's cluster. Like systemd or Kubernetes, this starts its process again whenever that exits.</summary>
internal sealed class SupervisedNode : IAsyncDisposable
{
    private static readonly TimeSpan Backoff = TimeSpan.FromMilliseconds(100);

    private readonly CancellationTokenSource ended = new();
    private readonly TextWriter log;
    private readonly HostPort http = Loopback(), bind = Loopback();
    private volatile NodeProcess? process;
    private volatile Task mayRestart = Task.CompletedTask;
    private Task supervising = Task.CompletedTask;

    public SupervisedNode(int number, Network network, string folder)
    {
        (Name, Address) = ($"node {number}", network.Attach(bind));
        log = TextWriter.Synchronized(new StreamWriter(Path.Combine(folder, $"node{number}.log")) { AutoFlush = true });
    }

    public string Name { get; }

    /// <summary>Its name in the cluster, where the other nodes dial it.</summary>
    public HostPort Address { get; }

    public Uri Url => new($"http://{http}/");

    public HostPort Fix { get; } = Loopback();

    /// <summary>A fault has been aimed at it, so an exit is no surprise.</summary>
    public bool IsVictim { get; set; }

    private NodeProcess Latest => process ?? throw new InvalidOperationException($"The {Name} has not been started.");

    /// <summary>Completes when the first process is ready, and fails if that exits first.</summary>
    /// <param name="exitedUnprovoked">Is told the exit status of a process that was ready, and no victim.</param>
    public Task StartAsync(IEnumerable<string> flags, IReadOnlyDictionary<string, string> variables, Action<int> exitedUnprovoked)
    {
        string[] own = ["--http", $"{http}", "--fix", $"{Fix}", "--cluster", $"{Address}", "--cluster-bind", $"{bind}"];
        supervising = SuperviseAsync([.. own, .. flags], variables, exitedUnprovoked);
        return supervising.IsFaulted ? supervising : Latest.Ready;
    }

    /// <summary>Writes a line of the run's own into the node's log.</summary>
    public void Note(string what) => log.WriteLine($"{DateTimeOffset.UtcNow:yyyy-MM-ddTHH:mm:ss.fffZ} chaos: {what}");

    /// <summary>If it exits meanwhile it stays down, so that what is measured is a failover, and not a restart.</summary>
    public async Task WithoutRestartAsync(Func<Task> during)
    {
        var released = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        mayRestart = released.Task;
        await during();
        released.SetResult();
    }

    public Task WhileKilledAsync(Func<Task> during) => Task.WhenAll(Latest.KillAsync(), during());

    public async Task WhileStoppedAsync(Func<Task> during, CancellationToken cancellation)
    {
        var stopping = Latest;
        stopping.Send(Signal.Terminate);
        await during();
        await RunClock.RequireAsync(() => stopping.Exited.IsCompleted, $"{Name} has not exited on SIGTERM", cancellation);
    }

    // A frozen node cannot see that this process has died. So a shell does the thaw when its input closes, which even kill -9 brings about.
    public async Task WhileFrozenAsync(Func<Task> during)
    {
        var frozen = Latest;
        var script = $"trap '' HUP INT TERM; read -r _; kill -CONT {frozen.Id} 2>/dev/null";
        using var thaw = Process.Start(new ProcessStartInfo("/bin/sh", ["-c", script]) { RedirectStandardInput = true })!;
        try
        {
            frozen.Send(Signal.Freeze);
            await during();
        }
        finally
        {
            thaw.StandardInput.Close();
            await thaw.WaitForExitAsync();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await ended.CancelAsync();
        await supervising.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await log.DisposeAsync();
        ended.Dispose();
    }

    private static HostPort Loopback() => HostPort.AnyLoopbackPort with { Port = NodeProcess.FreePort() };

    private async Task SuperviseAsync(string[] flags, IReadOnlyDictionary<string, string> variables, Action<int> exitedUnprovoked)
    {
        while (true)
        {
            await using var running = process = new NodeProcess(flags, variables, log.WriteLine);
            Note($"started process {running.Id}");
            var status = await running.Exited.WaitAsync(ended.Token);
            Note($"process {running.Id} exited with status {status}");
            var isUnprovoked = !IsVictim && running.Ready.IsCompletedSuccessfully;

            // Ctrl-C reaches the nodes too, and the pause lets the run hear of it before it takes their exits amiss.
            await Task.Delay(Backoff, ended.Token);
            if (isUnprovoked)
                exitedUnprovoked(status);
            await mayRestart.WaitAsync(ended.Token);
        }
    }
}
