using Halftick.Node.Formats.Pitch;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Replay;

/// <summary>A packet capture of Cboe's Multicast PITCH: one venue's order flow, in any number of units and feeds.</summary>
internal sealed class CaptureFile(TextFile file, FileNotes notes)
{
    private static readonly TimeSpan Night = TimeSpan.FromHours(1);

    private readonly CaptureReport report = notes.Capture = new CaptureReport();
    private readonly Dictionary<int, (UnitSequence Sequence, int Night)> units = [];
    private Exchange? venue;
    private string? otherTraffic;
    private TimeSpan? lastCaptured;
    private TimeSpan now, played;
    private int nights;
    private long messages;

    public static ReplayFormat Format { get; } = new(
        "pcap",
        "a capture of Cboe's binary PITCH is a pcap or pcapng file",
        file => FrameReader.Recognises(file.Start),
        (file, _, notes) => new CaptureFile(file, notes).Read());

    private IEnumerable<ReplayStep> Read()
    {
        foreach (var frame in new FrameReader(file, report).Read())
        {
            Advance(frame.Time);
            if (PitchIn(frame) is { } datagram)
            {
                if (units.TryGetValue(datagram.Unit, out var unit) && unit.Sequence.IsEndedBy(datagram, afterNight: unit.Night < nights))
                {
                    foreach (var step in EndSession(datagram.Unit, frame.Number))
                        yield return step;
                    unit = default;
                }

                units[datagram.Unit] = unit = (unit.Sequence ?? new UnitSequence(datagram.Unit, report), nights);
                report.Units.Add(datagram.Unit);
                unit.Sequence.Add(datagram, frame.Number, now);
            }

            foreach (var step in Ready(units.Keys, (frame.Number, now)))
                yield return step;
        }

        if (units.Count == 0)
            throw new BadInputException($"{file.Name}: the capture {WhyNoPitch()}. {ReplayFormat.Playable}");
        foreach (var step in Ready(units.Keys, at: null))
            yield return step;
    }

    // Time never goes back, since frames from two interfaces are seldom quite in order, and a night is not waited out.
    private void Advance(TimeSpan captured)
    {
        var passed = captured - (lastCaptured ?? captured);
        nights += passed.Duration() >= Night ? 1 : 0;
        now += passed > TimeSpan.Zero && passed < Night ? passed : TimeSpan.Zero;
        lastCaptured = passed > TimeSpan.Zero || passed <= -Night ? captured : lastCaptured ?? captured;
    }

    private PitchUnit? PitchIn(Frame frame)
    {
        var udp = Datagram.In(frame);
        var datagram = udp is var (_, bytes, length) ? PitchUnit.Read(bytes, length) : null;
        if (datagram is { Sequence: > 0 } && IsOfVenue(udp!.Value.Port - datagram.Unit))
            return datagram;

        report.OtherFrames += frame.IsCut ? 0 : 1;
        otherTraffic ??= !Datagram.CanRead(frame.Link)
            ? $"has the link type {frame.Link}, and not Ethernet, Linux cooked, loopback or raw IP"
            : udp is { } other && ForeignFile.Feed(other.Bytes.Span) is { } feed ? $"holds {feed}"
            : null;
        return null;
    }

    // Each venue has its own unit 1. Its port is the unit's number above the venue's base, and 1,000 more at the second data centre.
    private bool IsOfVenue(int basePort)
    {
        Exchange? named = (basePort >= 31_000 ? basePort - 1_000 : basePort) switch
        {
            30_000 => Exchange.Bzx,
            30_200 => Exchange.Byx,
            30_300 => Exchange.Edga,
            30_400 => Exchange.Edgx,
            _ => null,
        };
        if (named is not { } other || (venue ??= other) == other)
            return true;
        notes.Say($"The capture also has {(Venue)other}'s feed, going by its ports. Only the first, {(Venue)venue.Value}'s, was played.");
        return false;
    }

    private string WhyNoPitch() => report.Frames == 0 ? "has no frames"
        : otherTraffic ?? (report.CutFrames == report.Frames
            ? "has only frames that are cut short, and no whole PITCH header. Capture with a larger snap length"
            : $"has {report.Frames:N0} frames, and none is sequenced Cboe PITCH over UDP. TCP and tunnels are not read");

    private IEnumerable<ReplayStep> EndSession(int unit, int frame)
    {
        notes.Say($"Unit {unit} starts a new session in the capture. Its orders were cleared there.");
        return Ready([unit], at: null).Append(new ReplayStep(frame, played)
        {
            Message = new TapeMessage(TapeAction.Clear) { Source = unit },
            Continues = true,
        });
    }

    // Of the units' next messages, the one that was captured first goes first.
    private IEnumerable<ReplayStep> Ready(IEnumerable<int> numbers, (int, TimeSpan)? at)
    {
        var isFull = units.Values.Sum(unit => unit.Sequence.Waiting) > UnitSequence.MostWaiting;
        var heads = new PriorityQueue<(int Unit, CapturedMessage Message), int>();
        foreach (var unit in numbers)
            Queue(unit);
        while (heads.TryDequeue(out var head, out _))
        {
            yield return Step(head.Unit, head.Message);
            Queue(head.Unit);
        }

        void Queue(int unit)
        {
            if (units[unit].Sequence.Take(at, isFull) is { } message)
                heads.Enqueue((unit, message), message.Frame);
        }
    }

    private ReplayStep Step(int unit, CapturedMessage captured)
    {
        played = captured.Time > played ? captured.Time : played;
        report.Damaged += captured.Message is null ? 1 : 0;
        var symbol = captured.Message?.Symbol is { } name ? Ticker.Read(name, notes) : null;
        var message = captured.Message is { } pitch ? MessageOf(pitch) : null;
        return new ReplayStep(captured.Frame, played, symbol ?? default)
        {
            Ordinal = ++messages,
            Message = message is null ? null : message with { Source = unit, MissesDeletes = units[unit].Sequence.HasLost },
        };
    }

    private static TapeMessage? MessageOf(PitchMessage pitch) => pitch.Type switch
    {
        PitchType.AddLong or PitchType.AddShort or PitchType.AddExpanded =>
            new(TapeAction.Add, pitch.Order, pitch.Shares, pitch.Dollars, pitch.Side),
        PitchType.Executed => new(TapeAction.Execute, pitch.Order, pitch.Shares),
        PitchType.ExecutedAt => new(TapeAction.Execute, pitch.Order, pitch.Shares, pitch.Dollars) { Remaining = pitch.Remaining },
        PitchType.ReduceLong or PitchType.ReduceShort => new(TapeAction.Reduce, pitch.Order, pitch.Shares),
        PitchType.ModifyLong or PitchType.ModifyShort =>
            new(TapeAction.Modify, pitch.Order, pitch.Shares, pitch.Dollars) { KeepsPlace = pitch.KeepsPriority },
        PitchType.Delete => new(TapeAction.Delete, pitch.Order),
        PitchType.UnitClear => new(TapeAction.Clear),
        _ => null,
    };
}
