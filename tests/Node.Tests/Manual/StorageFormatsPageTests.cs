using System.Text.RegularExpressions;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tests.Manual;

public class StorageFormatsPageTests
{
    [Fact]
    public void The_example_row_holds_what_the_page_says()
    {
        var cells = Regex.Matches(Pages.Read("docs/internals/storage-formats.md"), @"(?m)^\| `([0-9A-F ]+)` \|");
        var bytes = Convert.FromHexString(string.Concat(cells.Select(cell => cell.Groups[1].Value.Replace(" ", ""))));

        var entry = Assert.Single(new JournalRow(bytes).Entries());

        Assert.Equal(new(5, 5, new Timestamp(64), new OrderReloaded(new OrderId(3), Exchange.Edga, 100), new("a", "U1")), entry);
    }
}
