namespace Halftick.Node.Tests.Promises;

/// <summary>One thing that an interface promises, such as a route, a field or a flag.</summary>
/// <param name="Owner">The name of the clause that it is part of, if any.</param>
/// <param name="Type">All about it that must stay as it is.</param>
/// <param name="IsRequired">A caller must give it.</param>
internal sealed record Clause(string? Owner, string Part, string Type = "", bool IsRequired = false)
{
    public string Name => Owner is null ? Part : $"{Owner}, {Part}";

    /// <summary>Names each change that could break a caller written for <paramref name="promised"/>.</summary>
    public static IEnumerable<string> Breaks(IEnumerable<Clause> promised, IEnumerable<Clause> actual)
    {
        var (before, now) = (promised.ToDictionary(clause => clause.Name), actual.ToDictionary(clause => clause.Name));
        foreach (var (name, was) in before)
        {
            if (now.TryGetValue(name, out var clause) && clause.Type != was.Type)
                yield return $"{name} was '{was.Type}' and is now '{clause.Type}'";

            // The parts of what is gone need no line each.
            if (clause is null && (was.Owner is null || now.ContainsKey(was.Owner)))
                yield return $"{name} is gone";
        }

        // What is new may require what it likes, because nobody calls it yet.
        foreach (var (name, clause) in now)
        {
            var wasRequired = before.GetValueOrDefault(name) is { IsRequired: true };
            if (clause is { IsRequired: true, Owner: { } owner } && before.ContainsKey(owner) && !wasRequired)
                yield return $"{name} has become required";
        }
    }
}
