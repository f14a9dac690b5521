using System.Text.RegularExpressions;
using Halftick.Node.Api;

namespace Halftick.Node.Tests.Api;

public class InstructionManualTests
{
    private const string Heading = "| in a scenario | in JSON | meaning |";

    [Fact]
    public void The_manual_has_one_table_of_instructions_and_it_is_the_codes()
    {
        var page = Assert.Single(
            Directory.GetFiles(Checkout.File("docs"), "*.md", SearchOption.AllDirectories), file => File.ReadLines(file).Contains(Heading));
        var text = File.ReadAllText(page).ReplaceLineEndings("\n");
        var found = Regex.Match(text, Regex.Escape(Heading) + @"(\n\|.*)*").Value;
        var wanted = string.Join('\n', [Heading, "|---|---|---|", .. InstructionTable.Rows.Select(Line)]);

        if (Environment.GetEnvironmentVariable("UPDATE_PROMISES") is not null)
            File.WriteAllText(page, text.Replace(found, wanted, StringComparison.Ordinal));
        else
            Assert.True(found == wanted, $"{page} differs from InstructionTable. Run this test with UPDATE_PROMISES=1 to rewrite it.");
    }

    private static string Line(InstructionRow row)
    {
        var choices = string.Join(@"\|", row.Choices.Select(choice => choice.Word));
        var (written, json) = row.Kind switch
        {
            InstructionKind.Flag => ("", "`true`"),
            InstructionKind.Shares => ("=QTY", "a number"),
            InstructionKind.Price => ("=PRICE", "a number"),
            InstructionKind.Choice => ($"={choices}", row.ValueType == typeof(long?) ? "a number" : "text"),
            InstructionKind.User => ("=NAME", "text"),
            InstructionKind.Route => ($@"[={choices}\|to:VENUE\|post:VENUE]", "text"),
            _ => throw new ArgumentOutOfRangeException(nameof(row)),
        };
        var usual = row.Choices.Where(choice => choice.IsDefault).Select(choice => $"The default is `{choice.Word}`.");
        var meaning = string.Join(' ', [row.Description, .. usual, row.Remark]).TrimEnd();
        return $"| `{row.Word}{written}` | `{row.Field}`: {json} | {meaning} |";
    }
}
