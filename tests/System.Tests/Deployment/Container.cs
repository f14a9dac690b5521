using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using Halftick.Node.Tools.Processes;

namespace Halftick.EndToEnd.Tests.Deployment;

/// <summary>An image run by bubblewrap: as process 1, with a host name and a user of its own, on a read-only root.</summary>
internal sealed class Container
{
    private readonly PodNetwork network;
    private readonly Image image;
    private readonly string[] confinement;
    private volatile Process? process;
    private volatile bool isStopping;

    /// <param name="options">Further options of bubblewrap, for variables and volumes.</param>
    public Container(PodNetwork network, string address, Image image, string name, long user, IEnumerable<string> options)
    {
        (this.network, this.image, Address) = (network, image, address);
        var etc = network.NewFolder();
        File.WriteAllText($"{etc}/passwd", $"app:x:{user}:{user}::/home/app:/bin/false\n");
        File.WriteAllText($"{etc}/nsswitch.conf", "hosts: files\n");
        confinement =
        [
            "bwrap", "--unshare-user", "--unshare-pid", "--as-pid-1", "--unshare-ipc", "--unshare-uts", "--hostname", name,
            "--uid", $"{user}", "--gid", $"{user}", "--cap-drop", "ALL", "--clearenv", "--proc", "/proc", "--dev", "/dev",
            "--ro-bind", network.Dns, "/dns", "--symlink", "/dns/hosts", "/etc/hosts",
            .. Directory.GetFiles(etc).SelectMany(file => new[] { "--ro-bind", file, $"/etc/{Path.GetFileName(file)}" }),
            .. image.Folders.SelectMany(folder => new[] { "--ro-bind", folder.Value, folder.Key }),
            .. image.Variables.SelectMany(variable => new[] { "--setenv", variable.Key, variable.Value }),
            .. options, "--remount-ro", "/", "--chdir", image.WorkDir,
        ];
    }

    public string Address { get; }

    public ConcurrentQueue<string> Log { get; } = [];

    /// <summary>The exit status of each run so far.</summary>
    public ConcurrentQueue<int> Exits { get; } = [];

    /// <summary>Gives its last exit status.</summary>
    public Task<int> Ended { get; private set; } = null!;

    /// <param name="restarts">Whether it is started again whenever it exits, until it is stopped.</param>
    public void Start(IEnumerable<string> arguments, bool restarts) => Ended = RunAsync([.. image.Entrypoint, .. arguments], restarts);

    /// <summary>Another program, with the same files and network.</summary>
    public ProcessStartInfo Command(IEnumerable<string> words) => network.CommandAt(Address, [.. confinement, .. words]);

    public void CloseInput() => process!.StandardInput.Close();

    /// <summary>Signals its first process, which is under nsenter and bubblewrap.</summary>
    public void Stop(Signal signal)
    {
        isStopping = true;
        signal.SendTo(ChildOf(ChildOf(process!.Id)));

        static int ChildOf(int id) => int.Parse(File.ReadAllText($"/proc/{id}/task/{id}/children"), CultureInfo.InvariantCulture);
    }

    private async Task<int> RunAsync(string[] words, bool restarts)
    {
        while (true)
        {
            using var run = process = Process.Start(Command(words))!;
            await Task.WhenAll(HearAsync(run.StandardOutput), HearAsync(run.StandardError), run.WaitForExitAsync());
            Exits.Enqueue(run.ExitCode);
            Log.Enqueue($"{{\"exit\": {run.ExitCode}}}");

            // Status 1 is a node that was downed. Any other would only happen again.
            if (isStopping || !restarts || run.ExitCode != 1 || Exits.Count > 10)
                return run.ExitCode;
        }
    }

    private async Task HearAsync(StreamReader stream)
    {
        while (await stream.ReadLineAsync() is { } line)
            Log.Enqueue(line);
    }
}
