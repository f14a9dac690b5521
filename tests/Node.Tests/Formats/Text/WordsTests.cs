using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tests.Formats.Text;

public class WordsTests
{
    private static readonly string[] Choices =
        ["limits", "venue", "post-only", "ioc", "cancelled", "quantity", "x", "top-fee", "top-rebate"];

    [Theory]
    [InlineData("limit", "limits")]
    [InlineData("vneue", "venue")]
    [InlineData("POST_ONLY", "post-only")]
    [InlineData("icc", "ioc")]
    [InlineData("canceled", "cancelled")]
    [InlineData("quant", "quantity")]
    [InlineData("venueName", "venue")]
    [InlineData("remarks", null)]
    [InlineData("nonsense", null)]
    [InlineData("fok", null)]
    [InlineData("y", null)]
    [InlineData("top", null)]
    [InlineData("--", null)]
    [InlineData("", null)]
    public void Only_a_word_like_the_mistake_is_near(string word, string? near) => Assert.Equal(near, Words.Near(word, Choices));

    [Fact]
    public void With_nothing_near_the_choices_are_listed_up_to_a_bound()
    {
        Assert.Equal("Did you mean 'buy'?", Words.Suggest("by", ["buy", "sell"]));
        Assert.Equal("The choices are 'buy' and 'sell'.", Words.Suggest("hold", ["buy", "sell"]));
        Assert.Equal("The only choice is buy.", Words.Suggest("hold", ["buy"], word => word));
        Assert.EndsWith("'79' and 920 more.", Words.Suggest("hold", Enumerable.Range(0, 1_000).Select(number => $"{number}")));
    }
}
