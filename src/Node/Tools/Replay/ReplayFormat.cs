using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Replay;

/// <summary>A kind of market data file.</summary>
/// <param name="Description">What such a file looks like, for a user whose file does not.</param>
/// <param name="Recognises">Looks at the first lines, and leaves them unread.</param>
/// <param name="Read">Gives a step for each message, as it is read.</param>
internal sealed record ReplayFormat(
    string Name, string Description, Func<TextFile, bool> Recognises, Func<TextFile, ReplayTarget, FileNotes, IEnumerable<ReplayStep>> Read)
{
    public const string Playable = "Replay plays LOBSTER's message files, Databento's MBO CSV, Cboe's PITCH as text or in a pcap or "
        + "pcapng capture, and TAQ-style quotes.";

    /// <summary>In the order that they are tried. LOBSTER comes last, because any table of numbers may be one.</summary>
    public static IReadOnlyList<ReplayFormat> All { get; } =
        [CaptureFile.Format, PitchFile.Format, DatabentoFile.Format, QuoteFile.Format, LobsterFile.Format];

    public static string Names => string.Join(", ", All.Select(format => format.Name));

    public static ReplayFormat Named(string name) =>
        All.FirstOrDefault(format => format.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new BadInputException($"--format {Words.Quoted(name)} is not a format that replay reads. It reads: {Names}.");

    /// <summary>The file's steps, in the format given or else the one detected. Nothing is read until they are enumerated.</summary>
    public static IEnumerable<ReplayStep> Steps(TextFile file, ReplayFormat? format, ReplayTarget target, FileNotes? notes = null)
    {
        var (played, passedOver) = (false, default(Symbol));
        foreach (var step in Of(file, format).Read(file, target, notes ?? new()))
        {
            var isOther = step.Symbol != default && target.Symbol is { } chosen && step.Symbol != chosen;
            (played, passedOver) = isOther && !target.Renames ? (played, step.Symbol) : (played || step.Symbol != default, passedOver);
            yield return !isOther ? step
                : target.Renames ? step with { Symbol = target.Symbol!.Value }
                : step with { Symbol = default, Command = null, Message = null };
        }

        if (!played && passedOver != default)
            throw new BadInputException(
                $"{file.Name}: nothing is about --symbol {target.Symbol}. The file names others, such as {passedOver}.");
    }

    /// <summary>Whether the file names one symbol only, and not the target's. It reads no more than it takes to tell.</summary>
    public static bool NamesOneOther(TextFile file, ReplayFormat? format, ReplayTarget target)
    {
        using var named = Of(file, format).Read(file, target, new())
            .Select(step => step.Symbol).Where(symbol => symbol != default).Distinct().GetEnumerator();
        return named.MoveNext() && named.Current != target.Symbol && !named.MoveNext();
    }

    /// <summary>The format that was named, or else the one detected. A file of a kind that cannot be played is refused as that.</summary>
    public static ReplayFormat Of(TextFile file, ReplayFormat? named)
    {
        // Asked for as text PITCH, a capture is still PITCH.
        if (CaptureFile.Format.Recognises(file))
        {
            return named is null || named == CaptureFile.Format || named == PitchFile.Format
                ? CaptureFile.Format
                : throw new BadInputException($"{file.Name}: this is a packet capture, and not --format {named.Name}. Leave out --format.");
        }

        if (ForeignFile.Describe(file) is { } kind)
            throw new BadInputException($"{file.Name}: this is {kind}. {Playable}");
        return named ?? All.FirstOrDefault(format => format.Recognises(file)) ?? throw (file.PeekLine(0) is null
            ? new BadInputException($"{file.Name}: the file is empty.")
            : file.Error(1, $"this is not a format that replay reads; {string.Join("; ", All.Select(format => format.Description))}."));
    }
}
