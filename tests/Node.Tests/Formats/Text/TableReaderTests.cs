using System.Globalization;
using System.Text;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tests.Formats.Text;

public class TableReaderTests
{
    private static readonly Column Name = new("name"), Price = new("price"), Shares = new("shares", "order size");
    private static readonly TableLayout Layout = new("a list", Name, Price, Shares);

    [Theory]
    [InlineData("A,10.5,100\nB,0.25,2000")]
    [InlineData("name,price,shares\nA,10.5,100\nB,0.25,2000\n")]
    [InlineData("Order_Size,note,NAME,Price\n100,,A,10.5\n2000,\"two\nlines, \"\"quoted\"\"\",B,0.25")]
    [InlineData("V1,V2,V3\nA,10.5,100\nB,0.25,2000")]
    [InlineData("Prices of 21 June 2012,,\n\nname,price,shares\n\nA,10.5,100,,\n,,\n  \nB,0.25,2000")]
    [InlineData("Price list\nA,10.5,100\nB,0.25,2000")]
    [InlineData("sep=;\nname;price;shares\nA;10,5;100\nB;0,25;2.000")]
    [InlineData("A\t10,5\t100,00\nB\t0,25\t2 000")]
    [InlineData("A | 10.5 | +100\nB | .25 | 2'000")]
    [InlineData("A   10.5   100\nB   0.25  2000")]
    [InlineData("\"A\", \"10.5\",\"100\"\n\"B\",\"0.25\",\"2,000\"")]
    [InlineData("A,1.0500e+01,1.0000e+02\nB,2.5000e-01,2.0000e+03")]
    [InlineData("name,price,shares\nA,10.5,100\nname,price,shares\nB,0.25,2000")]
    public void A_table_reads_the_same_however_it_was_saved(string text) =>
        Assert.Equal([("A", 10.5m, 100), ("B", 0.25m, 2000)], Rows(text));

    [Theory]
    [InlineData("A,10.125,1", "10.125")]
    [InlineData("A;0,125;1", "0.125")]
    [InlineData("A;1,5;1\nB;10,125;1", "10.125")]
    [InlineData("A;1,5;1\nB;10.125;1", "10125")]
    [InlineData("A;1.234,5;1", "1234.5")]
    [InlineData("A;1,234,567.5;1", "1234567.5")]
    [InlineData("A;\u22122;1", "-2")]
    [InlineData("A,1,1\nB,9.991E+03,1", "9991")]
    [InlineData("A;1;1\nB;2,5e-02;1", "0.025")]
    public void A_number_is_read_as_the_file_has_shown(string text, string last) =>
        Assert.Equal(decimal.Parse(last, CultureInfo.InvariantCulture), Rows(text)[^1].Price);

    [Theory]
    [InlineData("A,\"1,000\",1", "f:1: price '1,000' is ambiguous")]
    [InlineData("A;1.000;1", "f:1: price '1.000' is ambiguous")]
    [InlineData("A,1.5,1.000", "f:1: shares '1.000' is ambiguous")]
    [InlineData("A;1.5;1\nB;1,5;1", "f:2: price '1,5' has the decimal mark ',', but earlier numbers have '.'")]
    [InlineData("A,1,1\n\nB,1,1.5", "f:3: shares '1.5' is not a whole number")]
    [InlineData("A,1,1\nB,1,1.2E+07", "f:2: shares '1.2E+07' has an exponent")]
    [InlineData("A,1,1\nB,1.2.3,1", "f:2: price '1.2.3' is not a number")]
    [InlineData("A,1,1\nB,1 2,1", "f:2: price '1 2' is not a number")]
    [InlineData("A,1,1\nB,\"1\"2,1", "f:2: price '1\"2' is not a number")]
    [InlineData("A,1,1\nB,\u001B[2J,1", "f:2: price '?[2J' is not a number")]
    [InlineData("A,1,99999999999999999999999", "f:1: shares '99999999999999999999999' must be from 1 to 9999")]
    [InlineData("A,1,1\nB,1", "f:2: the row has no shares")]
    [InlineData("7\nB,1,1", "f:1: the row has no price")]
    [InlineData("A,10,5,100", "f:1: the row has 4 cells, but a list has the columns name, price, shares")]
    [InlineData("name,price,shares\nA,10,5,100", "f:2: the row has 4 cells and the header 3")]
    [InlineData("name,amount,price\nA,100,10", "f:1: the header has no column 'shares'")]
    [InlineData("name,price,shares,order size\nA,1,1,1", "f:1: both 'shares' and 'order size' could be")]
    [InlineData("A,1,1\n\"B,1,1\nC,1,1", "f:2: a quote opens and is never closed")]
    [InlineData("name,price\nA,x", "f:1: the header has no column 'shares'")]
    [InlineData("A,1,1\nB,1e-50,1", "f:2: price '1e-50' is not a number")]
    [InlineData("only words", "f: no header or row was found")]
    public void What_cannot_be_read_for_certain_is_refused_with_its_line(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<BadInputException>(() => Rows(text)).Message);

    [Fact]
    public void A_quoted_cell_may_span_only_so_many_lines()
    {
        var breaks = new string('\n', TableReader.MostLinesInRow - 1);

        Assert.Equal($"B{breaks}C", Rows($"A,1,1\n\"B{breaks}C\",1,1")[1].Name);
        Assert.StartsWith("f:2: a quote opens", Assert.Throws<BadInputException>(() => Rows($"A,1,1\n\"B{breaks}\nC\",1,1")).Message);
    }

    [Fact]
    public void Any_text_gives_rows_or_a_message_that_names_the_file()
    {
        var random = new Random(1);
        string[] starts = ["", "A,1,1\n", "A;1;1\nB;"];
        for (var round = 0; round < 2_000; round++)
        {
            var text = starts[round % starts.Length] + random.GetString("0011259,,,;.\"' \t\n-eA", random.Next(40));
            var error = Record.Exception(() => Rows(text));
            Assert.True(error is null or BadInputException { Message: ['f', ':', ..] }, $"{text}: {error}");
        }
    }

    private static List<(string Name, decimal Price, long Shares)> Rows(string text)
    {
        using var file = TextFile.From(new MemoryStream(Encoding.UTF8.GetBytes(text)), "f");
        var table = new TableReader(file, Layout);
        var rows = new List<(string, decimal, long)>();
        while (table.Read())
            rows.Add((table.Text(Name), table.Number(Price, -1e9m, 1e9m), table.WholeNumber(Shares, 1, 9_999)));
        return rows;
    }
}
