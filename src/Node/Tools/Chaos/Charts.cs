using System.Net;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Chaos;

/// <summary>The report's charts, as SVG. They share one time axis, with each fault shaded from its start to its recovery.</summary>
internal sealed class Charts(ChaosReport report)
{
    private const double Width = 1000, Left = 76, Right = Width - 14, Top = 30, AxisHeight = 26, LetterWidth = 6.4;

    private static readonly double[] TimeSteps = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 7200, 14400];

    private readonly Timeline timeline = report.Timeline;

    public static string Clock(double seconds) => $"{(int)seconds / 60}:{(int)seconds % 60:00}";

    public string Throughput()
    {
        const double Bottom = Top + 150;
        var most = Math.Max(report.Rate, timeline.Slices.Select(slice => slice.PerSecond).DefaultIfEmpty().Max());
        var power = Math.Pow(10, Math.Floor(Math.Log10(most / 4)));
        var step = power * (most / 4 / power) switch { <= 1 => 1, <= 2 => 2, <= 2.5 when power > 1 => 2.5, <= 5 => 5, _ => 10 };
        var steps = (int)Math.Ceiling(most / step);
        var line = Line(slice => Y(slice.PerSecond));
        var area = timeline.Slices is [var first, .., var last] ? $"{line}L{X(last.At):0.#} {Bottom}H{X(first.At):0.#}Z" : "";
        var grid = string.Concat(Enumerable.Range(0, steps + 1).Select(index => Level(Y(index * step), $"{index * step:N0}")));
        return Frame("Commands answered each second", Bottom, $"""{grid}<path class="area" d="{area}"/><path class="line" d="{line}"/>""");

        double Y(double perSecond) => Bottom - ((Bottom - Top) * perSecond / (steps * step));
    }

    public string Latency()
    {
        const double Bottom = Top + 150;
        var lowest = (int)Math.Floor(Math.Log10(Math.Clamp(timeline.Slices.Min(slice => slice.MedianMs) ?? 1, 0.1, 10)));
        var highest = (int)Math.Ceiling(Math.Log10(Math.Max(timeline.Slices.Max(slice => slice.P99Ms) ?? 0, 100)));
        var grid = string.Concat(Enumerable.Range(lowest, highest - lowest + 1).Select(power => Math.Pow(10, power))
            .Select(ms => Level(Y(ms), ms < 1000 ? $"{ms:0.#} ms" : $"{ms / 1000:0} s")));
        var lines = $"""<path class="line tail" d="{Line(slice => slice.P99Ms is { } ms ? Y(ms) : null)}"/>"""
            + $"""<path class="line" d="{Line(slice => slice.MedianMs is { } ms ? Y(ms) : null)}"/>""";
        return Frame("Latency, median and 99th percentile", Bottom, grid + lines);

        double Y(double ms) => Bottom - ((Bottom - Top) * Math.Max(0, Math.Log10(ms) - lowest) / (highest - lowest));
    }

    public string Lanes()
    {
        const double Pitch = 17, Thickness = 9;
        var lanes = timeline.Lanes.Select((lane, index) =>
        {
            var middle = Top + ((index + 0.5) * Pitch);
            return Label(Left - 8, middle + 4, "end", lane.Symbol) + Box("trading", 0, timeline.Seconds, middle - 1, 2, "")
                + string.Concat(lane.Silences.Select(silence => Box(
                    "silence", silence.From, silence.To, middle - (Thickness / 2), Thickness, $"{silence.To - silence.From:0.00} s")));
        });
        return Frame("When each symbol was silent", Top + (Pitch * timeline.Lanes.Count), string.Concat(lanes));
    }

    private static string Label(double x, double y, string anchor, string text, string style = "tick") =>
        $"""<text class="{style}" x="{x:0.#}" y="{y:0.#}" text-anchor="{anchor}">{WebUtility.HtmlEncode(text)}</text>""";

    private static string Level(double y, string text) =>
        $"""<path class="grid" d="M{Left} {y:0.#}H{Right}"/>{Label(Left - 8, y + 4, "end", text)}""";

    private double X(double seconds) => Left + ((Right - Left) * Math.Min(1, seconds / timeline.Seconds));

    private string Box(string style, double from, double to, double y, double height, string tip) =>
        $"""<rect class="{style}" x="{X(from):0.#}" y="{y:0.#}" width="{Math.Max(1, X(to) - X(from)):0.#}" height="{height:0.#}">"""
        + (tip == "" ? "</rect>" : $"<title>{WebUtility.HtmlEncode(tip)}</title></rect>");

    // The line breaks where a slice has no value. The empty segment after each move makes a lone point show as a dot.
    private string Line(Func<Slice, double?> y) => string.Concat(timeline.Slices.Select((slice, index) => y(slice) is not { } height
        ? ""
        : index > 0 && y(timeline.Slices[index - 1]) is not null ? $"L{X(slice.At):0.#} {height:0.#}"
        : $"M{X(slice.At):0.#} {height:0.#}h0"));

    private string Frame(string title, double bottom, string plot)
    {
        var step = TimeSteps.FirstOrDefault(seconds => timeline.Seconds / seconds <= 12, TimeSteps[^1]);
        var axis = Enumerable.Range(0, (int)(timeline.Seconds / step) + 1)
            .Select(index => Label(X(index * step), bottom + 18, "middle", Clock(index * step)));
        return $"""<svg viewBox="0 0 {Width} {bottom + AxisHeight}" role="img" aria-label="{title}">"""
            + $"{string.Concat(Marks(bottom))}{plot}{string.Concat(axis)}</svg>";
    }

    // Each fault is named where there is room, and otherwise numbered where there is room for that.
    private IEnumerable<string> Marks(double bottom)
    {
        var free = 0.0;
        foreach (var (index, fault) in report.Faults.Index())
        {
            var (name, x) = ($"{index + 1} {fault.Kind.Word()}", X(fault.AtSeconds));
            foreach (var (from, to) in fault.Spans)
            {
                yield return Box("fault", from, to, Top, bottom - Top, $"{name}, {fault.Target}: {fault.Summary}");
                yield return $"""<path class="injection" d="M{X(from):0.#} {Top - 6}V{bottom}"/>""";
            }

            var room = (index + 1 < report.Faults.Count ? X(report.Faults[index + 1].AtSeconds) : Width) - x;
            var text = (name.Length + 1) * LetterWidth <= room ? name : $"{index + 1}";
            if (x < free)
                continue;
            free = x + ((text.Length + 1) * LetterWidth);
            yield return Label(x - 3, Top - 11, "start", text, "mark");
        }
    }
}
