using System.Diagnostics;
using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Tools.Processes;
using k8s.Models;
using Xunit.Abstractions;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace Halftick.EndToEnd.Tests.Deployment;

/// <summary>
/// As near to a deployment as there is without a container engine. docs/guides/kubernetes.md says what that leaves out.
/// </summary>
public sealed class RenderedPodsTests(ITestOutputHelper output) : IAsyncLifetime
{
    private readonly List<(string Name, Container Container)> started = [];
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private PodNetwork network = null!;
    private Release release = null!;
    private Image image = null!;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        foreach (var (name, container) in started)
            output.WriteLine($"\n{name} at {container.Address}:\n{string.Join('\n', container.Log.TakeLast(40))}");
        await (network?.DisposeAsync() ?? default);
    }

    [SkippableFact]
    public async Task The_charts_pods_form_one_cluster_and_lose_nothing_to_a_rolling_restart_or_a_cut_link()
    {
        release = await Release.RenderAsync();
        await PrepareAsync();

        Step("Nodes that start before their database are live, but not ready.");
        var nodes = new RunningPod[release.Nodes.Spec.Replicas!.Value];
        for (var ordinal = 0; ordinal < nodes.Length; ordinal++)
            nodes[ordinal] = await StartAsync(RunningPod.PodOf(release.Nodes, ordinal));
        foreach (var node in nodes)
        {
            await node.AwaitAsync(spec => spec.StartupProbe);
            Assert.False(await node.PassesAsync(spec => spec.ReadinessProbe));
        }

        var postgres = await StartAsync(RunningPod.PodOf(release.One<V1StatefulSet>("halftick-postgres"), 0), Image.Postgres);
        await postgres.AwaitAsync(spec => spec.ReadinessProbe);
        await AwaitOneClusterAsync(nodes);

        Step("helm test");
        Assert.Equal(0, await (await StartAsync(release.One<V1Pod>("halftick-test"))).Container.Ended.WaitAsync(Eventually.Deadline));
        await CallOtherPortsAsync(nodes[1]);

        Step("The example's exercise trades until the faults are over.");
        var exercise = (V1Pod)Release.Parse(File.ReadAllText(Checkout.File("deploy/chaos/exercise.yaml"))).Single();
        var spec = exercise.Spec.Containers.Single();
        spec.Args = [.. spec.Args.Select(flag => flag.Split('=')[0] == "--duration" ? "--stop-with-input" : flag), "--json"];
        var chaos = (await StartAsync(exercise)).Container;
        await Eventually.True(() => chaos.Ended.IsCompleted || chaos.Log.Any(line => line.Contains("Trading")));

        await RestartEachAsync(nodes);
        await CutOffTheFirstAsync(nodes);
        await BreakOneLinkAsync(nodes);

        Step("The verdict");
        Assert.False(chaos.Ended.IsCompleted);
        chaos.CloseInput();
        Assert.Equal(0, await chaos.Ended.WaitAsync(2 * Eventually.Deadline));
        var verdict = JsonElement.Parse(chaos.Log.Single(line => line.Contains("\"passed\"")));
        Assert.All(["lost", "duplicated", "violations"], count => Assert.Equal(0, verdict.GetProperty(count).GetInt32()));
        Assert.All(["acknowledged", "trades"], count => Assert.NotEqual(0, verdict.GetProperty(count).GetInt32()));

        Step("An outage of the database fails readiness, and not liveness.");
        await postgres.DeleteAsync(Signal.Interrupt);
        foreach (var node in nodes)
        {
            await node.AwaitAsync(spec => spec.ReadinessProbe, passing: false);
            await node.AwaitAsync(spec => spec.LivenessProbe);
        }

        var logged = started.Where(pod => nodes.Any(node => node.Name == pod.Name)).SelectMany(pod => pod.Container.Log).ToList();
        Assert.All(logged, line => Assert.Equal(JsonValueKind.Object, JsonElement.Parse(line).ValueKind));
        string[] secrets = [release.Secret("halftick-keys", "operator"), release.Secret("halftick-postgres", "password")];
        Assert.DoesNotContain(logged, line => secrets.Any(line.Contains));
    }

    [SkippableFact]
    public async Task The_compose_files_services_form_one_cluster()
    {
        await PrepareAsync();
        var file = new MergingParser(new Parser(new StringReader(File.ReadAllText(Checkout.File("deploy/compose.yaml")))));
        var services = JsonSerializer.SerializeToElement(new DeserializerBuilder().Build().Deserialize(file)).GetProperty("services");
        foreach (var service in services.EnumerateObject())
        {
            var isNode = service.Value.TryGetProperty("command", out var command);
            string[] options =
            [
                .. service.Value.GetProperty("environment").EnumerateObject()
                    .SelectMany(variable => new[] { "--setenv", variable.Name, $"{variable.Value}" }),
                "--tmpfs", "/tmp",
                .. isNode ? [] : new[] { "--tmpfs", "/var/run/postgresql", "--setenv", "PGDATA", "/tmp/data" },
            ];
            var address = await network.AttachAsync(service.Name);
            var container = new Container(network, address, isNode ? image : Image.Postgres, service.Name, user: 1654, options);
            container.Start(isNode ? command.Deserialize<string[]>()! : [], restarts: true);
            started.Add((service.Name, container));
        }

        foreach (var (_, node) in started.Where(service => service.Name != "postgres"))
            await AwaitMembersAsync(["node1:7000", "node2:7000", "node3:7000"], $"http://{node.Address}:8080/v1/cluster");
    }

    private async Task PrepareAsync()
    {
        Prerequisite.Need(PostgresServer.Programs is not null, "PostgreSQL's server programs");
        network = await PodNetwork.CreateAsync();
        image = await BuiltImage.GetAsync();
    }

    // Each port must show the chart's certificate for its Service's name, and know the chart's accounts.
    private async Task CallOtherPortsAsync(RunningPod node)
    {
        var (header, password) = ($"49=TRADER|52={FixText.Now}|56=EDGX", release.Secret("halftick-keys", "fix.TRADER"));
        var session = FixText.Framed($"35=A|34=1|{header}|98=0|108=30|554={password}") + FixText.Framed($"35=5|34=2|{header}");
        Assert.Contains("|35=A|", (await CallAsync("halftick-fix", "fix", session)).Replace('\x01', '|'));
        Assert.Contains("unauthorized", await CallAsync("halftick", "feed", "EDGX key=wrong\n"));

        async Task<string> CallAsync(string service, string port, string input)
        {
            var number = release.One<V1Service>(service).Spec.Ports.Single(each => each.Name == port).Port;
            var call = await network.Command(
                "openssl", "s_client", "-quiet", "-connect", $"{node.Container.Address}:{number}", "-CAfile", Authority(),
                "-verify_hostname", $"{service}.{Release.Namespace}.svc", "-verify_return_error").RunAsync(input);
            return call.Out + call.Error;
        }
    }

    private async Task RestartEachAsync(RunningPod[] nodes)
    {
        for (var ordinal = nodes.Length - 1; ordinal >= 0; ordinal--)
        {
            Step($"Replacing {nodes[ordinal].Name}, at a new address that DNS never learns.");
            Assert.Equal(0, await nodes[ordinal].DeleteAsync());
            nodes[ordinal] = await StartAsync(RunningPod.PodOf(release.Nodes, ordinal));
            await nodes[ordinal].AwaitAsync(spec => spec.ReadinessProbe);
        }

        await AwaitOneClusterAsync(nodes);
        Assert.All(nodes, node => Assert.Empty(node.Container.Exits));
    }

    // It keeps its database, and is first in the seed list: all that a node would need to found a second cluster.
    private async Task CutOffTheFirstAsync(RunningPod[] nodes)
    {
        var (first, others) = (nodes[0].Container, nodes[1..]);
        var exits = first.Exits.Count;
        Step($"Cutting {nodes[0].Name} off from the others.");
        foreach (var other in others)
            await network.CutAsync(first.Address, other.Container.Address);
        await Eventually.True(() => first.Exits.Count > exits);

        var heard = first.Log.Count;
        await Eventually.True(() => first.Log.Skip(heard).Any(line => line.Contains("waiting for every member to answer")));
        await nodes[0].AwaitAsync(spec => spec.LivenessProbe);
        Assert.False(await nodes[0].PassesAsync(spec => spec.ReadinessProbe));
        await AwaitOneClusterAsync(others);

        Step("Mending the links.");
        foreach (var other in others)
            await network.MendAsync(first.Address, other.Container.Address);
        await AwaitOneClusterAsync(nodes);
    }

    private async Task BreakOneLinkAsync(RunningPod[] nodes)
    {
        Step($"Breaking the link between {nodes[1].Name} and {nodes[2].Name}, which downs them both.");
        var (one, other, exits) = (nodes[1].Container, nodes[2].Container, nodes[0].Container.Exits.Count);
        await network.CutAsync(one.Address, other.Address);
        await Eventually.True(() => !one.Exits.IsEmpty && !other.Exits.IsEmpty);

        await network.MendAsync(one.Address, other.Address);
        await AwaitOneClusterAsync(nodes);
        Assert.Equal(exits, nodes[0].Container.Exits.Count);
    }

    private async Task AwaitOneClusterAsync(RunningPod[] nodes)
    {
        var hosts = nodes.ToDictionary(node => node, node => $"{node.Name}.halftick-nodes.{Release.Namespace}.svc.cluster.local");
        foreach (var (node, host) in hosts)
        {
            await node.AwaitAsync(spec => spec.ReadinessProbe);
            await AwaitMembersAsync(
                [.. nodes.Select(member => $"{member.Container.Address}:7000")],
                $"https://{host}:8080/v1/cluster", "--resolve", $"{host}:8080:{node.Container.Address}", "--cacert", Authority(),
                "--oauth2-bearer", release.Secret("halftick-keys", "operator"));
        }
    }

    private Task AwaitMembersAsync(string[] addresses, params string[] request) => Eventually.True(
        async () => await network.CurlAsync(seconds: 10, request) is { Status: 0 } run
            && run.Json.Deserialize(ApiJson.Default.ClusterView)!.Members is var members
            && members.All(member => member is { Status: "up", Reachable: true })
            && members.Select(member => member.Address).ToHashSet().SetEquals(addresses),
        $"{request[0]} lists {string.Join(", ", addresses)}");

    private async Task<RunningPod> StartAsync(V1Pod pod, Image? from = null)
    {
        var running = await RunningPod.StartAsync(network, release, from ?? image, pod);
        started.Add((running.Name, running.Container));
        return running;
    }

    private string Authority()
    {
        var path = Path.Combine(network.NewFolder(), "ca.crt");
        File.WriteAllText(path, release.Secret("halftick-tls", "ca.crt"));
        return path;
    }

    private void Step(string what) => output.WriteLine($"{clock.Elapsed.TotalSeconds,4:0} s  {what}");
}
