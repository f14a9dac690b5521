using Akka.Actor;
using Akka.Persistence;
using Halftick.Node.Cluster.Storage;

namespace Halftick.Node.Tests.Cluster.Storage;

/// <summary>The test plays the snapshot store.</summary>
public sealed class SnapshotWriterTests : ActorTestKit
{
    private readonly DatabaseStatus status = new();
    private readonly IActorRef writer;

    public SnapshotWriterTests() => writer = Sys.ActorOf(SnapshotWriter.PropsOf(TestActor, status));

    [Fact]
    public async Task Snapshots_are_saved_in_turn_and_a_later_one_takes_the_place_of_one_that_waits()
    {
        foreach (var (id, row) in new[] { ("A", 5), ("B", 7), ("C", 3), ("B", 9), ("A", 6) })
            writer.Tell(new SnapshotWriter.Save(id, row, () => $"{id}{row}"));

        foreach (var (id, row) in new[] { ("A", 5), ("B", 9), ("C", 3), ("A", 6) })
        {
            var save = await NextAsync<SaveSnapshot>();
            Assert.Equal((id, row, $"{id}{row}"), (save.Metadata.PersistenceId, save.Metadata.SequenceNr, (string)save.Snapshot));
            writer.Tell(new SaveSnapshotSuccess(save.Metadata));

            var delete = await NextAsync<DeleteSnapshots>();
            Assert.Equal((id, row - 1), (delete.PersistenceId, delete.Criteria.MaxSequenceNr));
            writer.Tell(new DeleteSnapshotsSuccess(delete.Criteria));
        }
    }

    [Fact]
    public async Task A_failure_to_encode_save_or_delete_holds_up_no_other_snapshot_and_a_failed_save_deletes_nothing()
    {
        writer.Tell(new SnapshotWriter.Save("unencoded", 2, () => throw new InvalidOperationException()));
        foreach (var id in new[] { "unsaved", "undeleted", "last" })
            writer.Tell(new SnapshotWriter.Save(id, 2, () => id));

        var unsaved = await NextAsync<SaveSnapshot>();
        writer.Tell(new SaveSnapshotFailure(unsaved.Metadata, new IOException()));
        var undeleted = await NextAsync<SaveSnapshot>();
        writer.Tell(new SaveSnapshotSuccess(undeleted.Metadata));
        writer.Tell(new DeleteSnapshotsFailure((await NextAsync<DeleteSnapshots>()).Criteria, new IOException()));
        var last = await NextAsync<SaveSnapshot>();

        Assert.Equal(["unsaved", "undeleted", "last"], [unsaved.Snapshot, undeleted.Snapshot, last.Snapshot]);
    }

    [Fact]
    public async Task A_snapshot_from_an_earlier_epoch_is_dropped_and_one_that_is_being_saved_counts_as_an_earlier_write()
    {
        writer.Tell(new SnapshotWriter.Save("saving", 1, () => "saving"));
        writer.Tell(new SnapshotWriter.Save("waiting", 1, () => "waiting"));
        var saving = await NextAsync<SaveSnapshot>();
        status.BeginEpoch();
        Assert.True(status.HasEarlierWrites);

        writer.Tell(new SnapshotWriter.Save("encoding", 1, EncodeAcrossAnEpoch) { Epoch = 1 });
        writer.Tell(new SnapshotWriter.Save("current", 1, () => "current") { Epoch = 2 });
        await writer.Ask<ActorIdentity>(new Identify(null), Eventually.Deadline);
        writer.Tell(new SaveSnapshotFailure(saving.Metadata, new IOException()));

        Assert.Equal("current", (await NextAsync<SaveSnapshot>()).Snapshot);
        Assert.False(status.HasEarlierWrites);

        object EncodeAcrossAnEpoch()
        {
            status.BeginEpoch();
            return "encoding";
        }
    }

    private ValueTask<T> NextAsync<T>() => ExpectMsgAsync<T>(Eventually.Deadline);
}
