using System.Text.RegularExpressions;
using Halftick.Node.Tools.Processes;
using k8s.Models;

namespace Halftick.EndToEnd.Tests.Deployment;

/// <summary>Does for one pod what a kubelet would, with nothing but what the rendered objects say.</summary>
internal sealed class RunningPod(PodNetwork network, V1Pod pod, Container container)
{
    public string Name => pod.Metadata.Name;

    public Container Container => container;

    public V1Container Spec => pod.Spec.Containers.Single();

    public static V1Pod PodOf(V1StatefulSet set, int ordinal) => new()
    {
        Metadata = new V1ObjectMeta { Name = $"{set.Name()}-{ordinal}", Labels = set.Spec.Template.Metadata.Labels },
        Spec = set.Spec.Template.Spec,
    };

    public static async Task<RunningPod> StartAsync(PodNetwork network, Release release, Image image, V1Pod pod)
    {
        // A Service's name leads straight to its pods, so its ports must be theirs, as ChartTests checks.
        var names = release.Objects.OfType<V1Service>().Where(service => Release.Selects(service.Spec.Selector, pod.Metadata))
            .Select(service => $"{(service.Spec.ClusterIP == "None" ? $"{pod.Name()}." : "")}{service.Name()}")
            .Select(name => $"{name}.{Release.Namespace}.svc.cluster.local");
        var (spec, address) = (pod.Spec.Containers.Single(), await network.AttachAsync([.. names]));
        var variables = spec.Env.ToDictionary(variable => variable.Name, variable => variable.Value ?? variable.ValueFrom switch
        {
            { FieldRef.FieldPath: "metadata.name" } => pod.Name(),
            { FieldRef.FieldPath: "status.podIP" } => address,
            { SecretKeyRef: { } secret } => release.Secret(secret.Name, secret.Key),
            var source => release.One<V1ConfigMap>(source.ConfigMapKeyRef.Name).Data[source.ConfigMapKeyRef.Key],
        });
        var options = variables.SelectMany(variable => new[] { "--setenv", variable.Key, variable.Value })
            .Concat(spec.VolumeMounts.SelectMany(mount =>
                new[] { mount.ReadOnlyProperty == true ? "--ro-bind" : "--bind", Volume(mount.Name), mount.MountPath }));

        var container = new Container(network, address, image, pod.Name(), pod.Spec.SecurityContext.RunAsUser!.Value, options);
        container.Start(
            spec.Args.Select(argument => Regex.Replace(argument, @"\$\((\w+)\)", name => variables[name.Groups[1].Value])),
            restarts: pod.Spec.RestartPolicy != "Never");
        return new RunningPod(network, pod, container);

        string Volume(string name)
        {
            var (folder, secret) = (network.NewFolder(), pod.Spec.Volumes.SingleOrDefault(volume => volume.Name == name)?.Secret);
            foreach (var item in secret?.Items ?? [])
                File.WriteAllText(Path.Combine(folder, item.Path), release.Secret(secret!.SecretName, item.Key));
            return folder;
        }
    }

    public async Task<bool> PassesAsync(Func<V1Container, V1Probe> which)
    {
        Assert.False(container.Ended.IsCompleted, $"{Name} has exited for good.");
        var probe = which(Spec);
        if (probe.HttpGet is not { } get)
            return (await container.Command(probe.Exec.Command).RunAsync()).Status == 0;

        // A kubelet does not check the certificate.
        var url = $"{get.Scheme}://{container.Address}:{Spec.Ports.Single(port => port.Name == get.Port.Value).ContainerPort}{get.Path}";
        return (await network.CurlAsync(probe.TimeoutSeconds!.Value, url, "--insecure")).Status == 0;
    }

    /// <summary>Probes as often as the pod asks, until the outcome is the one wanted.</summary>
    public Task AwaitAsync(Func<V1Container, V1Probe> which, bool passing = true) => Eventually.True(
        async () =>
        {
            if (await PassesAsync(which) == passing)
                return true;
            await Task.Delay(TimeSpan.FromSeconds(which(Spec).PeriodSeconds!.Value));
            return false;
        },
        $"{Name} {(passing ? "passes" : "fails")} its probe of {which(Spec).HttpGet?.Path ?? which(Spec).Exec.Command[0]}");

    /// <summary>Gives its exit status, and fails where a kubelet would have had to kill it.</summary>
    public async Task<int> DeleteAsync(Signal signal = Signal.Terminate)
    {
        var pause = TimeSpan.FromSeconds(Spec.Lifecycle?.PreStop.Sleep.Seconds ?? 0);
        await Task.Delay(pause);
        container.Stop(signal);
        var status = await container.Ended.WaitAsync(TimeSpan.FromSeconds(pod.Spec.TerminationGracePeriodSeconds ?? 30) - pause);
        await network.DetachAsync(container.Address, staleName: $"{Name}.");
        return status;
    }
}
