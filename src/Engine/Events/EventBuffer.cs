using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Halftick.Engine;

/// <summary>
/// The events of one command, laid end to end in memory that the next command reuses. <see cref="Is"/> and <see cref="Get"/> read one
/// without allocating; the indexer and the enumerator box each, for pattern matching.
/// </summary>
public sealed class EventBuffer : IReadOnlyList<IMarketEvent>
{
    // Every event type has a number, given on first use, and a function that boxes it.
    private static readonly Boxer[] Boxers = new Boxer[byte.MaxValue];
    private static int typeCount;

    private Slot[] slots = new Slot[8];

    private delegate IMarketEvent Boxer(ref Slot slot);

    public int Count { get; private set; }

    public IMarketEvent this[int index] => Boxers[At(index).Type](ref At(index));

    public bool Is<T>(int index)
        where T : unmanaged, IMarketEvent => At(index).Type == EventType<T>.Number;

    /// <summary>The event at <paramref name="index"/>, where it lies.</summary>
    /// <exception cref="InvalidCastException">It is not a <typeparamref name="T"/>.</exception>
    public ref readonly T Get<T>(int index)
        where T : unmanaged, IMarketEvent
    {
        if (!Is<T>(index))
            throw new InvalidCastException($"Event {index} is not a {typeof(T).Name}.");
        return ref At(index).As<T>();
    }

    public IEnumerator<IMarketEvent> GetEnumerator()
    {
        for (var index = 0; index < Count; index++)
            yield return this[index];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal void Clear() => Count = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Add<T>(in T marketEvent)
        where T : unmanaged, IMarketEvent => Next<T>() = marketEvent;

    /// <summary>Adds an event, for the caller to fill in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ref T Next<T>()
        where T : unmanaged, IMarketEvent
    {
        var (all, index) = (slots, Count++);
        ref var slot = ref (uint)index < (uint)all.Length ? ref all[index] : ref Grow();
        slot.Type = EventType<T>.Number;
        return ref slot.As<T>();
    }

    private ref Slot Grow()
    {
        Array.Resize(ref slots, slots.Length * 2);
        return ref slots[Count - 1];
    }

    private ref Slot At(int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count, nameof(index));
        return ref slots[index];
    }

    private static class EventType<T>
        where T : unmanaged, IMarketEvent
    {
        public static readonly int Number = Register();

        private static int Register()
        {
            if (Unsafe.SizeOf<T>() > Unsafe.SizeOf<Payload>())
                throw new InvalidOperationException($"{typeof(T).Name} does not fit an event slot.");
            lock (Boxers)
            {
                Boxers[typeCount] = static (ref slot) => slot.As<T>();
                return typeCount++;
            }
        }
    }

    private struct Slot
    {
        public int Type;
        public Payload Payload;

        [System.Diagnostics.CodeAnalysis.UnscopedRef]
        public ref T As<T>() => ref Unsafe.As<Payload, T>(ref Payload);
    }

    [StructLayout(LayoutKind.Sequential, Size = 120)]
    private struct Payload
    {
        public long First;
    }
}
