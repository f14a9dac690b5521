namespace Halftick.Node.Tools.Replay;

/// <summary>What a reader finds out about a file, beside its messages. It is whole once the last step has been read.</summary>
internal sealed class FileNotes
{
    private bool hasUnnamed;

    /// <summary>Sentences on what the file cannot show, and on what had to be assumed.</summary>
    public List<string> Sentences { get; } = [];

    public CaptureReport? Capture { get; set; }

    /// <summary>How a quote file's sizes were read.</summary>
    public SortedSet<SizeUnit> SizeUnits { get; } = [];

    public long SizesCut { get; set; }

    public void CannotName(string ticker)
    {
        if (!hasUnnamed)
            Say($"A symbol here is 1 to 8 letters, digits and dots. Others, such as {ticker}, were skipped.");
        hasUnnamed = true;
    }

    public void Say(string sentence)
    {
        if (!Sentences.Contains(sentence))
            Sentences.Add(sentence);
    }
}
