using System.Text.RegularExpressions;

namespace Halftick.Node.Tests.Promises;

/// <summary>Reads what the command line's help promises: its commands, arguments and flags, with their aliases and defaults.</summary>
internal static class HelpClauses
{
    public static IEnumerable<string> Breaks(string promised, string actual) => Clause.Breaks(Read(promised), Read(actual));

    private static IEnumerable<Clause> Read(string help) => Regex.Split(help, @"(?m)^\$ ").Skip(1).SelectMany(Command);

    private static List<Clause> Command(string page)
    {
        var command = $"command {page[..page.IndexOf(" --help", StringComparison.Ordinal)]}";
        List<Clause> clauses = [new(null, command)];

        // An argument is known by its place, and is optional if the usage has it in brackets.
        var arguments = Regex.Matches(Section(page, "Usage").Single(), @"(\[?)(<[^>]+>)(\.\.\.)?");
        foreach (var (place, match) in arguments.Index())
        {
            var value = match.Groups[2].Value;
            var argument = new Clause(command, $"argument {place + 1}", value.ToUpperInvariant(), IsRequired: match.Groups[1].Length == 0);
            clauses.Add(argument);
            clauses.AddRange(Section(page, "Arguments").Where(line => line.StartsWith(value, StringComparison.Ordinal))
                .SelectMany(line => Default(argument, line)));
            if (match.Groups[3].Success)
                clauses.Add(new Clause(argument.Name, "leave to repeat it"));
        }

        foreach (var line in Section(page, "Options"))
        {
            var (spellings, value) = (Spellings(line), Regex.Match(Heading(line), "<.*>").Value.ToUpperInvariant());
            foreach (var spelling in spellings)
            {
                var flag = new Clause(command, $"flag {spelling}", value, Heading(line).Contains("(REQUIRED)", StringComparison.Ordinal));
                var aliases = spellings.Where(other => other != spelling).Select(other => new Clause(flag.Name, $"alias {other}"));
                clauses.AddRange([flag, .. aliases, .. Default(flag, line)]);
            }
        }

        clauses.AddRange(Section(page, "Commands").SelectMany(Spellings).Select(name => new Clause(command, $"subcommand {name}")));
        return clauses;
    }

    private static IEnumerable<string> Section(string page, string title) =>
        page.Split('\n').SkipWhile(line => line != $"{title}:").Skip(1).TakeWhile(line => line != "").Select(line => line.Trim());

    /// <summary>What comes before the description.</summary>
    private static string Heading(string line) => line.Split("  ")[0];

    private static string[] Spellings(string line) =>
        Regex.Match(Heading(line), "^[^<(]+").Value.Split(',', StringSplitOptions.TrimEntries);

    private static IEnumerable<Clause> Default(Clause owner, string line) =>
        Regex.Matches(line, @"\[default: (.*)\]$").Select(match => new Clause(owner.Name, "default", match.Groups[1].Value));
}
