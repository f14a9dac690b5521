namespace Halftick.Node.Tools.Flow;

/// <summary>SplitMix64. Unlike <see cref="Random"/>, it gives the same draws for a seed on every machine and release.</summary>
internal sealed class Dice(ulong seed)
{
    private ulong state = seed;

    public ulong Bits()
    {
        var bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    public int Below(int limit) => (int)(Bits() % (ulong)limit);

    /// <summary>Both ends are possible.</summary>
    public int Between(int least, int most) => least + Below(most - least + 1);

    public T OneOf<T>(params IReadOnlyList<T> choices) => choices[Below(choices.Count)];
}
