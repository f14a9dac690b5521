using System.Diagnostics;

namespace Halftick.EndToEnd.Tests.Deployment;

/// <summary>
/// A bridge with a network namespace for each pod, and their DNS names. It is all inside new user, process and network namespaces, which
/// have no way out and need no privilege. Everything in them ends when this is disposed, or when the test's process dies.
/// </summary>
internal sealed class PodNetwork : IAsyncDisposable
{
    private const string SetUp = """
        mount -t tmpfs tmpfs /run
        ip link set lo up
        ip link add pods address 02:00:00:00:00:01 type bridge
        ip address add 10.244.0.1/24 dev pods
        ip link set pods up
        echo up
        exec cat
        """;

    private static readonly string[] Programs = ["unshare", "nsenter", "ip", "bwrap", "curl", "openssl"];
    private static readonly string[] Unshare = ["unshare", "--map-root-user", "--net", "--pid", "--fork", "--mount-proc"];

    private readonly Process first = Process.Start(Tool.Command([.. Unshare, "sh", "-ec", SetUp]))!;
    private readonly Dictionary<string, string[]> names = [];
    private readonly HashSet<string> stale = [];
    private readonly ScratchFolder folder = new();
    private int pods;

    private PodNetwork()
    {
    }

    /// <summary>Holds the pods' hosts file.</summary>
    public string Dns => Directory.CreateDirectory(folder.File("dns")).FullName;

    public static async Task<PodNetwork> CreateAsync()
    {
        Prerequisite.Need(Programs.All(program => Prerequisite.Find(program) is not null), string.Join(", ", Programs));
        Prerequisite.Need((await Tool.Command([.. Unshare, "true"]).RunAsync()).Status == 0, "leave to make user namespaces");
        var network = new PodNetwork();
        if (await network.first.StandardOutput.ReadLineAsync() is null)
            Assert.Fail(await network.first.StandardError.ReadToEndAsync());
        return network;
    }

    /// <summary>A command that runs on the bridge, where a kubelet would.</summary>
    public ProcessStartInfo Command(params string[] words) => Tool.Command(
        ["nsenter", $"--target={first.Id}", "--user", "--preserve-credentials", "--mount", "--net",
            $"--pid=/proc/{first.Id}/ns/pid_for_children", "--", .. words]);

    public ProcessStartInfo CommandAt(string address, params string[] words) =>
        Command(["nsenter", $"--net=/run/netns/{address}", "--", .. words]);

    public Task<CommandRun> CurlAsync(int seconds, params string[] request) =>
        Command(["curl", "--noproxy", "*", "--fail", "--max-time", $"{seconds}", .. request]).RunAsync();

    public string NewFolder() => Directory.CreateDirectory(folder.File($"{Guid.NewGuid():N}")).FullName;

    /// <summary>Gives an address that no pod has had.</summary>
    public async Task<string> AttachAsync(params string[] dnsNames)
    {
        var (port, address) = ($"pod{++pods}", $"10.244.0.{pods + 1}");
        await Command("sh", "-ec", $"""
            ip netns add {address}
            ip link add {port} master pods up type veth peer name eth0 netns {address}
            ip -n {address} address add {address}/24 dev eth0
            ip -n {address} link set eth0 up
            ip -n {address} link set lo up
            """).OutputAsync();
        names[address] = [.. dnsNames.Except(stale)];
        PublishNames();
        return address;
    }

    /// <param name="staleName">Its names that begin with this lead to the dead address for good, as in a cache that never expires.</param>
    public async Task DetachAsync(string address, string staleName)
    {
        names[address] = [.. names[address].Where(name => name.StartsWith(staleName, StringComparison.Ordinal))];
        stale.UnionWith(names[address]);
        PublishNames();
        await Command("ip", "netns", "delete", address).OutputAsync();
    }

    /// <summary>Frames between the two go to a hardware address that nobody has, so they vanish with no error.</summary>
    public Task CutAsync(string one, string other) =>
        BothWaysAsync(one, other, "replace", "lladdr", "02:00:00:00:00:00", "nud", "permanent");

    public Task MendAsync(string one, string other) => BothWaysAsync(one, other, "delete");

    public async ValueTask DisposeAsync()
    {
        first.StandardInput.Close();
        await first.WaitForExitAsync();
        first.Dispose();
        folder.Dispose();
    }

    private async Task BothWaysAsync(string one, string other, string verb, params string[] more)
    {
        foreach (var (from, to) in new[] { (one, other), (other, one) })
            await CommandAt(from, ["ip", "neighbour", verb, to, "dev", "eth0", .. more]).OutputAsync();
    }

    private void PublishNames()
    {
        var lines = names.SelectMany(pod => pod.Value.Select(name => $"{pod.Key} {name}"));
        File.WriteAllLines(folder.File("hosts"), lines.Append("127.0.0.1 localhost"));
        File.Move(folder.File("hosts"), Path.Combine(Dns, "hosts"), overwrite: true);
    }
}
