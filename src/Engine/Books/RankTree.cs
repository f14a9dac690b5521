using System.Numerics;
using System.Runtime.CompilerServices;

namespace Halftick.Engine.Books;

/// <summary>
/// Keeps a ladder's levels in order: a B+ tree from the rank of a price to the slot of its level. It is wide and shallow, so that a
/// search among hundreds of thousands of prices stays in the cache until its last step.
/// </summary>
/// <remarks>
/// A node is freed when it is empty, and never merged, so a search may end just before a rank or just after it. Levels are linked to
/// their neighbours, and either will do.
/// </remarks>
internal sealed class RankTree
{
    private const int Width = 32;
    private const long Unused = long.MaxValue;

    private Node[] nodes = [];
    private int root;
    private int height;
    private int used;
    private int firstFree = -1;

    /// <summary>The slot at <paramref name="rank"/>, or else of the nearest rank on one side of it. Zero if the tree is empty.</summary>
    public int Near(long rank)
    {
        var link = root;
        for (var depth = height; depth > 0; depth--)
            link = nodes[link].Links[nodes[link].EntryFor(rank)];
        return link;
    }

    /// <summary>Adds a rank that is not there, and gives what <see cref="Near"/> would have given before.</summary>
    public int Add(long rank, int slot)
    {
        if (height == 0 || nodes[root].Count == Width)
            Deepen();

        // Full nodes are split on the way down, so that a parent always has room for the new half.
        var at = root;
        for (var depth = height; depth > 1; depth--)
        {
            var entry = nodes[at].EntryFor(rank);
            if (nodes[nodes[at].Links[entry]].Count == Width)
            {
                Split(at, entry);
                entry = nodes[at].EntryFor(rank);
            }

            at = nodes[at].Links[entry];
        }

        ref var leaf = ref nodes[at];
        var place = leaf.CountBefore(rank);
        var near = leaf.Count == 0 ? 0 : leaf.Links[Math.Min(place, leaf.Count - 1)];
        leaf.Insert(place, rank, slot);
        return near;
    }

    public void Remove(long rank)
    {
        if (RemoveFrom(root, height, rank))
            (root, height) = (0, 0);
        for (; height > 1 && nodes[root].Count == 1; height--)
        {
            var only = nodes[root].Links[0];
            Free(root);
            root = only;
        }
    }

    // True when the node is left empty, and so is freed.
    private bool RemoveFrom(int at, int depth, long rank)
    {
        ref var node = ref nodes[at];
        var entry = node.EntryFor(rank);
        if (depth == 1 || RemoveFrom(node.Links[entry], depth - 1, rank))
            node.RemoveAt(entry);
        if (node.Count > 0)
            return false;
        Free(at);
        return true;
    }

    private void Deepen()
    {
        var top = Allocate();
        if (height++ > 0)
            nodes[top].Insert(0, Unused, root);
        root = top;
    }

    private void Split(int parent, int entry)
    {
        const int Half = Width / 2;
        var added = Allocate();
        ref var lower = ref nodes[added];
        ref var upper = ref nodes[nodes[parent].Links[entry]];
        lower = upper;
        upper.Ranks[Half..].CopyTo(upper.Ranks);
        upper.Links[Half..].CopyTo(upper.Links);
        lower.Keep(Half);
        upper.Keep(Half);

        // A child that became the last when its neighbour was freed has since taken ranks beyond its own greatest.
        nodes[parent].Ranks[nodes[parent].Count - 1] = Unused;
        nodes[parent].Insert(entry, lower.Ranks[Half - 1], added);
    }

    private int Allocate()
    {
        var node = firstFree;
        if (node >= 0)
            firstFree = nodes[node].Links[0];
        else if ((node = used++) == nodes.Length)
            Array.Resize(ref nodes, used + (used / 2));
        nodes[node].Keep(0);
        return node;
    }

    private void Free(int node) => (nodes[node].Links[0], firstFree) = (firstFree, node);

    /// <summary>
    /// A leaf links each rank to its slot. Any other node links to its children, each with the greatest rank that it may hold; the
    /// last child takes all the rest.
    /// </summary>
    private struct Node
    {
        public int Count;
        public Row<long> Ranks;
        public Row<int> Links;

        public readonly int EntryFor(long rank) => Math.Min(CountBefore(rank), Count - 1);

        // Comparing with all at once is quicker than a binary search, whose branches cannot be predicted.
        public readonly int CountBefore(long rank)
        {
            var (sought, count) = (new Vector<long>(rank), Vector<long>.Zero);
            for (var index = 0; index < Width; index += Vector<long>.Count)
                count -= Vector.LessThan(new Vector<long>(Ranks[index..]), sought);
            return (int)Vector.Sum(count);
        }

        public void Insert(int entry, long rank, int link)
        {
            Ranks[entry..Count].CopyTo(Ranks[(entry + 1)..]);
            Links[entry..Count].CopyTo(Links[(entry + 1)..]);
            (Ranks[entry], Links[entry]) = (rank, link);
            Count++;
        }

        public void RemoveAt(int entry)
        {
            Ranks[(entry + 1)..Count].CopyTo(Ranks[entry..]);
            Links[(entry + 1)..Count].CopyTo(Links[entry..]);
            Ranks[--Count] = Unused;
        }

        public void Keep(int count) => Ranks[(Count = count)..].Fill(Unused);
    }

    [InlineArray(Width)]
    private struct Row<T>
    {
        private T item;
    }
}
