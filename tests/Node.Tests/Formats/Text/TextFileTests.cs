using System.IO.Compression;
using System.Text;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tests.Formats.Text;

public class TextFileTests
{
    private static readonly string[] Story = ["# café, €5", "", "buy\t100 @ 10.00"];

    public static TheoryData<int, bool, string> Forms()
    {
        var forms = new TheoryData<int, bool, string>();
        foreach (var end in new[] { "\n", "\r\n", "\r" })
        {
            foreach (var codePage in new[] { 65001, 1200, 1201, 1252 })
                forms.Add(codePage, false, end);
            foreach (var codePage in new[] { 65001, 1200, 1201, 12000, 12001 })
                forms.Add(codePage, true, end);
        }

        forms.Add(65001, false, "\u2028");
        return forms;
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void Every_encoding_and_line_end_gives_the_same_lines(int codePage, bool mark, string end)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] bytes = [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(string.Join(end, Story))];

        Assert.Equal(Story, Lines(new MemoryStream(bytes)));
        Assert.Equal(Story, Lines(new MemoryStream([.. bytes, .. encoding.GetBytes(end)])));
        Assert.Equal(Story, Lines(new Trickle(bytes)));
        Assert.Equal(Story, Lines(new Trickle(Gzip(bytes))));
    }

    [Fact]
    public void Odd_spaces_become_plain_and_invisible_marks_go() =>
        Assert.Equal(["a b c", "d", ""], Lines(new MemoryStream("a\u00A0b\u202Fc\u200B\n\uFEFFd\n\u001A"u8.ToArray())));

    [Theory]
    [InlineData("„Größe“ – hääyö, ação")]
    [InlineData("«\u00A0été\u00A0» CAFÉ” ————————")]
    public void Western_text_is_read_as_windows_1252(string text) => Assert.Equal(
        [text.Replace('\u00A0', ' ')], Lines(new MemoryStream(CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetBytes(text))));

    [Theory]
    [InlineData(936, "测试订单")]
    [InlineData(932, "注文のテスト")]
    [InlineData(949, "주문")]
    [InlineData(1251, "заявка")]
    public void Another_code_page_is_refused(int codePage, string text) => Assert.StartsWith(
        "f:2: the text is damaged, mixes encodings, or is in a code page other than Windows-1252.",
        Refusal(CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes($"a\nscenario {text}")));

    [Theory]
    [InlineData("a\ncafé ", "")]
    [InlineData("a\n", " €5")]
    [InlineData("café\n", "")]
    [InlineData("\uFEFFa\n", "")]
    [InlineData("", "\ncafé")]
    public void Utf8_with_a_stray_byte_is_refused(string before, string after) => Assert.StartsWith(
        "f:2: the text is damaged", Refusal([.. Encoding.UTF8.GetBytes(before), 0xE9, .. Encoding.UTF8.GetBytes(after)]));

    [Fact]
    public void A_file_read_whole_has_a_limit_on_what_it_unpacks_to()
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder.File("f"), Gzip([.. Enumerable.Repeat((byte)'\n', TextFile.MostCharactersWhole + 1)]));

        Assert.Contains("is over 1,048,576", Assert.Throws<BadInputException>(() => TextFile.ReadWhole(folder.File("f"))).Message);
    }

    [Fact]
    public void An_empty_file_has_no_lines() => Assert.Empty(Lines(new MemoryStream()));

    [Fact]
    public void A_long_file_is_read_a_piece_at_a_time()
    {
        var bytes = Numbers();
        using var file = TextFile.From(new MemoryStream(bytes), "f");

        Assert.Equal("1", file.ReadLine());
        Assert.InRange(file.BytesRead, 1, bytes.Length / 2);
        while (file.ReadLine() is { } line)
            Assert.Equal($"{file.LineNumber}", line);
        Assert.Equal((100_000, bytes.Length, bytes.Length), (file.LineNumber, file.BytesRead, file.TotalBytes));
    }

    [Fact]
    public void A_line_may_reach_the_limit_and_not_pass_it()
    {
        var longest = new string('x', TextFile.MostLineBytes);

        Assert.Equal(["a", longest], Lines(new MemoryStream(Encoding.UTF8.GetBytes($"a\n{longest}\n"))));
        Assert.StartsWith("f:2: the line is longer", Refusal(Encoding.UTF8.GetBytes($"a\n{longest}x\n")));
    }

    [Fact]
    public void What_is_not_text_is_refused()
    {
        Assert.StartsWith("f:2: this is binary data", Refusal("some text\nthen\0more"u8.ToArray()));
        Assert.StartsWith("f:1: this is binary data", Refusal(new byte[100]));
        Assert.StartsWith("f: this is a zip archive", Refusal("PK\u0003\u0004..."u8.ToArray()));
        Assert.Contains("damaged or cut short", Refusal([0xFF, 0xFE, 65, 0, 66]));
    }

    [Fact]
    public void A_gzip_file_cut_short_is_not_read_as_a_shorter_one()
    {
        var whole = Gzip(Numbers());

        Assert.Contains("gzip data is damaged or cut short", Refusal(whole[..(whole.Length / 2)]));
        Assert.Contains("gzip data is damaged or cut short", Refusal(whole[..5]));
    }

    [Fact]
    public void A_missing_file_and_a_folder_are_named()
    {
        Assert.Equal("no?such: there is no such file.", Assert.Throws<BadInputException>(() => TextFile.Open("no\u001Bsuch")).Message);
        Assert.StartsWith(".: this is a folder", Assert.Throws<BadInputException>(() => TextFile.Open(".")).Message);
    }

    private static byte[] Numbers() => Encoding.UTF8.GetBytes(string.Join("\r\n", Enumerable.Range(1, 100_000)));

    private static string Refusal(byte[] bytes) => Assert.Throws<BadInputException>(() => Lines(new MemoryStream(bytes))).Message;

    private static List<string> Lines(Stream stream)
    {
        using var file = TextFile.From(stream, "f");
        var lines = new List<string>();
        while (file.ReadLine() is { } line)
            lines.Add(line);
        Assert.Equal(lines.Count, file.LineNumber);
        return lines;
    }

    private static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    /// <summary>A pipe at its slowest: a byte at a time.</summary>
    private sealed class Trickle(byte[] bytes) : MemoryStream(bytes)
    {
        public override bool CanSeek => false;

        public override int Read(byte[] buffer, int offset, int count) => base.Read(buffer, offset, Math.Min(count, 1));
    }
}
