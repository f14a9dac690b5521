using Akka.Hosting;
using Halftick.Node.Access.Tls;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Cluster.Transport;

/// <summary>Who may connect to a node as another node.</summary>
internal static class LinkSecurity
{
    private const string Transport = """
        akka.remote {
          enabled-transports = ["akka.remote.tls"]
          tls { transport-class = "Halftick.Node.Cluster.Transport.TlsTransport, halftick", applied-adapters = [] }
        }
        """;

    /// <summary>Replaces plain TCP, if there are certificates.</summary>
    public static AkkaConfigurationBuilder AddMutualTls(
        this AkkaConfigurationBuilder akka, MutualTls? tls, HostPort address, HostPort? bind) => tls is null ? akka : akka
            .AddHocon(Transport, HoconAddMode.Prepend)
            .AddSetup(new TlsTransport.Settings(tls, address, (bind ?? address).Resolve("--cluster")));
}
