using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Chaos;

/// <summary>What a run has found wrong. All is counted, and the first few of each kind are kept in words.</summary>
internal sealed class Findings
{
    private const int MostSentences = 10;

    private readonly List<string> sentences = [];

    /// <summary>Commands and fills that a client was told of, and the journal lacks.</summary>
    public int Lost { get; private set; }

    /// <summary>Commands and fills that the journal has more than once.</summary>
    public int Duplicated { get; private set; }

    /// <summary>Anything else: a changed answer, a broken stream, a failed audit, a cluster that did not come back.</summary>
    public int Violations { get; private set; }

    public bool IsEmpty => sentences.Count == 0;

    public IReadOnlyList<string> Sentences => sentences;

    public void AddLost(string sentence) => Keep(++Lost, $"Lost: {sentence}");

    public void AddDuplicated(string sentence) => Keep(++Duplicated, $"Doubled: {sentence}");

    public void AddViolation(string sentence) => Keep(++Violations, sentence);

    private void Keep(int count, string sentence)
    {
        if (count <= MostSentences)
            sentences.Add(Words.Printable(sentence));
    }
}
