using System.Runtime.CompilerServices;

namespace Halftick.Engine.Books;

/// <summary>Something that a <see cref="Pool{T}"/> can hold. It carries its own link, so the pool allocates nothing for it.</summary>
internal abstract class Pooled
{
    public long Key;

    /// <summary>Its place in the pool, from 1. It never changes.</summary>
    public int Slot;

    /// <summary>The slot of the next in its bucket, or among the spares; zero for none.</summary>
    public int NextSlot;
}

/// <summary>
/// Orders by id, or levels by price: a chained hash table that keeps what is closed for reuse. The links are slot numbers, because
/// storing a reference costs a call to the collector's write barrier.
/// </summary>
/// <remarks>A struct, to save its owner a load on every command. Keep it in a field that is not readonly.</remarks>
internal struct Pool<T>()
    where T : Pooled, new()
{
    private const int FirstBits = 3;

    // A chain to follow costs a mispredicted branch and a cache miss, so a table is kept sparse until its size begins to matter.
    private const int SparseUpTo = 1 << 16;

    private T?[] slots = new T?[2];
    private int[] buckets = new int[1 << FirstBits];
    private int bits = FirstBits;
    private int made;
    private int spare;

    public int Count { get; private set; }

    /// <summary>Null for slot zero.</summary>
    public readonly T? this[int slot] => slots[slot];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T? Find(long key)
    {
        var item = slots[Bucket(key)];
        while (item is not null && item.Key != key)
            item = slots[item.NextSlot];
        return item;
    }

    /// <summary>An item for a key that is not in use. Its other fields are as its last user left them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Open(long key)
    {
        var item = slots[spare] ?? Make();
        spare = item.NextSlot;
        item.Key = key;
        Link(item);
        Count++;
        return item;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Close(T item)
    {
        ref var link = ref Bucket(item.Key);
        while (link != item.Slot)
            link = ref slots[link]!.NextSlot;
        link = item.NextSlot;
        item.NextSlot = spare;
        spare = item.Slot;
        Count--;
    }

    /// <summary>Everything made so far, open or closed, in the order of memory.</summary>
    public readonly ReadOnlySpan<T> Made => slots.AsSpan(1, made)!;

    // Only a key's high bits are scrambled, by the golden ratio. Consecutive ids therefore sweep the table without colliding, and the
    // buckets of young orders, which most cancels are for, are still in the cache.
    private readonly ref int Bucket(long key) =>
        ref buckets[(int)((((ulong)(key >> bits) * 0x9E3779B97F4A7C15) >> (64 - bits)) ^ (ulong)key) & (buckets.Length - 1)];

    private readonly void Link(T item)
    {
        ref var first = ref Bucket(item.Key);
        item.NextSlot = first;
        first = item.Slot;
    }

    // There are no spares now, so all that have been made are open.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private T Make()
    {
        if (made >= (buckets.Length < SparseUpTo ? buckets.Length / 4 : buckets.Length))
        {
            buckets = new int[1 << ++bits];
            foreach (var item in Made)
                Link(item);
        }

        if (++made == slots.Length)
            Array.Resize(ref slots, made + 2 + (made / 4));
        return slots[made] = new T { Slot = made };
    }
}
