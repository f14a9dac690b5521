namespace Halftick.Node.Tools.Replay;

/// <summary>What a capture held, and what it lacked.</summary>
internal sealed class CaptureReport
{
    public const int MostGapsListed = 100;

    public long Frames { get; set; }

    /// <summary>Whole frames that are not sequenced PITCH of the venue that was played.</summary>
    public long OtherFrames { get; set; }

    /// <summary>Frames that the end of the file, or the capture's snap length, cut short.</summary>
    public long CutFrames { get; set; }

    public SortedSet<int> Units { get; } = [];

    /// <summary>Further copies of a message, as on a second feed.</summary>
    public long Duplicates { get; set; }

    /// <summary>Messages that came after a later one, and were put back in sequence.</summary>
    public long Reordered { get; set; }

    /// <summary>Messages that came after the replay had gone on without them. They are not played.</summary>
    public long Late { get; set; }

    /// <summary>Messages that are too short for their type, or have no side. They are skipped.</summary>
    public long Damaged { get; set; }

    public long Gaps { get; private set; }

    /// <summary>The messages in all the gaps.</summary>
    public long Missing { get; private set; }

    public List<SequenceGap> FirstGaps { get; } = [];

    public void Count(SequenceGap gap)
    {
        Gaps++;
        Missing += gap.Count;
        if (FirstGaps.Count < MostGapsListed)
            FirstGaps.Add(gap);
    }
}

/// <param name="Sequence">The number of the first message that is missing.</param>
internal sealed record SequenceGap(int Unit, long Sequence, long Count);
