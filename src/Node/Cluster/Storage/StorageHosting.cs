using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Hosting;
using Akka.Persistence.Sql.Config;
using Akka.Persistence.Sql.Hosting;
using Halftick.Node.Cluster.Memory;
using LinqToDB;
using LinqToDB.Data;

namespace Halftick.Node.Cluster.Storage;

internal static class StorageHosting
{
    // The breakers never open. The node knows when its database is away, and fails calls at once by itself, whereas a half-open breaker
    // throws inside the snapshot store's actor, which then never answers. One call may save a snapshot of many parts.
    private const string Tuning = """
        akka.persistence.journal.sql {
          class = "Halftick.Node.Cluster.Storage.PagedJournal, halftick"
          circuit-breaker { max-failures = 2000000000, call-timeout = 30s, reset-timeout = 500ms }
          replay-filter.mode = off
          buffer-size = 50000
          parallelism = 1
          prefer-parameters-on-multirow-insert = on
        }
        akka.persistence.snapshot-store.sql {
          class = "Halftick.Node.Cluster.Storage.PartedSnapshotStore, halftick"
          circuit-breaker { max-failures = 2000000000, call-timeout = 10m, reset-timeout = 500ms }
        }
        """;

    /// <summary>Null in an actor system that stores elsewhere.</summary>
    public static Database? DatabaseOf(ActorSystem system) =>
        system.Settings.Setup.Get<StorageSetup>() is { HasValue: true } setup ? setup.Value.Database : null;

    public static MemoryBudget MemoryOf(ActorSystem system) => system.Settings.Setup.Get<StorageSetup>().Value.Memory;

    /// <summary>Keeps the journal and the snapshots in a database whose schema <see cref="Database.PrepareAsync"/> makes.</summary>
    public static AkkaConfigurationBuilder AddStorage(this AkkaConfigurationBuilder akka, Database database, MemoryBudget memory)
    {
        var driver = DataConnection.GetDataProvider(database.ProviderName, connectionString: "")!;
        var connection = database.Adapt(
            new DataOptions().UseProvider(database.ProviderName).UseConnectionFactory(driver, _ => database.CreateConnectionToWrite()));
        var journal = new SqlJournalOptions
        {
            DataOptions = connection,
            ProviderName = database.ProviderName,
            AutoInitialize = false,
            TagStorageMode = TagMode.Csv,
        };
        var snapshots = new SqlSnapshotOptions { DataOptions = connection, ProviderName = database.ProviderName, AutoInitialize = false };
        return akka
            .AddSetup(new StorageSetup(database, memory))
            .WithCustomSerializer("halftick-stored", StoredSerializer.Types, system => new StoredSerializer(system))
            .WithSqlPersistence(journal, snapshots)
            .AddHocon(Tuning, HoconAddMode.Prepend);
    }

    private sealed class StorageSetup(Database database, MemoryBudget memory) : Setup
    {
        public Database Database => database;

        public MemoryBudget Memory => memory;
    }
}
