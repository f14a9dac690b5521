using Halftick.Node.Api;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading.Requests;
using static Halftick.Node.Tests.Trading.Sample;

namespace Halftick.Node.Tests.Cluster.Storage;

public class ClusterFormatTests
{
    private readonly ClusterFormat format;
    private int database = 1;

    public ClusterFormatTests() => format = new(least => Task.FromResult(database = Math.Max(database, least)), newest: 2);

    [Fact]
    public async Task The_format_is_raised_only_when_every_member_reads_it_and_never_falls()
    {
        Assert.Equal((false, 1), (await format.TryRaiseAsync(2), database));

        format.NoteMembers(2);
        Assert.Equal((1, 2, 1), (format.Stored, format.Allowed, database));
        Assert.Equal((true, 2), (await format.TryRaiseAsync(2), database));

        format.NoteMembers(1);
        format.NoteStored(1);
        Assert.Equal((2, 2), (format.Stored, format.Allowed));
    }

    [Fact]
    public async Task A_node_that_has_not_yet_heard_of_a_raise_learns_of_it_by_asking()
    {
        database = 2;

        Assert.True(await format.TryRaiseAsync(2));
    }

    [Fact]
    public void A_feature_is_refused_until_every_member_reads_it()
    {
        var order = Buy("A");
        var newer = order with { Terms = order.Terms with { Peg = (Peg)99 } };

        Assert.Null(format.RefusalOf(order));
        Assert.Contains(
            "needs format 2, and a node of this cluster reads only format 1", format.RefusalOf(newer), StringComparison.Ordinal);
        format.NoteMembers(2);
        Assert.Null(format.RefusalOf(newer));
    }

    [Fact]
    public void Latency_and_the_hold_of_a_venue_are_unsupported_until_every_member_reads_them()
    {
        var batch = new CommandBatch([new LatencyCommand("BZX", 40), new HoldCommand("BZX"), new ReleaseCommand("BZX"), new HoldCommand()]);

        var translated = new TranslatedBatch(batch, Caller.Default, refusalOf: format.RefusalOf);

        Assert.Equal([new HoldRequest(true)], translated.Submission.Requests);
        Assert.Equal(
            ["Unsupported 'latency'", "Unsupported 'venue-hold'", "Unsupported 'venue-hold'"],
            translated.Answer(Abc, [default], []).Results.Take(3).Select(result => $"{result.Reason} {result.Detail!.Split(' ')[0]}"));
        format.NoteMembers(2);
        Assert.Equal(4, new TranslatedBatch(batch, Caller.Default, refusalOf: format.RefusalOf).Submission.Requests.Count);
    }

    [Fact]
    public async Task A_node_stops_when_the_database_moves_to_a_format_that_it_cannot_read()
    {
        await using var node = await TestNode.StartAsync();

        await node.Running.Database.RaiseFormatAsync(FormatVersion.Newest + 1);

        await Eventually.True(() => node.Running.Stopping.IsCancellationRequested);
    }
}
