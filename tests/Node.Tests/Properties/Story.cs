using Halftick.Router;

namespace Halftick.Node.Tests.Properties;

/// <param name="Hurried">The next line does not wait for the children that a routing delay keeps in flight.</param>
internal sealed record Line(ICommand Command, bool Hurried = false);

/// <summary>Random commands for one symbol. Any of its lines can be left out, and it is still a story.</summary>
/// <param name="RebuildEvery">How many commands pass between rebuilds of a market that is being recovered.</param>
/// <param name="SnapshotEvery">How many commands pass between its snapshots.</param>
internal sealed record Story(IReadOnlyList<Line> Lines, int RebuildEvery, int SnapshotEvery)
{
    /// <summary>
    /// The story's commands, a millisecond apart, with the router's decisions and the landings that fall between them. Carry each one out
    /// on <paramref name="market"/> before asking for the next.
    /// </summary>
    public IEnumerable<(ICommand Command, Timestamp Now)> Commands(Market market)
    {
        var now = default(Timestamp);
        foreach (var line in Lines)
        {
            yield return (line.Command, now = now.AddMilliseconds(1));
            while (true)
            {
                if (market.NextDecision() is { } decision)
                    yield return (decision, now);
                else if (market.NextLanding is { } due && (!line.Hurried || due.Microseconds <= now.Microseconds))
                    yield return (default(LandChildren), now = new Timestamp(Math.Max(now.Microseconds, due.Microseconds)));
                else
                    break;
            }
        }
    }

    /// <summary>Stories that are one step simpler, boldest first.</summary>
    public IEnumerable<Story> Simpler()
    {
        for (var size = Lines.Count / 2; size > 0; size /= 2)
        {
            for (var start = Lines.Count - size; start >= 0; start -= size)
                yield return this with { Lines = [.. Lines.Take(start), .. Lines.Skip(start + size)] };
        }

        foreach (var (index, line) in Lines.Index())
        {
            foreach (var simpler in Simpler(line).Where(simpler => simpler != line))
                yield return this with { Lines = [.. Lines.Take(index), simpler, .. Lines.Skip(index + 1)] };
        }
    }

    private static IEnumerable<Line> Simpler(Line line)
    {
        yield return line with { Hurried = false };
        if (line.Command is not NewOrder { Terms: var terms } order)
            yield break;

        OrderTerms[] plainer =
        [
            .. Enum.GetValues<Instructions>().Select(flag => terms with { Instructions = terms.Instructions & ~flag }),
            terms with { SelfTrade = default, User = default }, terms with { Slide = default }, terms with { Show = 0 },
            terms with { Minimum = 0 }, terms with { Route = default, Destination = default }, terms with { Retail = default },
            terms with { TimeInForce = default }, terms with { Quantity = 100 }, terms with { Outside = default },
        ];
        foreach (var plain in plainer)
            yield return line with { Command = order with { Terms = plain } };
    }
}
