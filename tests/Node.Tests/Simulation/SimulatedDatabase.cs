using System.Data.Common;

namespace Halftick.Node.Tests.Simulation;

internal sealed class SimulatedDbException(string message) : DbException(message);

/// <summary>The journals and snapshots, with the two rules that the real schema enforces: a unique key, and no hole before a row.</summary>
internal sealed class SimulatedDatabase(Scheduler scheduler, Sabotage sabotage)
{
    private readonly Dictionary<string, List<(byte[] Bytes, TimeSpan Committed)>> journals = [];
    private readonly Dictionary<string, List<Snapshot>> snapshots = [];

    public bool IsDown { get; set; }

    /// <summary>How many times it has restarted, or become another copy.</summary>
    public int Generation { get; set; }

    public List<byte[]> RowsOf(string id) => JournalOf(id).ConvertAll(row => row.Bytes);

    public Snapshot? SnapshotOf(string id) => snapshots.GetValueOrDefault(id)?.LastOrDefault();

    /// <returns>Why it was refused, if it was.</returns>
    public string? Insert(string id, long number, byte[] row)
    {
        var journal = JournalOf(id);
        if (number <= journal.Count && sabotage != Sabotage.SkipFence)
            return "duplicate key";
        if (number > journal.Count + 1)
            return "the row before it is missing";
        journal.Add((row, scheduler.Now));
        return null;
    }

    public void Save(string id, long row, byte[] bytes, DateTimeOffset time)
    {
        if (row > JournalOf(id).Count || row <= SnapshotOf(id)?.Row)
            return;
        snapshots.TryAdd(id, []);
        snapshots[id].Add(new Snapshot(row, bytes, time, scheduler.Now));
    }

    /// <returns>False if there is none.</returns>
    public bool DamageSnapshot()
    {
        if (snapshots.Values.Where(saved => saved.Count > 0).ToList() is not [_, ..] all)
            return false;
        var snapshot = scheduler.OneOf(all)[^1];
        snapshot.IsDamaged = true;
        snapshot.Bytes[(int)(scheduler.Random.NextDouble() * snapshot.Bytes.Length)] ^= (byte)scheduler.Random.Next(1, 256);
        return true;
    }

    /// <summary>Becomes what it was at an earlier time.</summary>
    public void RollBack(TimeSpan to)
    {
        foreach (var journal in journals.Values)
            journal.RemoveAll(row => row.Committed > to);
        foreach (var saved in snapshots.Values)
            saved.RemoveAll(snapshot => snapshot.Committed > to);
    }

    private List<(byte[] Bytes, TimeSpan Committed)> JournalOf(string id) => journals.GetValueOrDefault(id) ?? (journals[id] = []);

    internal sealed record Snapshot(long Row, byte[] Bytes, DateTimeOffset Time, TimeSpan Committed)
    {
        public bool IsDamaged { get; set; }
    }
}
