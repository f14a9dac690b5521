using System.Globalization;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Halftick.Node.Host.Cli;
using k8s;
using k8s.Models;
using YamlDotNet.Core;
using static Halftick.EndToEnd.Tests.Deployment.CustomResources;

namespace Halftick.EndToEnd.Tests.Deployment;

public class ChartTests
{
    private const string Expiry = "halftick-tls/expires";

    private const string Everything = """
        replicas: 5
        image: { repository: registry.example/halftick, tag: "1.0", pullSecrets: [pull] }
        settings: { route-delay: [NYSE=5, BYX=2], log-level: error }
        tls: { extraNames: [market.example, 192.0.2.1] }
        service: { type: LoadBalancer, loadBalancerSourceRanges: [192.0.2.0/24], annotations: { a: b } }
        networkPolicy: { clients: [{ namespaceSelector: { matchLabels: { team: routing } } }] }
        postgres: { storageClass: fast }
        monitoring: { serviceMonitor: true, alerts: true, dashboard: true, labels: { release: prometheus } }
        antiAffinity: required
        nodeSelector: { pool: trading }
        tolerations: [{ key: trading, operator: Exists }]
        podAnnotations: { a: b }
        """;

    private const string OwnSecrets = """
        existingSecrets: { accounts: own-accounts, tls: own-tls, clusterTls: own-cluster, postgres: own-postgres }
        postgres: { bundled: false }
        tls: { publicName: market.example }
        monitoring: { serviceMonitor: true }
        """;

    private const string Least = """
        replicas: 1
        tls: { enabled: false }
        networkPolicy: { enabled: false }
        fixPorts: { TRADER: null }
        monitoring: { serviceMonitor: true }
        """;

    [SkippableTheory]
    [InlineData("")]
    [InlineData(Everything)]
    [InlineData(OwnSecrets)]
    [InlineData(Least)]
    public async Task The_chart_lints_and_its_objects_refer_only_to_what_exists(string values)
    {
        await Release.Helm("lint", "--strict", Release.Chart).OutputAsync(values);
        var release = await Release.RenderAsync(values);

        var pods = PodsOf(release);
        foreach (var service in release.Objects.OfType<V1Service>())
        {
            var ports = Selected(service.Spec.Selector).Spec.Containers.Single().Ports.ToDictionary(port => port.Name);
            Assert.All(service.Spec.Ports, port => Assert.Equal(port.Port, ports[port.TargetPort.Value].ContainerPort));
        }

        foreach (var policy in release.Objects.OfType<V1NetworkPolicy>())
        {
            var guarded = Selected(policy.Spec.PodSelector.MatchLabels).Spec.Containers.Single();
            Assert.Equal(
                guarded.Ports.Select(port => $"{port.ContainerPort}").Order(),
                policy.Spec.Ingress.SelectMany(rule => rule.Ports).Select(port => port.Port.Value).Order());
        }

        foreach (var monitor in release.Objects.OfType<Custom<Scraping>>())
        {
            var scraped = release.Objects.OfType<V1Service>()
                .Single(each => Release.Selects(monitor.Spec.Selector.MatchLabels, each.Metadata));
            Assert.Equal(release.Nodes.Spec.ServiceName, scraped.Name());
            Assert.Contains(monitor.Spec.Endpoints.Single().Port, scraped.Spec.Ports.Select(port => port.Name));
        }

        Assert.Equal("halftick-0", Selected(release.One<V1PodDisruptionBudget>("halftick").Spec.Selector.MatchLabels).Name());
        Assert.True(release.One<V1Service>(release.Nodes.Spec.ServiceName).Spec is { ClusterIP: "None", PublishNotReadyAddresses: true });
        Assert.Equal(release.Nodes.Spec.Replicas, release.One<V1ConfigMap>("halftick-seeds").Data["seeds"].Split(',').Length);
        Assert.All(pods, pod => Assert.True(pod.Spec is
        {
            EnableServiceLinks: false,
            SecurityContext.RunAsNonRoot: true,
            Containers: [{ SecurityContext: { ReadOnlyRootFilesystem: true, AllowPrivilegeEscalation: false } }],
        }));

        var used = pods.SelectMany(pod => pod.Spec.Containers.Single().Env.Select(variable => variable.ValueFrom?.SecretKeyRef)
            .OfType<V1SecretKeySelector>().Select(secret => (secret.Name, secret.Key))
            .Concat(pod.Spec.Volumes.Select(volume => volume.Secret).OfType<V1SecretVolumeSource>()
                .SelectMany(secret => secret.Items, (secret, item) => (Name: secret.SecretName, item.Key))));
        if (values == OwnSecrets)
        {
            Assert.Empty(release.Objects.OfType<V1Secret>());
            Assert.Equal(["own-accounts", "own-cluster", "own-postgres", "own-tls"], used.Select(secret => secret.Name).Distinct().Order());
        }
        else
        {
            Assert.All(used, secret => Assert.NotEmpty(release.Secret(secret.Name, secret.Key)));
        }

        V1Pod Selected(IDictionary<string, string> selector) => Assert.Single(pods, pod => Release.Selects(selector, pod.Metadata));
    }

    [Theory]
    [InlineData("replica: 3")]
    [InlineData("replicas: 3, replicas: 5")]
    [InlineData("replicas: three")]
    public void The_parsing_is_strict(string spec) =>
        Assert.ThrowsAny<YamlException>(() => Release.Parse($"apiVersion: apps/v1\nkind: StatefulSet\nspec: {{ {spec} }}"));

    [SkippableTheory]
    [InlineData("replica: 5", "replica")]
    [InlineData("accounts: { desk: { keyHashes: [htk_a_key_and_not_its_hash] } }", "keyHashes")]
    [InlineData("accounts: { desk: { limits: { openOrder: 5 } } }", "openOrder")]
    [InlineData("accounts: { trader: null }", "fixPorts.TRADER is for the account 'trader', which is not in accounts")]
    [InlineData("accounts: { trader: null, operator: null }", "There are no accounts")]
    [InlineData("postgres: { bundled: false }", "existingSecrets.postgres")]
    [InlineData("service: { type: LoadBalancer, loadBalancerSourceRanges: [192.0.2.1] }", "loadBalancerSourceRanges")]
    [InlineData("fixService: { loadBalancerSourceRanges: [192.0.2.0/24] }", "fixService.loadBalancerSourceRanges needs the type")]
    [InlineData("settings: { http: '0.0.0.0:80' }", "settings.http is the chart's to set")]
    public async Task A_bad_value_is_refused_by_name(string values, string error)
    {
        var run = await Release.Helm("template", "halftick", Release.Chart).RunAsync(values);

        Assert.NotEqual(0, run.Status);
        Assert.Contains(error, run.Error);
    }

    [SkippableTheory]
    [InlineData("{}", null, null)]
    [InlineData("{ type: NodePort }", "Local", null)]
    [InlineData("{ type: NodePort, externalTrafficPolicy: Cluster }", "Cluster", null)]
    [InlineData("{ type: LoadBalancer, loadBalancerSourceRanges: [192.0.2.0/24] }", "Local", "192.0.2.0/24")]
    public async Task A_service_that_is_open_to_the_outside_keeps_its_clients_addresses(string service, string? policy, string? range)
    {
        foreach (var (key, name) in new[] { ("service", "halftick"), ("fixService", "halftick-fix") })
        {
            var spec = (await Release.RenderAsync($"{key}: {service}")).One<V1Service>(name).Spec;

            Assert.Equal((policy, range), (spec.ExternalTrafficPolicy, spec.LoadBalancerSourceRanges?.Single()));
        }
    }

    [SkippableTheory]
    [InlineData("", "https://localhost:8080")]
    [InlineData(OwnSecrets, "https://market.example:8080")]
    [InlineData(Least, "http://localhost:8080")]
    public async Task The_notes_give_an_address_that_the_certificate_is_for(string values, string address)
    {
        var printed = await Release.Helm("install", "halftick", Release.Chart, "--dry-run=client").OutputAsync(values);

        Assert.Contains($" at {address}", printed.Split("\nNOTES:")[1]);
    }

    [SkippableFact]
    public async Task Settings_become_flags_and_alerts_watch_only_their_own_release()
    {
        var release = await Release.RenderAsync(Everything);

        Assert.Contains("--route-delay=NYSE=5,BYX=2", release.Nodes.Spec.Template.Spec.Containers.Single().Args);
        var queries = release.One<Custom<Rules>>("halftick").Spec.Groups.Single().Rules.Select(rule => $"{rule["expr"]}").ToList();
        Assert.NotEmpty(queries);
        Assert.All(queries, query => Assert.DoesNotMatch(@"halftick_\w+\b(?!\{namespace=""halftick"", job=""halftick-nodes"")", query));
    }

    [SkippableFact]
    public async Task Scaling_keeps_every_secret_and_restarts_no_pod()
    {
        var installed = await Release.RenderAsync();
        var scaled = await ApiServerStub.RenderUpgradeAsync(installed, "replicas: 5");

        Assert.Empty(ChangedSecrets(installed, scaled));
        Assert.Equal(TemplateOf(installed), TemplateOf(scaled));
    }

    [SkippableTheory]
    [InlineData("accounts: { desk: {} }", "halftick-accounts/accounts.json halftick-keys/desk")]
    [InlineData("fixPorts: { DESK: { account: trader } }", "halftick-accounts/fix-ports.json halftick-keys/fix.DESK")]
    [InlineData("tls: { extraNames: [market.example] }", "halftick-tls/names halftick-tls/tls.crt halftick-tls/tls.key")]
    public async Task An_upgrade_makes_only_the_secrets_that_it_needs_and_restarts_the_nodes(string values, string changed)
    {
        var installed = await Release.RenderAsync();
        var upgraded = await ApiServerStub.RenderUpgradeAsync(installed, values);

        Assert.Equal(changed.Split(' '), ChangedSecrets(installed, upgraded).Except([Expiry]));
        Assert.NotEqual(TemplateOf(installed), TemplateOf(upgraded));
    }

    // The first release's certificates have no date beside them, and last ten years.
    [SkippableTheory]
    [InlineData(null, true)]
    [InlineData(360, true)]
    [InlineData(370, false)]
    public async Task The_certificate_is_short_enough_for_Apple_and_an_upgrade_renews_it_in_its_last_year(int? daysLeft, bool isRenewed)
    {
        var installed = await Release.RenderAsync();
        using var certificate = X509Certificate2.CreateFromPem(installed.Secret("halftick-tls", "tls.crt"));
        var stated = DateTime.Parse(installed.Secret("halftick-tls", "expires"), CultureInfo.InvariantCulture);
        Assert.InRange((certificate.NotAfter - certificate.NotBefore).TotalDays, 730, 824);
        Assert.InRange((certificate.NotAfter.ToUniversalTime() - stated).TotalDays, -1, 1);

        var secret = installed.One<V1Secret>("halftick-tls").Data;
        secret.Remove("expires");
        if (daysLeft is { } days)
            secret["expires"] = Encoding.ASCII.GetBytes($"{DateTime.UtcNow.AddDays(days):yyyy-MM-dd}");
        var upgraded = await ApiServerStub.RenderUpgradeAsync(installed, "");

        Assert.Equal(isRenewed ? [Expiry, "halftick-tls/tls.crt", "halftick-tls/tls.key"] : [], ChangedSecrets(installed, upgraded));
    }

    [SkippableTheory]
    [InlineData("", "--cluster-alias=$(POD_NAME).halftick-nodes.halftick.svc.cluster.local:7000 --cluster=$(POD_IP):7000")]
    [InlineData("image: { tag: 0.1.0 }", "--cluster=$(POD_NAME).halftick-nodes.halftick.svc.cluster.local:7000")]
    public async Task A_node_is_known_by_its_address_unless_its_image_is_the_first_releases(string values, string flags)
    {
        var given = (await Release.RenderAsync(values)).Nodes.Spec.Template.Spec.Containers.Single().Args;

        Assert.Equivalent(flags.Split(' '), given.Where(flag => flag.Split('=')[0] is "--cluster" or "--cluster-alias"), strict: true);
    }

    [SkippableTheory]
    [InlineData("values.yaml", "2.1")]
    [InlineData("values-small.yaml", "0.7")]
    public async Task The_manual_gives_the_cores_that_the_market_and_its_test_request(string values, string cores)
    {
        var release = await Release.RenderAsync(await File.ReadAllTextAsync(Path.Combine(Release.Chart, values)));

        var requested = release.Objects.OfType<V1StatefulSet>().Sum(set => set.Spec.Replicas!.Value * CoresOf(set.Spec.Template.Spec))
            + CoresOf(release.One<V1Pod>("halftick-test").Spec);
        Assert.Equal(decimal.Parse(cores, CultureInfo.InvariantCulture), requested);
        Assert.Matches($@"{values}.* \| {cores} cores \|", await File.ReadAllTextAsync(Checkout.File("docs/guides/kubernetes.md")));
    }

    [SkippableFact]
    public async Task The_chart_and_the_examples_name_this_version_and_the_faults_aim_at_the_charts_pods()
    {
        var release = await Release.RenderAsync();
        var examples = Directory.GetFiles(Checkout.File("deploy/chaos")).SelectMany(file => Release.Parse(File.ReadAllText(file))).ToList();
        var image = $"halftick:{typeof(HalftickCommand).Assembly.GetName().Version!.ToString(3)}";
        Assert.Equal(image, release.Nodes.Spec.Template.Spec.Containers.Single().Image);
        Assert.Equal(image, examples.OfType<V1Pod>().Single().Spec.Containers.Single().Image);
        Assert.Contains($"image={image}\n", File.ReadAllText(Checkout.File("deploy/kind.sh")));

        var pods = release.Objects.OfType<V1StatefulSet>()
            .SelectMany(set => Enumerable.Range(0, set.Spec.Replicas!.Value).Select(ordinal => RunningPod.PodOf(set, ordinal))).ToList();
        var partition = examples.OfType<Custom<Experiment>>().Single(fault => fault.Kind == "NetworkChaos").Spec;
        Assert.Equal(["halftick-0", "halftick-1", "halftick-2"], VictimsOf(examples.OfType<Custom<Repeated>>().Single().Spec.PodChaos));
        Assert.Equal(["halftick-0", "halftick-1", "halftick-2"], VictimsOf(partition).Concat(VictimsOf(partition.Target!)));
        var outage = examples.OfType<Custom<Experiment>>().Single(fault => fault.Kind == "PodChaos").Spec;
        Assert.Equal(["halftick-postgres-0"], VictimsOf(outage));

        // Only this action is a crash: any deletion of a pod sends SIGTERM first.
        Assert.All([examples.OfType<Custom<Repeated>>().Single().Spec.PodChaos, outage], kill => Assert.Equal(
            ("container-kill", pods.First(pod => pod.Name() == VictimsOf(kill).First()).Spec.Containers.Single().Name),
            (kill.Action, kill.ContainerNames?.Single())));
        Assert.True(CoresOf(examples.OfType<V1Pod>().Single().Spec) > 0);

        IEnumerable<string> VictimsOf(Experiment fault) => pods
            .Where(pod => fault.Selector.Pods?[Release.Namespace].Contains(pod.Name())
                ?? Release.Selects(fault.Selector.LabelSelectors!, pod.Metadata))
            .Select(pod => pod.Name());
    }

    private static List<V1Pod> PodsOf(Release release) =>
        [.. release.Objects.OfType<V1StatefulSet>().Select(set => RunningPod.PodOf(set, 0)), .. release.Objects.OfType<V1Pod>()];

    private static decimal CoresOf(V1PodSpec pod) => pod.Containers.Single().Resources.Requests["cpu"].ToDecimal();

    private static string TemplateOf(Release release) => KubernetesJson.Serialize(release.Nodes.Spec.Template);

    private static IEnumerable<string> ChangedSecrets(Release before, Release after)
    {
        var entries = new[] { before, after }.SelectMany(release => release.Objects.OfType<V1Secret>())
            .SelectMany(secret => secret.Data.Select(entry => (Name: $"{secret.Name()}/{entry.Key}", Convert.ToHexString(entry.Value))));
        return entries.CountBy(entry => entry).Where(entry => entry.Value == 1).Select(entry => entry.Key.Name).Distinct().Order();
    }
}
