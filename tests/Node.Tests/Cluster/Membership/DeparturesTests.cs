using Halftick.Node.Cluster.Membership;
using Microsoft.Extensions.Time.Testing;

namespace Halftick.Node.Tests.Cluster.Membership;

public class DeparturesTests
{
    private readonly FakeTimeProvider clock = new();
    private readonly Departures departures;

    public DeparturesTests() => departures = new Departures(clock);

    private IEnumerable<string> Missing => departures.List().Where(each => each.Missing).Select(each => each.Address);

    [Fact]
    public void A_node_takes_its_own_place_or_else_the_one_that_has_been_empty_longest()
    {
        foreach (var address in new[] { "a", "b", "c" })
            departures.NoteGone(address, isLost: true);

        departures.NoteUp("b");
        Assert.Equal(["a", "c"], Missing);
        departures.NoteUp("d");
        Assert.Equal(["c"], Missing);
        Assert.Equal(3, departures.List().Count);
    }

    [Fact]
    public void A_member_that_left_is_missed_for_a_while_and_a_lost_one_until_it_is_replaced()
    {
        departures.NoteGone("left", isLost: false);
        departures.NoteGone("lost", isLost: true);
        Assert.Equal(["left", "lost"], Missing);

        clock.Advance(Departures.LeaverIsMissedFor);
        Assert.Equal(["lost"], Missing);
        departures.NoteUp("new");
        Assert.Empty(Missing);
    }

    [Fact]
    public void A_node_that_fails_again_and_again_is_missed_once_and_the_list_is_bounded()
    {
        for (var time = 0; time < 2 * Departures.MostKept; time++)
            departures.NoteGone("a", isLost: true);

        Assert.Equal(["a"], Missing);
        Assert.Equal(Departures.MostKept, departures.List().Count);
    }
}
