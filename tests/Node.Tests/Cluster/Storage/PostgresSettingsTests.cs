using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Text;
using Npgsql;

namespace Halftick.Node.Tests.Cluster.Storage;

public class PostgresSettingsTests
{
    [Theory]
    [InlineData("postgres://me@db/market", "db:5432")]
    [InlineData("postgresql://me@a:5433,b,[::1]:5434/market?target_session_attrs=read-write", "a:5433,b:5432,[::1]:5434")]
    [InlineData("postgres:///market?host=a,b&port=1,2&user=me", "a:1,b:2")]
    [InlineData("postgres://me@%2Fvar%2Frun%2Fpostgresql/market", "/var/run/postgresql:5432")]
    [InlineData("postgres://me@/market?host=/cloudsql/project:region:name", "[/cloudsql/project:region:name]:5432")]
    [InlineData("Host=a,b:6000;Port=7000;Database=market;Target Session Attributes=primary", "a:7000,b:6000")]
    public void Hosts_are_read_as_libpq_reads_them_and_survive_being_passed_to_another_process(string connection, string hosts)
    {
        var settings = new PostgresSettings(connection);

        Assert.Equal($"the PostgreSQL database market at {hosts}", settings.Description);
        Assert.Equal(settings.Hosts, new PostgresSettings(settings.ConnectionString).Hosts);
    }

    [Fact]
    public void A_url_from_a_cloud_console_gives_each_of_its_parameters()
    {
        using var folder = new ScratchFolder();
        var authority = folder.File("ca.crt", "");

        var read = new NpgsqlConnectionStringBuilder(new PostgresSettings(
            $"postgresql://me%40work:p%2Fa;s=s@db:25060/market?sslmode=require&sslrootcert={Uri.EscapeDataString(authority)}"
            + "&connect_timeout=9&application_name=desk&channel_binding=require&options=endpoint%3Done&keepalives=1").ConnectionString);

        Assert.Equal(
            ("me@work", "p/a;s=s", 25060, authority, 9, "desk", ChannelBinding.Require, "endpoint=one"),
            (read.Username, read.Password, read.Port, read.RootCertificate, read.Timeout, read.ApplicationName, read.ChannelBinding,
                read.Options));
        Assert.Equal(SslMode.VerifyCA, read.SslMode);
    }

    [Theory]
    [InlineData("postgres://me:secret@db/market?sslcrl=list", "the parameter 'sslcrl', which Halftick does not know")]
    [InlineData("postgres://me:secret@db/market?connect_timeout=soon", "parameter 'connect_timeout' of --postgres has a value")]
    [InlineData("postgres://me:secret@db/market?sslmode=always", "parameter 'sslmode' of --postgres has a value")]
    [InlineData("postgres://me:secret@db/market?target_session_attrs=best", "parameter 'target_session_attrs' of --postgres has a value")]
    [InlineData("postgres://me:secret@db/market?sslrootcert=/no/such/file", "(sslrootcert) of --postgres is '/no/such/file'")]
    [InlineData("postgres://me:secret@a,b/market?port=1,2,3", "one port, or one for each host")]
    [InlineData("postgres://me:secret/more@db/market", "write / as %2F")]
    [InlineData("Host=db;Password=secret;Colour=red", "the parameter 'colour'")]
    [InlineData("host=db password=secret dbname=market", "not a connection string")]
    [InlineData("Password=secret", "not a connection string")]
    public void A_mistake_is_named_and_the_password_is_not(string connection, string expected)
    {
        var refusal = Assert.Throws<BadInputException>(() => new PostgresSettings(connection));

        Assert.Contains(expected, refusal.Message);
        Assert.DoesNotContain("secret", refusal.Message);
    }
}
