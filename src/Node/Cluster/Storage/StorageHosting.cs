using Akka.Hosting;
using Akka.Persistence.Sql.Config;
using Akka.Persistence.Sql.Hosting;
using LinqToDB;

namespace Halftick.Node.Cluster.Storage;

internal static class StorageHosting
{
    // Akka's breaker would stay open for half a minute after the database is back. One call may save a snapshot of many parts.
    private const string Tuning = """
        akka.persistence.journal.sql {
          circuit-breaker { max-failures = 100, call-timeout = 30s, reset-timeout = 500ms }
          replay-filter.mode = off
          replay-batch-size = 500
          buffer-size = 50000
          parallelism = 1
          prefer-parameters-on-multirow-insert = on
        }
        akka.persistence.snapshot-store.sql {
          circuit-breaker { max-failures = 100, call-timeout = 10m, reset-timeout = 500ms }
          snapshot-is-optional = true
          class = "Halftick.Node.Cluster.Storage.PartedSnapshotStore, halftick"
        }
        """;

    /// <summary>Keeps the journal and the snapshots in a database whose schema <see cref="Database.PrepareAsync"/> makes.</summary>
    public static AkkaConfigurationBuilder AddStorage(this AkkaConfigurationBuilder akka, Database database)
    {
        // Connection strings go in as options rather than HOCON, where they would have to be escaped and could be logged.
        var connection = database.Adapt(new DataOptions().UseConnectionString(database.ProviderName, database.ConnectionString));
        var journal = new SqlJournalOptions
        {
            DataOptions = connection,
            ProviderName = database.ProviderName,
            AutoInitialize = false,
            TagStorageMode = TagMode.Csv,
        };
        var snapshots = new SqlSnapshotOptions { DataOptions = connection, ProviderName = database.ProviderName, AutoInitialize = false };
        return akka
            .WithCustomSerializer("halftick-stored", StoredSerializer.Types, system => new StoredSerializer(system))
            .WithSqlPersistence(journal, snapshots)
            .AddHocon(Tuning, HoconAddMode.Prepend);
    }
}
