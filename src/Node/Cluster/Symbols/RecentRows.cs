using Akka.Actor;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>
/// The latest durable rows, for readers who are keeping up. Readers pull, and are given rows still encoded, so a slow one costs the
/// symbol nothing; one that has fallen behind these rows reads the database instead.
/// </summary>
/// <param name="startTicks">The node's elapsed time when this copy started.</param>
internal sealed class RecentRows(long startTicks)
{
    private const int MostBytes = 1 << 20;

    private readonly LinkedList<(long Last, JournalRow Row)> rows = new();
    private readonly List<(long After, IActorRef Reader)> waiting = [];
    private long bytes;
    private long durable;
    private long durableAtLastSweep;
    private RowMark? first, latest;

    public bool IsIdle => rows.Count == 0 && waiting.Count == 0;

    public void Add(JournalRow row, long last)
    {
        rows.AddLast((durable = last, row));
        latest = RowMark.Of(last, row.Bytes);
        first ??= latest;
        for (bytes += row.Bytes.Length; bytes > MostBytes;)
            DropOldest();
        AnswerWaiting();
    }

    public void Read(ReadRows request, IActorRef reader)
    {
        if (durable == 0 || (request.Wait && request.After >= durable))
            waiting.Add((request.After, reader));
        else
            reader.Tell(After(request.After), ActorRefs.NoSender);
    }

    /// <summary>Called every second or so: lets go of the readers who are waiting, and of rows that were here at the last call.</summary>
    public void Sweep()
    {
        if (durable > 0)
            AnswerWaiting();
        while (rows.First?.Value.Last <= durableAtLastSweep)
            DropOldest();
        durableAtLastSweep = durable;
    }

    public void DeclineAll(Declined declined)
    {
        waiting.ForEach(read => read.Reader.Tell(declined, ActorRefs.NoSender));
        waiting.Clear();
    }

    private void AnswerWaiting()
    {
        waiting.ForEach(read => read.Reader.Tell(After(read.After), ActorRefs.NoSender));
        waiting.Clear();
    }

    private RowsRead After(long after)
    {
        List<JournalRow> newer = [];
        for (var node = rows.Last; node?.Value.Last > after; node = node.Previous)
            newer.Add(node.Value.Row);
        newer.Reverse();

        // A copy's first row names its node. Two copies there can have the same one, after a lost row while time stands still.
        return new RowsRead(durable, newer is [var oldest, ..] && oldest.FirstNumber <= after + 1 ? newer : [])
        {
            Copy = first?.Checksum ^ (uint)startTicks,
            Last = latest,
        };
    }

    private void DropOldest()
    {
        bytes -= rows.First!.Value.Row.Bytes.Length;
        rows.RemoveFirst();
    }
}
